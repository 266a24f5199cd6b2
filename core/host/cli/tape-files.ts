import { isTextFile } from "../../media/text-file.ts";
import { blaming } from "../../sim/faults.ts";
import { readTape } from "../../workstation/files.ts";
import { tapeFromTextFile } from "../../workstation/text-import.ts";
import type { Workstation } from "../../workstation/workstation.ts";
import { Disk } from "../disk.ts";
import { Shelf } from "../shelf/shelf.ts";
import { say, succeeds } from "./output.ts";

/** Mounts a tape, or a source tape of a text file. */
export function mountFile(workstation: Workstation, device: string, path: string): void {
  const { name, frames } = readTape(new Shelf().behind(new Disk()), path);
  const tape = { name, frames: isTextFile(frames) ? blaming(name, () => tapeFromTextFile(frames)) : frames };
  workstation.operate({ kind: "mount", device, tape, position: 0 });
}

/** Nothing that was punched is lost: what has no file named for it, or cannot go there, goes on the shelf. */
export function keepPunchedTapes(workstation: Workstation, paths: Readonly<Record<string, string | undefined>>): void {
  for (const [device, { head }] of Object.entries(workstation.installation.punches)) {
    if (head.frames.length === 0) continue;
    const frames = Uint8Array.from(head.frames);
    const path = paths[device];
    if (path !== undefined && succeeds(() => writeTape(path, frames))) continue;
    succeeds(() => shelveTape(device, frames));
  }
}

function writeTape(path: string, frames: Uint8Array): void {
  new Disk().write(path, frames);
  say(`The punched tape, ${frames.length} frames, is in ${path}`);
}

function shelveTape(device: string, frames: Uint8Array): void {
  const shelf = new Shelf();
  const name = shelf.add("punched.ptp", frames);
  say(`The tape left in the ${device}, ${frames.length} frames, is on the shelf: ${shelf.pathOf(name)}`);
}
