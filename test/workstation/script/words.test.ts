import fc from "fast-check";
import { expect, test } from "vitest";
import { asWord, splitWords } from "../../../core/workstation/script/words.ts";

test("a line has bare words, strings with JSON's escapes, settings and a comment", () => {
  expect(splitWords('\ttype "A \\"#\\"\\r"  Within=2s# the rest "')).toEqual([
    { text: "type", quoted: false },
    { text: 'A "#"\r', quoted: true },
    { text: "2s", quoted: false, setting: "within" },
  ]);
});

test("any text can be written as one word", () => {
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.string({ unit: "binary" })), (text) => {
      expect(splitWords(asWord(text))).toMatchObject([{ text, setting: undefined }]);
    }),
  );
});
