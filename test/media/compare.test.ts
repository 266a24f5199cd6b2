import fc from "fast-check";
import { expect, test } from "vitest";
import { compareTapes } from "../../core/media/compare.ts";

test("after a lost frame the tapes are lined up again", () => {
  expect(compareTapes(Uint8Array.of(0, 1, 2, 3, 4, 5), Uint8Array.of(1, 3, 4, 6, 0, 0)).differences).toEqual([
    { first: 2, second: 1, removed: [2], added: [] },
    { first: 5, second: 3, removed: [5], added: [6] },
  ]);
});

test("the differences turn one tape into the other, apart from leader and trailer", () => {
  const tape = fc.array(fc.nat(3), { maxLength: 30 });
  const holes = (frames) => frames.join("").replace(/^0+|0+$/g, "");
  fc.assert(
    fc.property(tape, tape, (one, other) => {
      const { differences } = compareTapes(Uint8Array.from(one), Uint8Array.from(other));
      const mended = [...one];
      for (const { first, removed, added } of differences.toReversed()) mended.splice(first, removed.length, ...added);
      expect(holes(mended)).toBe(holes(other));
    }),
  );
});

test("for tapes that are nothing alike, only the parting is given", () => {
  const { differences, unlike } = compareTapes(new Uint8Array(50_000).fill(1), new Uint8Array(50_000).fill(2));
  expect([differences.length, unlike]).toEqual([1, true]);
});
