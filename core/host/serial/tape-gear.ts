import { setTimeout as sleep } from "node:timers/promises";
import { describeDispute, mergePasses } from "../../media/merge.ts";
import { describeKind, recognise } from "../../media/recognise.ts";
import { ROLL_FRAMES } from "../../peripherals/tape.ts";
import { BadInput, Fault, WorkFailed } from "../../sim/faults.ts";
import { describeSettings, type LineChoice } from "../../workstation/line-settings.ts";
import type { Capturing } from "../../workstation/ports.ts";
import { Shelf } from "../shelf/shelf.ts";
import { openCable } from "./adapters.ts";
import type { Cable } from "./cable.ts";

const LOOK_MS = 100;
/** Checking takes no more than one part in this many of the time. */
const LOOKS_PER_CHECK_COST = 20;
const MOST_DISPUTES_LISTED = 50;

/** How long work at a port tells of itself, and learns that the user has had enough. */
export interface Job {
  progress(text: string): void;
  remark(text: string): void;
  /** Called with the cable before it opens. */
  watch?(cable: Cable): void;
  readonly stopped: AbortSignal;
}

/** Reads a real tape, once or several times, and gives `keep` the best reading. Nothing that was read is lost. */
export async function captureTape(
  path: string,
  choice: LineChoice,
  capturing: Capturing,
  keep: (frames: Uint8Array) => void,
  job: Job,
): Promise<void> {
  const capture = new Capture();
  const cable = await openCable(path, "reader", choice, job.remark, {
    listen(opening) {
      opening.received.observe((bytes) => capture.take(bytes));
      job.watch?.(opening);
    },
  });
  job.remark(`${path}: ${describeSettings(cable.settings)}`);
  const passes = await capture.read(cable, capturing, job);
  await cable.finish();
  await cable.close();
  if (passes.length === 0) throw new WorkFailed(`${path}: stopped before any frame came`);
  try {
    keepBestOf(passes, keep, job.remark);
    if (capture.gap !== undefined && passes.length < 3) {
      throw new WorkFailed(
        `the tape was kept, but the port was lost at frame ${capture.gap}, and frames may be missing there`,
      );
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const shelf = new Shelf();
    const names = passes.map((pass) => shelf.add("captured.ptp", pass));
    throw new WorkFailed(`${error.message}. What was read is on the shelf as ${[...new Set(names)].join(", ")}`);
  }
}

/** Merges readings of one tape and gives `keep` the result. After that it fails if the result cannot be trusted. */
export function keepBestOf(
  passes: readonly Uint8Array[],
  keep: (frames: Uint8Array) => void,
  remark: Job["remark"],
): void {
  const { frames, disputes, setAside } = mergePasses(passes);
  const gravestFirst = disputes.toSorted((one, other) => Number(one.settled) - Number(other.settled));
  for (const dispute of gravestFirst.slice(0, MOST_DISPUTES_LISTED)) remark(describeDispute(dispute));
  if (disputes.length > MOST_DISPUTES_LISTED) remark(`and ${disputes.length - MOST_DISPUTES_LISTED} more places`);
  for (const pass of setAside) remark(`Pass ${pass} was set aside: it is too unlike the others to be lined up`);
  keep(frames);
  const contents = recognise(frames);
  const unsettled = disputes.filter(({ settled }) => !settled).length;
  if (contents.fault) throw new WorkFailed(`the tape was kept, but ${contents.fault}; more passes may mend it`);
  if (unsettled > 0)
    throw new WorkFailed(`the tape was kept, but in ${unsettled} places no reading had a majority; take more passes`);
  if (setAside.length >= passes.length / 2)
    throw new WorkFailed("a tape was kept, but most passes do not bear it out; take more");
  const agreement = passes.length > 1 ? `; the ${passes.length} passes differed in ${disputes.length} places` : "";
  remark(`Kept ${frames.length} frames: ${describeKind(contents)}${agreement}`);
}

/** Feeds a tape to a real punch or loader. */
export async function sendTape(path: string, choice: LineChoice, frames: Uint8Array, job: Job): Promise<void> {
  const cable = await openCable(path, "punch", choice, job.remark, { listen: job.watch });
  const { dataBits } = cable.settings;
  const tooWide = frames.findIndex((frame) => frame >= 2 ** dataBits);
  if (tooWide >= 0) {
    await cable.close();
    throw new BadInput(`frame ${tooWide} needs more than ${dataBits} data bits; set data-bits to 8`).at(path);
  }
  job.remark(`${path}: ${describeSettings(cable.settings)}`);
  const sent = await feed(cable, frames, job);
  await cable.close();
  if (sent < frames.length) throw new WorkFailed(`${path}: stopped after ${sent} of ${frames.length} frames`);
  job.remark(`Sent ${sent} frames`);
}

/** Collects what a real reader sends. */
class Capture {
  /** The frame at which the port first went, in the middle of a pass. */
  gap?: number;
  private frames: number[] = [];
  private latest = 0;

  take(bytes: Uint8Array): void {
    this.latest = performance.now();
    for (const frame of bytes.subarray(0, ROLL_FRAMES - this.frames.length)) this.frames.push(frame);
  }

  /** Returns each reading of the tape. If stopped early, it returns what it has. */
  async read(cable: Cable, { passes, quietMs }: Capturing, job: Job): Promise<Uint8Array[]> {
    const readings: Uint8Array[] = [];
    while (readings.length < passes && !job.stopped.aborted) {
      const pass = passes > 1 ? `Pass ${readings.length + 1} of ${passes}: ` : "";
      job.remark(
        `${pass}${readings.length > 0 ? "put the tape back, and start" : "start"} the reader on ${cable.name}`,
      );
      cable.setReaderRun(true);
      await this.followPass(cable, pass, quietMs, job);
      cable.setReaderRun(false);
      if (this.frames.length > 0) readings.push(Uint8Array.from(this.frames.splice(0)));
    }
    return readings;
  }

  private async followPass(cable: Cable, pass: string, quietMs: number, job: Job): Promise<void> {
    let [nextCheck, verdict, damage] = [0, "", ""];
    const isOver = (): boolean => this.frames.length > 0 && performance.now() - this.latest > quietMs;
    while (!job.stopped.aborted && !isOver() && this.frames.length < ROLL_FRAMES) {
      await sleep(LOOK_MS);
      const began = performance.now();
      // A port that has gone is not a tape that has ended.
      if (!cable.plugged && this.frames.length > 0) {
        this.gap ??= this.frames.length;
        this.latest = began;
      }
      if (this.frames.length > 0 && began >= nextCheck) {
        const { kind, blocks, fault = "" } = recognise(Uint8Array.from(this.frames));
        const good = blocks.filter(({ label }) => label.startsWith("block")).length;
        verdict = kind === "other" ? "" : `, ${kind}${good > 0 ? `, ${good} blocks right` : ""}`;
        // A tape that is still coming is cut short, of course.
        if (damage === "" && fault !== "" && !fault.includes("cut short")) {
          damage = fault;
          job.remark(pass + fault);
        }
        nextCheck = began + (performance.now() - began) * LOOKS_PER_CHECK_COST;
      }
      job.progress(`${pass}${this.frames.length} frames${verdict}`);
    }
  }
}

/** Returns how many frames went, which is fewer than all only if it was stopped. */
async function feed(cable: Cable, frames: Uint8Array, job: Job): Promise<number> {
  const stop = (): void => void cable.close();
  job.stopped.addEventListener("abort", stop);
  let given = 0;
  while (given < frames.length && !job.stopped.aborted) {
    while (given < frames.length && !cable.congested) cable.send(frames[given++]);
    job.progress(`${given} of ${frames.length} frames`);
    await cable.until(() => !cable.congested);
  }
  await cable.until(() => cable.queued === 0);
  await cable.finish();
  job.stopped.removeEventListener("abort", stop);
  return given - cable.queued;
}
