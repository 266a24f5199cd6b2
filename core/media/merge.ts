import { compareTapes, type Difference } from "./compare.ts";
import { endOfHoles, octal, skipBlanks } from "./contents.ts";
import { vote } from "./vote.ts";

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
  /** The passes, from 1, that were too unlike the rest to be lined up. */
  readonly setAside: readonly number[];
}

/** Differences this close are voted on together, since they could have been lined up in more than one way. */
const MARGIN = 6;

/**
 * Lines up several readings of one tape, and keeps what most of them say.
 * They are compared with the one of middling length, since a pass that was cut short, or ran on, is at an extreme.
 */
export function mergePasses(passes: readonly Uint8Array[]): Merger {
  const bodyOf = (pass: Uint8Array): Uint8Array => pass.subarray(skipBlanks(pass, 0), endOfHoles(pass));
  const reference = passes.map(bodyOf).sort((one, other) => one.length - other.length)[Math.floor(passes.length / 2)];
  const comparisons = passes.map((pass) => ({ pass, ...compareTapes(reference, bodyOf(pass)) }));
  const setAside = comparisons.flatMap(({ unlike }, index) => (unlike ? index + 1 : []));
  const voters = comparisons.filter(({ unlike }) => !unlike);
  const bodies = voters.map(({ pass }) => bodyOf(pass));
  const differences = voters.map((voter) => voter.differences);

  const first = voters[0].pass;
  const pieces = [first.subarray(0, skipBlanks(first, 0))];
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
  pieces.push(reference.subarray(done), first.subarray(Math.max(endOfHoles(first), pieces[0].length)));
  return { frames: joined(pieces), disputes, setAside };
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

const FRAMES_QUOTED = 16;

export function describeDispute({ frame, readings, settled }: Dispute): string {
  const quote = (reading: readonly number[]): string =>
    (reading
      .slice(0, FRAMES_QUOTED)
      .map((code) => octal(code, 3))
      .join(" ") || "nothing") + (reading.length > FRAMES_QUOTED ? " ..." : "");
  return `frame ${frame}: the passes read ${readings.map(quote).join(" | ")}: ${settled ? "out-voted" : "NO MAJORITY"}`;
}
