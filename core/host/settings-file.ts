import type * as z from "zod";
import { decodeTextFile } from "../media/text-file.ts";
import { blaming } from "../sim/faults.ts";
import { checked, parseStored, type StoredFormat } from "../workstation/stored.ts";
import { HomeFolder } from "./home.ts";

export interface SettingsFormat<Settings> extends StoredFormat {
  readonly schema: z.ZodType<Settings>;
  readonly mostBytes: number;
}

/** A file of settings in a folder of the home, as JSON that people can read. */
export class SettingsFile<Settings extends object> {
  private readonly folder: HomeFolder;

  constructor(
    folder: string,
    private readonly name: string,
    private readonly kind: SettingsFormat<Settings>,
  ) {
    this.folder = new HomeFolder(folder);
  }

  /** Nothing, if it has never been written. */
  read(): Settings | undefined {
    const { folder, name, kind } = this;
    if (!folder.has(name)) return undefined;
    const text = decodeTextFile(folder.read(name, kind));
    return blaming(folder.pathOf(name), () => checked(kind.schema, parseStored(text, kind), kind));
  }

  write(settings: Settings): void {
    const { format, version } = this.kind;
    this.folder.write(this.name, `${JSON.stringify({ format, version, ...settings }, null, 2)}\n`);
  }
}
