import { diffArrays } from "diff";
import { endOfHoles, skipBlanks } from "./contents.ts";

/** At frame `first` of one tape and `second` of the other, `removed` gave way to `added`. */
export interface Difference {
  readonly first: number;
  readonly second: number;
  readonly removed: readonly number[];
  readonly added: readonly number[];
}

/** Lining tapes up takes time with the square of this. */
export const MOST_DIFFERING_FRAMES = 1000;

export interface Comparison {
  readonly differences: readonly Difference[];
  /** The tapes are too unlike to line up, and only the place where they part is given. */
  readonly unlike: boolean;
}

/** Compares two tapes apart from leader and trailer. After a lost or extra frame they are lined up again. */
export function compareTapes(one: Uint8Array, other: Uint8Array): Comparison {
  let first = skipBlanks(one, 0);
  let second = skipBlanks(other, 0);
  let firstEnd = endOfHoles(one);
  let secondEnd = endOfHoles(other);
  // What the tapes have in common at either end needs no lining up.
  while (first < firstEnd && second < secondEnd && one[first] === other[second]) {
    first++;
    second++;
  }
  while (first < firstEnd && second < secondEnd && one[firstEnd - 1] === other[secondEnd - 1]) {
    firstEnd--;
    secondEnd--;
  }
  const [before, after] = [one.subarray(first, firstEnd), other.subarray(second, secondEnd)];
  const changes = diffArrays([...before], [...after], { maxEditLength: MOST_DIFFERING_FRAMES });
  if (!changes) {
    const parting = { first, second, removed: [...before.subarray(0, 8)], added: [...after.subarray(0, 8)] };
    return { differences: [parting], unlike: true };
  }
  const differences: Difference[] = [];
  let open: { first: number; second: number; removed: number[]; added: number[] } | undefined;
  for (const { value, added, removed } of changes) {
    if (!added && !removed) open = undefined;
    else if (!open) {
      open = { first, second, removed: [], added: [] };
      differences.push(open);
    }
    open?.[added ? "added" : "removed"].push(...value);
    if (!added) first += value.length;
    if (!removed) second += value.length;
  }
  return { differences, unlike: false };
}
