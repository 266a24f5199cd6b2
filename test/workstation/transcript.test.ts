import { expect, test } from "vitest";
import { CHARACTERS_REMEMBERED, TextWatch } from "../../core/workstation/text-watch.ts";
import { Transcript } from "../../core/workstation/transcript.ts";
import { bytesOf } from "../support/tapes.ts";

test("a transcript has CR only where a line is overstruck, no other controls, and small letters as sent", () => {
  const pieces = [];
  const transcript = new Transcript((text) => pieces.push(text));
  for (const code of bytesOf("\rA\x07\x1b\x7fb\r\r\nCD\r__")) transcript.print(code);
  transcript.writeLine("echo");
  transcript.finishLine();
  expect(pieces.join("")).toBe("Ab\nCD\r__\necho\n");
});

test("a text is found even where the watch has just forgotten older printing", () => {
  const watch = new TextWatch("-".repeat(2 * CHARACTERS_REMEMBERED - 2));
  const found = watch.expect("NEEDLE");
  const seen = Array.from(bytesOf("NEEDLE"), (code) => {
    watch.hear(code);
    return found();
  });
  expect([seen.indexOf(true), watch.unmatched]).toEqual([5, ""]);
});
