import { parseMemorySize, parseOptions } from "../../machines/models.ts";
import { isTextFile } from "../../media/text-file.ts";
import type { Tape } from "../../peripherals/tape.ts";
import { blaming } from "../../sim/faults.ts";
import { parseSpeed } from "../../sim/pacer.ts";
import { type BootReport, boot } from "../../workstation/booting.ts";
import { readTape } from "../../workstation/files.ts";
import { parseAddress } from "../../workstation/notation.ts";
import type { Procedure } from "../../workstation/procedure.ts";
import { tapeFromTextFile } from "../../workstation/text-import.ts";
import type { Workstation } from "../../workstation/workstation.ts";
import { Disk } from "../disk.ts";
import { Engine } from "../engine.ts";
import { Shelf } from "../shelf/shelf.ts";
import { harmless, say, succeeds } from "./output.ts";
import { operateByPipe } from "./pipe.ts";
import { operateAtTerminal } from "./terminal.ts";

export interface BootFlags {
  readonly machine?: string;
  readonly memory?: string;
  readonly options?: string;
  readonly speed: string;
  readonly fastDevices?: boolean;
  readonly start?: string;
  readonly reader?: string;
  readonly punch?: string;
}

export async function bootTape(path: string, flags: BootFlags): Promise<void> {
  const engine = new Engine();
  const { workstation } = engine;
  prepare(workstation, flags);
  const start = flags.start === undefined ? undefined : parseAddress(workstation.description, flags.start);
  const tape = readTape(new Shelf().behind(new Disk()), path);
  const operate = process.stdin.isTTY ? operateAtTerminal : operateByPipe;
  // However the command ends, by a signal or a closed output too.
  process.once("exit", () => keepPunchedTapes(workstation, flags.punch));
  try {
    await operate(engine, bootShowingProgress(engine, tape, start));
  } finally {
    engine.stop();
  }
}

function prepare(workstation: Workstation, flags: BootFlags): void {
  workstation.chosenSpeed = parseSpeed(flags.speed);
  workstation.machineWasNamed = flags.memory !== undefined || flags.options !== undefined;
  const memoryK = flags.memory === undefined ? undefined : parseMemorySize(flags.memory);
  const options = flags.options === undefined ? undefined : parseOptions(flags.options);
  workstation.fit({ model: flags.machine, memoryK, options }, false);
  workstation.operate({ kind: "devices", fast: flags.fastDevices ?? false });
  if (flags.punch !== undefined) workstation.operate({ kind: "blank", device: "punch" });
  if (flags.reader !== undefined) {
    const { name, frames } = readTape(new Shelf().behind(new Disk()), flags.reader);
    const tape = { name, frames: isTextFile(frames) ? blaming(name, () => tapeFromTextFile(frames)) : frames };
    workstation.operate({ kind: "mount", device: "reader", tape, position: 0 });
  }
}

function* bootShowingProgress(engine: Engine, tape: Tape, start: number | undefined): Procedure<BootReport> {
  const { workstation } = engine;
  let shown = "";
  const show = (line: string): void => {
    if (process.stderr.isTTY && line !== shown) process.stderr.write(`\r\x1b[K${line}`);
    shown = line;
  };
  const stopShowing = engine.turned.observe(() => {
    const { loading, installation } = workstation;
    if (!loading) return;
    const percent = Math.floor((100 * installation.readers[loading.device].head.position) / tape.frames.length);
    show(`Loading ${harmless(loading.name).slice(-60)}: ${percent}%`);
  });
  try {
    return yield* boot(workstation, tape, start);
  } finally {
    stopShowing();
    show("");
  }
}

/** Nothing that was punched is lost: what has no file named for it, or cannot go there, goes on the shelf. */
function keepPunchedTapes(workstation: Workstation, punchPath: string | undefined): void {
  for (const [device, { head }] of Object.entries(workstation.installation.punches)) {
    if (head.frames.length === 0) continue;
    const frames = Uint8Array.from(head.frames);
    const named = device === "punch" && punchPath !== undefined;
    if (named && succeeds(() => writeTape(punchPath, frames))) continue;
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
