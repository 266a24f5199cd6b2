import { existsSync, mkdirSync, readdirSync, renameSync, statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import envPaths from "env-paths";
import type { FileKind } from "../workstation/files.ts";
import { Disk, onDisk } from "./disk.ts";

/** A path in the installed package. The built code lies two folders down, and so does this source. */
export const packagePath = (...parts: string[]): string =>
  join(fileURLToPath(import.meta.url), "..", "..", "..", ...parts);

/** The folder for saved work. */
export function homeFolder(): string {
  const chosen = process.env.FANFOLD_HOME;
  return chosen ? resolve(chosen) : envPaths("fanfold", { suffix: "" }).data;
}

/** In characters, of up to four bytes each. File systems allow 255 bytes. */
const LONGEST_STEM = 48;

/** A name that is one plain file on every system, whatever the user or a page supplied. */
export function plainName(name: string): string {
  const last = name.normalize().split(/[\\/]/).at(-1) ?? "";
  const cleaned = last.replace(/[\p{C}<>:"|?*]/gu, "-").replace(/^[.\s]+|[.\s]+$/g, "");
  const extension = [...extname(cleaned)].slice(0, 9).join("");
  const stem = [...cleaned.slice(0, cleaned.length - extname(cleaned).length)].slice(0, LONGEST_STEM).join("");
  return (/^(con|prn|aux|nul|com\d|lpt\d|)$/i.test(stem) ? `${stem}-file` : stem) + extension;
}

/** One folder of the home, made when it is first written to. Names in it can lead nowhere else. */
export class HomeFolder {
  readonly path: string;

  constructor(name: string) {
    this.path = join(homeFolder(), name);
  }

  /** A name that would lead out of the folder, or hide in it, is made plain first. */
  pathOf(name: string): string {
    return join(this.path, /^\.|[\\/\0]/.test(name) || name === "" ? plainName(name) : name);
  }

  has(name: string): boolean {
    return existsSync(this.pathOf(name));
  }

  list(): { name: string; size: number; modified: number }[] {
    if (!existsSync(this.path)) return [];
    const names = onDisk(this.path, "it is gone", () => readdirSync(this.path));
    return names.sort().flatMap((name) => {
      const status = name.startsWith(".") ? undefined : statSync(join(this.path, name), { throwIfNoEntry: false });
      return status?.isFile() ? { name, size: status.size, modified: status.mtimeMs } : [];
    });
  }

  read(name: string, kind: FileKind): Uint8Array {
    return new Disk().read(this.pathOf(name), kind);
  }

  write(name: string, content: Uint8Array | string): void {
    this.make();
    new Disk().write(this.pathOf(name), content);
  }

  /** Moves a file to the home's trash, and returns where it is now. Nothing is deleted. */
  discard(name: string): string {
    const trash = new HomeFolder("trash");
    const destination = trash.pathOf(trash.freeName(name));
    trash.make();
    onDisk(name, "it is gone already", () => renameSync(this.pathOf(name), destination));
    return destination;
  }

  make(): void {
    onDisk(this.path, "it cannot be made", () => mkdirSync(this.path, { recursive: true }));
  }

  /** `wanted`, or that with a number, such that no file has the name or `isOurs` accepts the one that has. */
  freeName(wanted: string, isOurs: (name: string) => boolean = () => false): string {
    const plain = plainName(wanted);
    const extension = extname(plain);
    const stem = plain.slice(0, plain.length - extension.length);
    for (let number = 1; ; number++) {
      const name = number === 1 ? plain : `${stem}-${number}${extension}`;
      if (!this.has(name) || isOurs(name)) return name;
    }
  }
}
