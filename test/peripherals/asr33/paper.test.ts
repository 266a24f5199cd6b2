import { expect, test } from "vitest";
import { LINE_CHARACTERS, Paper, ROLL_CHARACTERS } from "../../../core/peripherals/asr33/paper.ts";
import { strikesOf, textOf } from "../../../core/peripherals/asr33/strikes.ts";
import { StateStore } from "../../../core/sim/state.ts";

function printed(text, paper = new Paper(new StateStore())) {
  for (const character of text) {
    if (character === "\r") paper.carriageReturn();
    else if (character === "\n") paper.lineFeed();
    else paper.print(character);
  }
  return paper;
}

const struckIn = (line, place) =>
  strikesOf(line).flatMap(({ column, character }) => (column === place ? character : []));

test("RETURN and LINE FEED are independent", () => {
  expect(printed("AB\nCD\rE\r\nF").linesFrom(0).map(textOf)).toEqual(["AB", "E CD", "F"]);
});

test("overstriking keeps every strike, and a space erases nothing", () => {
  const [line] = printed("HELLO\r_ _").linesFrom(0);
  expect([0, 1, 2].map((column) => struckIn(line, column))).toEqual([["H", "_"], ["E"], ["L", "_"]]);
});

test("what does not fit in 72 columns piles up in the last", () => {
  const paper = printed(`${"-".repeat(71)}WXYZ`);
  const lines = paper.linesFrom(0);
  expect([lines.length, paper.column, struckIn(lines[0], 71)]).toEqual([1, 71, [..."WXYZ"]]);
});

test("lines keep their numbers when paper is torn off, and the line at the type head stays", () => {
  const paper = printed("A\r\nB\r\nC\r\nD");
  paper.tearOff(2);
  expect([paper.firstLine, paper.linesFrom(0), paper.linesFrom(3)]).toEqual([2, ["C", "D"], ["D"]]);
  paper.tearOff(99);
  expect([paper.currentLine, paper.linesFrom(0)]).toEqual([3, ["D"]]);
});

test("a program that prints for ever takes bounded memory", () => {
  expect(printed("A\r".repeat(LINE_CHARACTERS)).linesFrom(0)[0]).toHaveLength(LINE_CHARACTERS);
  const lineFeeds = ROLL_CHARACTERS / 16;
  const paper = printed("\n".repeat(lineFeeds));
  expect(paper.currentLine).toBe(lineFeeds);
  expect(paper.firstLine).toBeGreaterThan(0);
});
