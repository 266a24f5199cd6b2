import { BadInput } from "../sim/faults.ts";
import { compareTapes, type Difference, MOST_DIFFERING_FRAMES } from "./compare.ts";
import { endOfHoles, octal, skipBlanks } from "./contents.ts";

/** A stretch on which the passes do not agree. */
export interface Dispute {
  /** Where it is in the merged tape. */
  readonly frame: number;
  /** What each pass has there. */
  readonly readings: readonly (readonly number[])[];
  /** More than half of the passes agree on every frame that was kept. */
  readonly settled: boolean;
}

export interface Merger {
  readonly frames: Uint8Array;
  readonly disputes: readonly Dispute[];
}

/** Differences this close are voted on together, since they could have been lined up in more than one way. */
const MARGIN = 6;

/** Lines up several readings of one tape, and keeps what most of them say. The leader and trailer are the first's. */
export function mergePasses(passes: readonly Uint8Array[]): Merger {
  const bodies = passes.map((pass) => pass.subarray(skipBlanks(pass, 0), endOfHoles(pass)));
  const [reference] = bodies;
  const differences = bodies.map((body, index) => {
    const comparison = compareTapes(reference, body);
    if (!comparison.unlike) return comparison.differences;
    throw new BadInput(
      `pass ${index + 1} differs from the first in over ${MOST_DIFFERING_FRAMES} frames, so they cannot be lined up`,
    );
  });

  const pieces = [passes[0].subarray(0, skipBlanks(passes[0], 0))];
  const disputes: Dispute[] = [];
  let [length, done] = [pieces[0].length, 0];
  for (const { start, end } of disputedStretches(reference, differences.flat())) {
    const readings = bodies.map((body, index) => [
      ...body.subarray(placeIn(differences[index], start - 1) + 1, placeIn(differences[index], end)),
    ]);
    const { kept, settled } = vote(readings);
    length += start - done;
    disputes.push(narrowed({ frame: length, readings, settled }));
    pieces.push(reference.subarray(done, start), Uint8Array.from(kept));
    [length, done] = [length + kept.length, end];
  }
  pieces.push(reference.subarray(done), passes[0].subarray(Math.max(endOfHoles(passes[0]), pieces[0].length)));
  return { frames: joined(pieces), disputes };
}

function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Stretches of the reference that take in every difference, with frames on either side that all passes share. */
function disputedStretches(
  reference: Uint8Array,
  differences: readonly Difference[],
): { start: number; end: number }[] {
  // A frame lost from a repeating pattern, blank tape above all, could have been lost anywhere in it.
  const repeats = (at: number, step: number): boolean =>
    [1, 2, 3].some((period) => reference[at] === reference[at - step * period]);
  const widened = differences.map(({ first, removed }) => {
    let [start, end] = [Math.max(0, first - MARGIN), Math.min(reference.length, first + removed.length + MARGIN)];
    while (start > 0 && repeats(start - 1, -1)) start--;
    while (end < reference.length && repeats(end, 1)) end++;
    return { start, end };
  });
  const stretches: typeof widened = [];
  for (const stretch of widened.sort((one, other) => one.start - other.start)) {
    const last = stretches.at(-1);
    if (last && stretch.start <= last.end) last.end = Math.max(last.end, stretch.end);
    else stretches.push(stretch);
  }
  return stretches;
}

/** Where a frame of the reference that lies outside all differences is in another pass. */
function placeIn(differences: readonly Difference[], frame: number): number {
  const before = differences.filter(({ first }) => first <= frame);
  return before.reduce((place, { added, removed }) => place + added.length - removed.length, frame);
}

function commonest<Value>(values: readonly Value[]): { value: Value; isMajority: boolean } {
  const counts = values.map((value) => values.filter((other) => String(other) === String(value)).length);
  const most = Math.max(...counts);
  return { value: values[counts.indexOf(most)], isMajority: most > values.length / 2 };
}

/** Whether every frame of `reading`, and every gap between two, is as most of the passes have it. */
function isUpheld(reading: readonly number[], readings: readonly (readonly number[])[]): boolean {
  // Holes at either end keep blank frames from being taken for leader.
  const framed = (frames: readonly number[]): Uint8Array => Uint8Array.from([1, ...frames, 1]);
  const objections = readings.map((other) => compareTapes(framed(reading), framed(other)).differences);
  const meet = (one: Difference, other: Difference): boolean =>
    one.first <= other.first + other.removed.length && other.first <= one.first + one.removed.length;
  const objectors = (place: Difference): number =>
    objections.filter((own) => own.some((other) => meet(place, other))).length;
  return objections.flat().every((place) => objectors(place) < readings.length / 2);
}

function vote(readings: readonly (readonly number[])[]): { kept: readonly number[]; settled: boolean } {
  const whole = commonest(readings);
  if (whole.isMajority) return { kept: whole.value, settled: true };
  // Different passes went wrong close together. One of them may be right throughout.
  const sameLength = readings.every(({ length }) => length === readings[0].length);
  const upheld = sameLength ? undefined : readings.find((reading) => isUpheld(reading, readings));
  if (upheld) return { kept: upheld, settled: true };
  // If not, those that lost and gained no frames can still vote frame by frame.
  const length = commonest(readings.map((reading) => reading.length)).value;
  const voters = readings.filter((reading) => reading.length === length);
  const kept = Array.from({ length }, (_, at) => commonest(voters.map((reading) => reading[at])).value);
  const support = (frame: number, at: number): number => voters.filter((reading) => reading[at] === frame).length;
  return {
    kept,
    settled: voters.length > readings.length / 2 && kept.every((frame, at) => support(frame, at) > readings.length / 2),
  };
}

/** Leaves out the frames at either end on which all readings agree. */
function narrowed({ frame, readings, settled }: Dispute): Dispute {
  const [first] = readings;
  const shortest = Math.min(...readings.map((reading) => reading.length));
  let [head, tail] = [0, 0];
  while (head < shortest && readings.every((reading) => reading[head] === first[head])) head++;
  while (head + tail < shortest && readings.every((reading) => reading.at(-1 - tail) === first.at(-1 - tail))) tail++;
  return {
    frame: frame + head,
    readings: readings.map((reading) => reading.slice(head, reading.length - tail)),
    settled,
  };
}

const FRAMES_QUOTED = 8;

export function describeDispute({ frame, readings, settled }: Dispute): string {
  const quote = (reading: readonly number[]): string =>
    (reading
      .slice(0, FRAMES_QUOTED)
      .map((code) => octal(code, 3))
      .join(" ") || "nothing") + (reading.length > FRAMES_QUOTED ? " ..." : "");
  return `frame ${frame}: the passes read ${readings.map(quote).join(" | ")}: ${settled ? "out-voted" : "NO MAJORITY"}`;
}
