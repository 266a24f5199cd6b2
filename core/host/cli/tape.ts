import { checksumOf, lookUp } from "../../media/catalogue.ts";
import { compareTapes, type Difference, MOST_DIFFERING_FRAMES } from "../../media/compare.ts";
import { endOfHoles, octal, skipBlanks, type TapeContents } from "../../media/contents.ts";
import { dumpTape } from "../../media/dump.ts";
import { describeKind, recognise } from "../../media/recognise.ts";
import { describeSpans, spansOf } from "../../media/self-loading.ts";
import { sourceTextOf } from "../../media/source-tape.ts";
import type { Tape } from "../../peripherals/tape.ts";
import { BadInput, blaming, Fault, WorkFailed } from "../../sim/faults.ts";
import { readTape, TEXT_FILE } from "../../workstation/files.ts";
import { memoryNeededK } from "../../workstation/loading.ts";
import { choose } from "../../workstation/script/command.ts";
import { LANGUAGES, tapeFromTextFile } from "../../workstation/text-import.ts";
import { Disk } from "../disk.ts";
import { Shelf } from "../shelf/shelf.ts";
import { harmless, reportFault } from "./output.ts";

export interface TapeFlags {
  readonly output?: string;
  readonly json?: boolean;
  readonly for?: string;
}

const FRAMES_PER_METRE = 10 / 0.0254;
const disk = new Disk();
const tapes = new Shelf().behind(disk);

function deliver(result: string | Uint8Array, { output }: TapeFlags): void {
  if (output === undefined) process.stdout.write(result);
  else disk.write(output, result);
}

const asLines = (lines: readonly string[]): string => lines.map((line) => `${harmless(line)}\n`).join("");

/** A bad tape is reported, and the others are still looked at. */
function forEachTape<Result>(paths: readonly string[], work: (tape: Tape) => Result): Result[] {
  return paths.flatMap((path) => {
    try {
      return [work(readTape(tapes, path))];
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      reportFault(error);
      return [];
    }
  });
}

export function info(paths: readonly string[], flags: TapeFlags): void {
  const results = forEachTape(paths, (tape) => (flags.json ? factsOf(tape) : asLines(summaryOf(tape))));
  if (results.length === 0) return;
  deliver(
    flags.json ? `${JSON.stringify(paths.length === 1 ? results[0] : results, null, 2)}\n` : results.join("\n"),
    flags,
  );
}

function factsOf({ name, frames }: Tape): object {
  const contents = recognise(frames);
  const entry = lookUp(frames);
  const pal = contents.kind === "self-loading" ? contents.pal : undefined;
  return {
    file: name,
    kind: contents.kind,
    frames: frames.length,
    sha256: checksumOf(frames),
    fault: contents.fault ?? null,
    catalogue: entry ? { name: entry.name, title: entry.title, machine: entry.machine, start: entry.start } : null,
    loads: pal && spansOf(pal.segments).map(({ first, last }) => ({ first: octal(first), last: octal(last) })),
    memoryK: contents.kind === "self-loading" ? memoryNeededK(contents) : undefined,
    lines: contents.kind === "source" ? contents.lines : undefined,
    blocks: contents.blocks,
  };
}

function summaryOf({ name, frames }: Tape): string[] {
  const contents = recognise(frames);
  const entry = lookUp(frames);
  const leader = skipBlanks(frames, 0);
  const blanks = `${leader} of leader and ${frames.length - Math.max(leader, endOfHoles(frames))} of trailer`;
  const pal = contents.kind === "self-loading" && contents.pal;
  const rows = {
    program: entry && entry.title + (entry.sha256 === checksumOf(frames) ? "" : " (its blank frames differ)"),
    length: `${frames.length} frames (${(frames.length / FRAMES_PER_METRE).toFixed(1)} m), with ${blanks}`,
    lines: contents.kind === "source" && contents.lines,
    loads: pal && `${describeSpans(pal.segments)}, by a loader at ${octal(pal.loaderAddress)}`,
    needs: pal && [`${memoryNeededK(contents)}k of memory`, ...(entry?.needs ?? [])].join(", "),
    start: entry?.start,
    check: contents.fault ?? verdictOn(contents),
    sha256: checksumOf(frames),
    use: entry?.instructions,
  };
  const given = Object.entries(rows).filter(([, value]) => value);
  return [`${name}: ${describeKind(contents)}`, ...given.map(([label, value]) => `  ${label.padEnd(8)} ${value}`)];
}

function verdictOn(contents: TapeContents): string {
  const checked = contents.blocks.filter(({ label }) => label.startsWith("block")).length;
  return checked > 0 ? `${checked} blocks, all checksums right` : "no checksums that Fanfold can check";
}

export function verify(paths: readonly string[], flags: TapeFlags): void {
  const verdicts = forEachTape(paths, ({ name, frames }) => {
    const contents = recognise(frames);
    if (contents.fault) throw new WorkFailed(contents.fault).at(name);
    if (contents.kind === "other")
      throw new BadInput(`this is ${describeKind(contents)}, so it cannot be verified`).at(name);
    return `${name}: OK: ${describeKind(contents)}, ${verdictOn(contents)}`;
  });
  deliver(asLines(verdicts), flags);
}

export function dump(paths: readonly string[], flags: TapeFlags): void {
  const dumps = forEachTape(paths, ({ name, frames }) => asLines([`${name}:`]) + dumpTape(frames));
  if (dumps.length > 0) deliver(dumps.join("\n"), flags);
}

export function diff(firstPath: string, secondPath: string, flags: TapeFlags): void {
  const [one, other] = [readTape(tapes, firstPath).frames, readTape(tapes, secondPath).frames];
  const { differences, unlike } = compareTapes(one, other);
  const lines = differences.map(describeDifference);
  if (unlike) lines.push(`and on from there: more than ${MOST_DIFFERING_FRAMES} frames differ`);
  if (lines.length === 0) {
    lines.push(
      Buffer.compare(one, other) === 0
        ? "The tapes are identical"
        : "The tapes are the same apart from leader and trailer",
    );
  } else if (Buffer.compare(one.filter(Boolean), other.filter(Boolean)) === 0) {
    lines.push("Only blank frames differ");
  }
  deliver(asLines(lines), flags);
  if (differences.length > 0) process.exitCode = 1;
}

const FRAMES_QUOTED = 8;

function describeDifference({ first, second, removed, added }: Difference): string {
  const quote = (frames: readonly number[]): string => {
    const quoted = frames.slice(0, FRAMES_QUOTED).map((frame) => octal(frame, 3));
    return (quoted.join(" ") || "nothing") + (frames.length > FRAMES_QUOTED ? ` ... (${frames.length} frames)` : "");
  };
  return `frame ${first}${second === first ? "" : ` (${second} in the second)`}: ${quote(removed)} against ${quote(added)}`;
}

/** Several files make one tape each, end to end. */
export function fromText(paths: readonly string[], flags: TapeFlags): void {
  if (flags.output === undefined && process.stdout.isTTY)
    throw new BadInput("a tape is not text; name a file for it with -o");
  const language = flags.for === undefined ? undefined : choose(flags.for, LANGUAGES, "language");
  const punched = paths.map((path) => {
    const bytes = disk.read(path, TEXT_FILE);
    return blaming(path, () => tapeFromTextFile(bytes, language));
  });
  deliver(Buffer.concat(punched), flags);
}

export function toText(paths: readonly string[], flags: TapeFlags): void {
  const texts = paths.map((path) => {
    const { frames } = readTape(tapes, path);
    const contents = recognise(frames);
    if (contents.kind !== "source") {
      throw new BadInput(`this is ${describeKind(contents)}, not source text; "fanfold tape dump" shows any tape`).at(
        path,
      );
    }
    return sourceTextOf(frames).replace(/[^\t\n\f\P{Cc}]/gu, "");
  });
  deliver(texts.join(""), flags);
}
