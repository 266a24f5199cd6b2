import { expect, test } from "vitest";
import { recognise } from "../../core/media/recognise.ts";
import { objectTape } from "../support/tapes.ts";

const SOUND = objectTape([
  [0o005000, 0o003000, 0o140701],
  [0o000400, 0o002512, 0o123456, 0],
  [0o001400, 0o002000, 0o001000],
]);
const blocksOf = (frames) => recognise(frames).blocks.filter(({ label }) => label.startsWith("block"));

test("blocks are named by their type", () => {
  const { kind, fault, blocks } = recognise(SOUND);
  expect([kind, fault]).toEqual(["object", undefined]);
  expect(blocks.map(({ label }) => label)).toEqual([
    "block 1: entry point",
    "block 2: data",
    "block 3: end",
    "end mark",
  ]);
});

test("tapes spliced into a library are read to the end", () => {
  const library = Uint8Array.from([...SOUND, ...SOUND]);
  expect([recognise(library).fault, blocksOf(library).length]).toEqual([undefined, 6]);
});

test("no change to any frame of a block leaves a sound object tape", () => {
  const missed = [];
  for (const { start, end } of blocksOf(SOUND)) {
    for (let at = start; at < end - 1; at++) {
      for (let holes = 1; holes <= 255; holes++) {
        const { kind, fault } = recognise(SOUND.with(at, SOUND[at] ^ holes));
        if (kind === "object" && !fault) missed.push({ at, holes });
      }
    }
  }
  expect(missed).toEqual([]);
});

test("a tape cut anywhere before the last of its end block is said to be cut short", () => {
  const blocks = blocksOf(SOUND);
  for (let length = blocks[0].start + 1; length < blocks[2].end - 1; length++) {
    expect(recognise(SOUND.subarray(0, length)).fault, `${length} frames`).toMatch(/cut short/);
  }
});
