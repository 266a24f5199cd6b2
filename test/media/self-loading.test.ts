import fc from "fast-check";
import { expect, test } from "vitest";
import { legibleFrames } from "../../core/media/legible.ts";
import { recognise } from "../../core/media/recognise.ts";
import { describeSpans } from "../../core/media/self-loading.ts";
import { blanks, keyInTape, palTape } from "../support/tapes.ts";

const nonZero = fc.integer({ min: 1, max: 0o177777 });
const segmentsOf = (word) =>
  fc.array(fc.record({ address: fc.integer({ min: 0o20, max: 0o77000 }), words: fc.array(word, { minLength: 1 }) }), {
    minLength: 1,
  });
const segments = segmentsOf(fc.oneof(nonZero, fc.constant(0)));

const SAMPLE = [
  { address: 0o100, words: [1, 0, 0, 0, 0o123456] },
  { address: 0o1000, words: [0o512, 0o2123] },
];

test("blocks decode to the words that were punched", () => {
  fc.assert(
    fc.property(segments, (punched) => {
      const pal = { loaderAddress: 0o37600, segments: punched };
      expect(recognise(palTape(punched, 0o37600))).toMatchObject({ kind: "self-loading", fault: undefined, pal });
    }),
  );
});

// The format has two blind spots, both in runs of zeros: the word 177777 and a run of one have the same checksum,
// and a changed run changes the count of words too, which may make up for it.
test("any one changed frame in a block is detected", () => {
  const plain = segmentsOf(fc.integer({ min: 1, max: 0o177776 }));
  fc.assert(
    fc.property(plain, fc.nat(), fc.nat(), fc.integer({ min: 1, max: 255 }), (punched, which, offset, holes) => {
      const frames = palTape(punched);
      const { start, end } = recognise(frames).blocks[1 + (which % punched.length)];
      frames[start + (offset % (end - 1 - start))] ^= holes;
      expect(recognise(frames).fault).toBeDefined();
    }),
    { numRuns: 300 },
  );
});

test("in one tape, so is every possible change to every frame of its blocks", () => {
  const sound = palTape(SAMPLE);
  const missed = [];
  for (const { start, end } of recognise(sound).blocks.slice(1, -1)) {
    // The RUB OUT after a block carries nothing.
    for (let at = start; at < end - 1; at++) {
      for (let holes = 1; holes <= 255; holes++) {
        if (!recognise(sound.with(at, sound[at] ^ holes)).fault) missed.push({ at, holes });
      }
    }
  }
  expect(missed).toEqual([]);
});

test("a tape cut anywhere before its end mark is said to be cut short, with or without trailer", () => {
  const sound = palTape(SAMPLE);
  const { blocks } = recognise(sound);
  for (let length = blocks[0].start + 13; length <= blocks.at(-1).start; length++) {
    for (const trailer of [0, 30]) {
      const { fault } = recognise(Uint8Array.from([...sound.subarray(0, length), ...blanks(trailer)]));
      expect(fault, `${length} frames`).toMatch(/cut short/);
    }
  }
});

test("a lost block is detected, and the message names the place", () => {
  const sound = palTape(SAMPLE);
  const [, first, second] = recognise(sound).blocks;
  const spliced = Uint8Array.from([...sound.subarray(0, first.start), ...sound.subarray(second.start)]);
  expect(recognise(spliced).fault).toBe("wrong checksum in block 1, frames 332 to 346");
});

test("a legible title, and blank frames between blocks, make no difference", () => {
  const sound = palTape(SAMPLE);
  const { start } = recognise(sound).blocks[2];
  const title = legibleFrames("Tape 1");
  const contents = recognise(
    Uint8Array.from([...title, ...sound.subarray(0, start), ...blanks(99), ...sound.subarray(start)]),
  );
  expect(contents).toMatchObject({ fault: undefined, pal: { segments: SAMPLE } });
  expect(contents.firstFrame).toBeGreaterThanOrEqual(title.length);
});

test("a block may not run past the end of memory", () => {
  expect(recognise(palTape([{ address: 0o77777, words: [1, 2] }])).fault).toBe("block 1 runs past the end of memory");
});

test("a tape with a loader of its own is known by its opening", () => {
  const frames = keyInTape("NOP; JMP *");
  expect(recognise(frames)).toEqual({
    kind: "self-loading",
    firstFrame: 0,
    blocks: [{ start: 20, end: 29, label: "loader" }],
  });
  expect(recognise(frames.subarray(0, 26)).fault).toMatch(/cut short.*inside its loader/);
});

test("what is loaded is told in order, with neighbours joined", () => {
  const loaded = [0o2000, 0o102, 0o100].map((address) => ({ address, words: [1, 2] }));
  expect([describeSpans(loaded), describeSpans([])]).toEqual(["100-103, 2000-2001", "nothing"]);
});
