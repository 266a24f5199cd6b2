import { octal } from "../../media/contents.ts";
import { BadInput } from "../../sim/faults.ts";
import { readTape } from "../../workstation/files.ts";
import { type LineChoice, readLineChoice } from "../../workstation/line-settings.ts";
import { readCapturing } from "../../workstation/ports.ts";
import { Disk } from "../disk.ts";
import type { Cable } from "../serial/cable.ts";
import { testLine } from "../serial/line-test.ts";
import { listPorts } from "../serial/ports.ts";
import { captureTape, type Job, keepBestOf, sendTape } from "../serial/tape-gear.ts";
import { Shelf } from "../shelf/shelf.ts";
import { ENDING_SIGNALS } from "../signals.ts";
import { harmless, ProgressLine, say } from "./output.ts";

/** The flags of a line, and whichever others the command has. */
export interface LineFlags {
  readonly serial?: string;
  readonly monitor?: boolean;
}

interface GearFlags extends LineFlags {
  readonly output?: string;
  readonly passes?: string;
  readonly quiet?: string;
}

export const lineChoiceOf = (flags: object): LineChoice =>
  readLineChoice((key) => (flags as Record<string, string | undefined>)[key]);

/** Shows every byte on standard error: `>` for those sent and `<` for those received. */
export function monitor(cable: Cable): void {
  cable.traffic.observe(({ sent, codes }) =>
    say(`${sent ? ">" : "<"} ${codes.map((code) => octal(code, 3)).join(" ")}`),
  );
}

export async function showPorts(): Promise<void> {
  const ports = await listPorts();
  for (const { path, name, usb } of ports)
    process.stdout.write(`${harmless([path.padEnd(16), name, usb && `(USB ${usb})`].join(" ").trim())}\n`);
  if (ports.length === 0)
    say("No serial port was found. One that is not listed, such as a pseudo-terminal, can still be named by its path.");
}

export async function testPort(path: string, flags: { pattern?: boolean }): Promise<void> {
  process.stdout.write(`${await testLine(flags.pattern ? "pattern" : "loop-back", path, lineChoiceOf(flags), say)}\n`);
}

/** Does a job that Ctrl-C ends early and in good order. */
async function asJob(flags: LineFlags, work: (job: Job) => Promise<void>): Promise<void> {
  const line = new ProgressLine();
  const stopping = new AbortController();
  for (const signal of ENDING_SIGNALS) process.once(signal, () => stopping.abort());
  const remark = (text: string): void => {
    line.show("");
    say(text);
  };
  await work({
    progress: (text) => line.show(text),
    remark,
    watch: flags.monitor ? monitor : undefined,
    stopped: stopping.signal,
  }).finally(() => line.show(""));
}

function tapeWriter(path: string | undefined): (frames: Uint8Array) => void {
  if (path !== undefined) return (frames) => new Disk().write(path, frames);
  if (process.stdout.isTTY) throw new BadInput("a tape is not text; name a file for it with -o");
  return (frames) => process.stdout.write(frames);
}

/** The one name given is the port or, if --serial gives that, the file. */
export function capture(name: string | undefined, flags: GearFlags): Promise<void> {
  const path = flags.serial ?? name;
  if (path === undefined) throw new BadInput('name the port with --serial; "fanfold ports" lists them');
  const keep = tapeWriter(flags.output ?? (flags.serial === undefined ? undefined : name));
  const [choice, capturing] = [lineChoiceOf(flags), readCapturing(flags.passes, flags.quiet)];
  return asJob(flags, (job) => captureTape(path, choice, capturing, keep, job));
}

const readTapes = (paths: readonly string[]): Uint8Array[] =>
  paths.map((path) => readTape(new Shelf().behind(new Disk()), path).frames);

export function send(paths: readonly string[], flags: GearFlags): Promise<void> {
  const path = flags.serial;
  if (path === undefined) throw new BadInput('name the port with --serial; "fanfold ports" lists them');
  const [choice, frames] = [lineChoiceOf(flags), Buffer.concat(readTapes(paths))];
  return asJob(flags, (job) => sendTape(path, choice, frames, job));
}

export function merge(paths: readonly string[], flags: GearFlags): void {
  keepBestOf(readTapes(paths), tapeWriter(flags.output), say);
}
