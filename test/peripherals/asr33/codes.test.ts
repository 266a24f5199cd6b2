import { expect, test } from "vitest";
import { keyFor, keysFromTerminal, withArrows } from "../../../core/peripherals/asr33/codes.ts";

test("the keyboard has capitals and arrows, and nothing above them", () => {
  expect([..."a↑←_\r"].map(keyFor)).toEqual([..."A^__\r"]);
  expect([..."`{|~é😀"].filter(keyFor)).toEqual([]);
  expect(withArrows("2^3_")).toBe("2↑3←");
});

test.each([
  ["Backspace is the left arrow", "\x7f", "_"],
  ["Delete is RUB OUT", "\x1b[3~", "\x7f"],
  ["cursor and function keys are dropped", "\x1b[A\x1bOPa", "A"],
  ["Escape is a key", "\x1b", "\x1b"],
  ["Ctrl-J is LINE FEED", "\n", "\n"],
  ["pasted line ends are RETURN", "a\r\nb\nc\r", "A\rB\rC\r"],
])("at a video terminal, %s", (_, sent, keys) => {
  expect(keysFromTerminal(sent)).toEqual({ keys, refused: [] });
});

test("characters that a teletype lacks are listed, and the rest are typed", () => {
  expect(keysFromTerminal("a{😀b")).toEqual({ keys: "AB", refused: ["{", "😀"] });
});
