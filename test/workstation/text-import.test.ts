import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { encodeSourceTape } from "../../core/media/source-tape.ts";
import { keysFromText, languageOf, tapeFromTextFile } from "../../core/workstation/text-import.ts";
import { caseFile, testWithShared } from "../support/needs.ts";
import { bytesOf, JPEG } from "../support/tapes.ts";

test.each([
  ["basic", "10 print 2↑3\n\n20 end", ["10 PRINT 2^3", "20 END", ""]],
  ["dap", "go\tlda\tk\tload\n\n\tend\n", ["GO   LDA   K                 LOAD", "     END"]],
  ["fortran", "10\tdec = 1\n\tend\n", ["10    DEC = 1", "      END"]],
  ["plain", "a\tb\n\nc\n", ["A       B", "", "C"]],
])("%s is told by its text, and gets its own tabs, blank lines and ending", (language, text, lines) => {
  expect(languageOf(text)).toBe(language);
  expect(tapeFromTextFile(Buffer.from(text))).toEqual(encodeSourceTape(lines));
});

test("control codes are punched when plain text is asked for", () => {
  expect(tapeFromTextFile(Buffer.from("A\x13"), "plain")).toEqual(encodeSourceTape(["A\x13"]));
});

test("the language can be chosen", () => {
  expect(tapeFromTextFile(Buffer.from("a\tb"), "dap")).toEqual(encodeSourceTape(["A    B"]));
});

test.each([
  ['line 2, column 4: a teletype cannot send "{" (U+007B)', Buffer.from("A\r\n\tB {")],
  ['line 1, column 2: a teletype cannot send "“" (U+201C)', Buffer.from("\ufeffA“", "utf16le")],
  ["line 1, column 4: this is not text in UTF-8 or UTF-16", bytesOf("CAF\xe9 NOIR")],
  ["line 2, column 3: the control code U+001B does not belong in source text", Buffer.from("A\x07\nBC\x1b[0m")],
  ["line 1, column 4: the control code U+0000", Buffer.from("END\0")],
  ["this is a JPEG picture, not a text file", JPEG],
  ["this is a tape of source text, not a text file", encodeSourceTape(["A"])],
  ["there is no text to punch", Buffer.from(" \n\n")],
])("it says: %s", (message, bytes) => {
  expect(() => tapeFromTextFile(bytes)).toThrow(message);
});

test("pasted text has RETURN for any line end", () => {
  expect(keysFromText("a\r\nb\nc\rd")).toBe("A\rB\rC\rD");
});

testWithShared("sources are punched as the tapes that the historic programs read", () => {
  const holes = (frames) => frames.filter(Boolean).join();
  for (const name of ["dap-link/primes.dap", "fortran-gcd/gcd.ftn", "mac-expand/macro.mac"]) {
    expect(holes(tapeFromTextFile(readFileSync(caseFile(name))))).toBe(holes(readFileSync(caseFile(`${name}.ptp`))));
  }
});
