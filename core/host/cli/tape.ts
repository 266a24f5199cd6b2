import { compareTapes, type Difference, MOST_DIFFERING_FRAMES } from "../../media/compare.ts";
import { octal } from "../../media/contents.ts";
import { dumpTape } from "../../media/dump.ts";
import { describeKind, recognise } from "../../media/recognise.ts";
import { sourceTextOf } from "../../media/source-tape.ts";
import type { Tape } from "../../peripherals/tape.ts";
import { BadInput, blaming, WorkFailed } from "../../sim/faults.ts";
import { readTape, TEXT_FILE } from "../../workstation/files.ts";
import { choose } from "../../workstation/script/command.ts";
import { LANGUAGES, tapeFromTextFile } from "../../workstation/text-import.ts";
import { Disk } from "../disk.ts";
import { Shelf } from "../shelf/shelf.ts";
import { harmless, succeeds } from "./output.ts";
import { factsOf, summaryOf, verdictOn } from "./tape-info.ts";

export interface TapeFlags {
  readonly output?: string;
  readonly json?: boolean;
  readonly for?: string;
}

const disk = new Disk();
const tapes = new Shelf().behind(disk);

function deliver(result: string | Uint8Array, { output }: TapeFlags): void {
  if (output === undefined) process.stdout.write(result);
  else disk.write(output, result);
}

const asLines = (lines: readonly string[]): string => lines.map((line) => `${harmless(line)}\n`).join("");

/** A bad tape is reported, and the others are still looked at. */
function forEachTape<Result>(paths: readonly string[], work: (tape: Tape) => Result): Result[] {
  const results: Result[] = [];
  for (const path of paths) succeeds(() => results.push(work(readTape(tapes, path))));
  return results;
}

export function info(paths: readonly string[], flags: TapeFlags): void {
  const results = forEachTape(paths, (tape) => (flags.json ? factsOf(tape) : asLines(summaryOf(tape))));
  if (results.length === 0) return;
  if (flags.json) deliver(`${JSON.stringify(paths.length === 1 ? results[0] : results, null, 2)}\n`, flags);
  else deliver(results.join("\n"), flags);
}

export function verify(paths: readonly string[], flags: TapeFlags): void {
  const verdicts = forEachTape(paths, ({ name, frames }) => {
    const contents = recognise(frames);
    const kind = describeKind(contents);
    if (contents.fault) throw new WorkFailed(contents.fault).at(name);
    if (contents.kind === "other") throw new BadInput(`this is ${kind}, so it cannot be verified`).at(name);
    return `${name}: OK: ${kind}, ${verdictOn(contents)}`;
  });
  if (verdicts.length > 0) deliver(asLines(verdicts), flags);
}

export function dump(paths: readonly string[], flags: TapeFlags): void {
  const dumps = forEachTape(paths, ({ name, frames }) => asLines([`${name}:`]) + dumpTape(frames));
  if (dumps.length > 0) deliver(dumps.join("\n"), flags);
}

export function diff(firstPath: string, secondPath: string, flags: TapeFlags): void {
  const [one, other] = [readTape(tapes, firstPath).frames, readTape(tapes, secondPath).frames];
  const { differences, unlike } = compareTapes(one, other);
  const same = (first: Uint8Array, second: Uint8Array): boolean => Buffer.compare(first, second) === 0;
  const lines = differences.map(describeDifference);
  if (unlike) lines.push(`and on from there: more than ${MOST_DIFFERING_FRAMES} frames differ`);
  if (same(one, other)) lines.push("The tapes are identical");
  else if (differences.length === 0) lines.push("The tapes are the same apart from leader and trailer");
  else if (same(one.filter(Boolean), other.filter(Boolean))) lines.push("Only blank frames differ");
  deliver(asLines(lines), flags);
  if (differences.length > 0) process.exitCode = 1;
}

function describeDifference({ first, second, removed, added }: Difference): string {
  const place = second === first ? `frame ${first}` : `frame ${first} (${second} in the second)`;
  return `${place}: ${quoteFrames(removed)} against ${quoteFrames(added)}`;
}

const FRAMES_QUOTED = 8;

function quoteFrames(frames: readonly number[]): string {
  if (frames.length === 0) return "nothing";
  const quoted = frames.slice(0, FRAMES_QUOTED).map((frame) => octal(frame, 3));
  if (frames.length > FRAMES_QUOTED) quoted.push(`... (${frames.length} frames)`);
  return quoted.join(" ");
}

/** Several files make one tape each, end to end. */
export function fromText(paths: readonly string[], flags: TapeFlags): void {
  if (flags.output === undefined && process.stdout.isTTY) {
    throw new BadInput("a tape is not text; name a file for it with -o");
  }
  const language = flags.for === undefined ? undefined : choose(flags.for, LANGUAGES, "language");
  const punched = paths.map((path) => {
    const bytes = disk.read(path, TEXT_FILE);
    return blaming(path, () => tapeFromTextFile(bytes, language));
  });
  deliver(Buffer.concat(punched), flags);
}

export function toText(paths: readonly string[], flags: TapeFlags): void {
  deliver(paths.map((path) => textOn(readTape(tapes, path))).join(""), flags);
}

function textOn({ name, frames }: Tape): string {
  const contents = recognise(frames);
  if (contents.kind !== "source") {
    const message = `this is ${describeKind(contents)}, not source text; "fanfold tape dump" shows any tape`;
    throw new BadInput(message).at(name);
  }
  // A text file is known by its beginning alone, so control codes may lie further on.
  return sourceTextOf(frames).replace(/[^\t\n\f\P{Cc}]/gu, "");
}
