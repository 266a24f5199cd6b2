import fc from "fast-check";
import { expect, test } from "vitest";
import { recognise } from "../../core/media/recognise.ts";
import { encodeSourceTape, sourceTextOf } from "../../core/media/source-tape.ts";
import { TextFileDecoder } from "../../core/media/text-file.ts";
import { blanks, bytesOf } from "../support/tapes.ts";

test("a source tape has channel 8 throughout, and Honeywell's line ends and end mark", () => {
  const holes = [0o301, 0o215, 0o223, 0o377, 0o212, 0o302, 0o215, 0o223, 0o377, 0o203, 0o223, 0o377];
  expect([...encodeSourceTape(["A", "B"])]).toEqual([...blanks(120), ...holes, ...blanks(120)]);
});

test("lines come back from a source tape as they went in", () => {
  const line = fc.stringMatching(/^[ -_]{0,80}$/);
  fc.assert(
    fc.property(fc.array(line), (middle) => {
      const lines = ["FIRST", ...middle, "LAST"];
      const frames = encodeSourceTape(lines);
      expect(sourceTextOf(frames)).toBe(`${lines.join("\n")}\n`);
      expect(recognise(frames)).toMatchObject({ kind: "source", textFile: false, lines: lines.length });
    }),
  );
});

test("text after an end mark is not lost", () => {
  expect(sourceTextOf(Uint8Array.from([...encodeSourceTape(["A", ""]), ...encodeSourceTape(["B"])]))).toBe("A\nB\n");
});

test("a tape punched by hand reads without its parity, rub-outs and fill", () => {
  expect(sourceTextOf(bytesOf("\0\0\x8d\nA\xffB\x8d\0\0\n\xc3\0\0"))).toBe("AB\nC\n");
});

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(text, "utf16le"),
  "UTF-16 with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(text, "utf16le").swap16(),
  "big-endian UTF-16 with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

test.each(Object.keys(ENCODINGS))("%s is read with any line end, however it is cut into pieces", (encoding) => {
  fc.assert(
    fc.property(fc.constantFrom("\n", "\r\n", "\r"), fc.integer({ min: 1, max: 9 }), (lineEnd, size) => {
      const bytes = ENCODINGS[encoding](["10 A=2↑3", "", "20 END", "\x1a"].join(lineEnd));
      const decoder = new TextFileDecoder();
      let text = "";
      for (let at = 0; at < bytes.length; at += size) text += decoder.decode(bytes.subarray(at, at + size), false);
      expect(text + decoder.decode(new Uint8Array(0), true)).toBe("10 A=2↑3\n\n20 END\n");
      expect(recognise(bytes)).toMatchObject({ kind: "source", textFile: true, lines: 3 });
    }),
    { numRuns: 40 },
  );
});
