import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CATALOGUE, checksumOf, lookUp } from "../../core/media/catalogue.ts";
import { dumpTape } from "../../core/media/dump.ts";
import { describeKind, recognise } from "../../core/media/recognise.ts";
import { caseFile, historicTape, testWithShared } from "../support/needs.ts";
import { Rig } from "../support/rig.ts";
import { blanks, bytesOf, JPEG, objectTape, palTape } from "../support/tapes.ts";

test.each([
  ["a JPEG picture", JPEG],
  ["a ZIP archive", bytesOf("PK\x03\x04\x14\0")],
  ["blank tape", new Uint8Array(50)],
  ["a text file", bytesOf("10 PRINT 1\n")],
  ["data in no known tape format", Uint8Array.from({ length: 256 }, (_, frame) => frame)],
])("%s is told by its content", (kind, frames) => {
  expect(describeKind(recognise(frames))).toBe(kind);
});

test("whatever follows a likely opening, a dump shows each frame once and in order", () => {
  const pal = palTape([{ address: 0o100, words: [1] }]);
  const opening = fc.constantFrom([], [0o201], [0o020, 0o004, 0o010], pal.subarray(0, 340), objectTape([[0o1400]]));
  const rest = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0, 0o201, 0o203, 0o223, 0o377)), { size: "medium" });
  fc.assert(
    fc.property(opening, rest, (first, second) => {
      const frames = Uint8Array.from([...first, ...second]);
      const shown = [...dumpTape(frames).matchAll(/^ *\d+ {2}(?:(\d+) blank|((?:[0-7]{3} ){1,12}))/gm)].flatMap(
        ([, blank, codes]) =>
          blank ? blanks(Number(blank)) : codes.match(/\d+/g).map((code) => Number.parseInt(code, 8)),
      );
      expect(shown).toEqual([...frames]);
    }),
    { numRuns: 300 },
  );
});

testWithShared("the catalogue knows the nine tapes, also with other leader", () => {
  expect(CATALOGUE).toHaveLength(9);
  for (const entry of CATALOGUE) {
    const frames = readFileSync(historicTape(entry.name));
    expect([checksumOf(frames), frames.length]).toEqual([entry.sha256, entry.frames]);
    expect(lookUp(Uint8Array.from([...blanks(7), ...frames]))).toBe(entry);
    expect(lookUp(Uint8Array.from([1, ...frames]))).toBeUndefined();
  }
});

testWithShared("each of them decodes to what its own loader leaves in memory", () => {
  for (const { name } of CATALOGUE) {
    const tape = readFileSync(historicTape(name));
    const rig = new Rig({ tape }).script("load tape");
    const { segments } = recognise(tape).pal;
    const decoded = new Map(segments.flatMap(({ address, words }) => words.map((word, at) => [address + at, word])));
    expect([...decoded].filter(([address, word]) => rig.word(address) !== word)).toEqual([]);
    expect(decoded.size).toBeGreaterThan(300);
  }
});

testWithShared("every tape that the historic programs punched or read is sound, and of its kind", () => {
  const kinds = { obj: "object", slst: "self-loading", ptp: "source" };
  const names = readdirSync(caseFile("."), { recursive: true }).filter((name) => name.split(".").at(-1) in kinds);
  expect(names.length).toBeGreaterThan(25);
  for (const name of names) {
    const { kind, fault } = recognise(readFileSync(caseFile(name)));
    expect([name, kind, fault]).toEqual([name, kinds[name.split(".").at(-1)], undefined]);
  }
});
