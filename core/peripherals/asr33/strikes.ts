// A line of paper is kept as the carriage travelled it: characters and spaces in order, with "\r" for a return.
// "HELLO\r_ _" has seven strikes, two of them over others.

export const COLUMNS = 72;

export interface Strike {
  /** From 0. */
  readonly column: number;
  readonly character: string;
}

/** The carriage stops at the right margin, so whatever follows piles up in the last column. */
export const columnAfterSpacing = (column: number): number => Math.min(column + 1, COLUMNS - 1);

export function strikesOf(line: string): Strike[] {
  const strikes: Strike[] = [];
  let column = 0;
  for (const character of line) {
    if (character > " ") strikes.push({ column, character });
    column = character === "\r" ? 0 : columnAfterSpacing(column);
  }
  return strikes;
}

/** The line with one character to a column: the last that was struck there. */
export function textOf(line: string): string {
  const cells: string[] = [];
  for (const { column, character } of strikesOf(line)) cells[column] = character;
  return Array.from(cells, (cell) => cell ?? " ").join("");
}
