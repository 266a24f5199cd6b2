import * as z from "zod";
import { byteList, count, upTo } from "../../sim/schema.ts";
import type { StateStore } from "../../sim/state.ts";
import { RETURN } from "./codes.ts";
import { COLUMNS, columnAfterSpacing } from "./strikes.ts";

/** The roll keeps this many characters, about 200,000 ordinary lines. Then its oldest lines go. */
export const ROLL_CHARACTERS = 12_000_000;
/** One line keeps this many characters: over a hundred strikes in every column. */
export const LINE_CHARACTERS = 8192;
/** What a line counts for beyond its characters, so that blank lines use up the roll too. */
const LINE_OVERHEAD = 20;
const SPACE = 0o040;

const isOnPaper = (code: number): boolean => code === RETURN || (code >= SPACE && code <= 0o137);

const paperState = z.object({
  /** Lines that have been fed past the type head, in the form that strikes.ts describes. */
  lines: z.array(z.string().regex(/^[\r -_]*$/)),
  firstLine: count,
  characters: count,
  /** The line at the type head. */
  current: byteList.refine(
    (codes) => codes.length <= LINE_CHARACTERS && codes.every(isOnPaper),
    "Expected printed text",
  ),
  column: upTo(COLUMNS - 1),
});

/** The roll of paper, with every strike made on it. Lines keep their numbers when earlier ones go. */
export class Paper {
  private readonly state: z.output<typeof paperState>;

  constructor(store: StateStore) {
    const blank = { lines: [], firstLine: 0, characters: 0, current: [], column: 0 };
    this.state = store.declare("teletype.paper", paperState, blank);
  }

  get column(): number {
    return this.state.column;
  }

  get firstLine(): number {
    return this.state.firstLine;
  }

  get currentLine(): number {
    return this.state.firstLine + this.state.lines.length;
  }

  /** From line `first` to the line at the type head. */
  linesFrom(first: number): string[] {
    const { lines, firstLine, current } = this.state;
    return [...lines.slice(Math.max(0, first - firstLine)), String.fromCharCode(...current)];
  }

  print(character: string): void {
    this.note(character.charCodeAt(0));
    this.state.column = columnAfterSpacing(this.state.column);
  }

  carriageReturn(): void {
    const { state } = this;
    if (state.current.every((code) => code === SPACE)) state.current = [];
    else if (state.column > 0) this.note(RETURN);
    state.column = 0;
  }

  lineFeed(): void {
    const { state } = this;
    const line = String.fromCharCode(...state.current).trimEnd();
    state.lines.push(line);
    state.characters += line.length + LINE_OVERHEAD;
    state.current = new Array<number>(state.column).fill(SPACE);
    if (state.characters > ROLL_CHARACTERS) this.dropOldest(Math.ceil(state.lines.length / 20));
  }

  /** Tears off the lines before number `end`. The line at the type head stays. */
  tearOff(end: number): void {
    this.dropOldest(Math.max(0, Math.min(end, this.currentLine) - this.firstLine));
  }

  private note(code: number): void {
    if (this.state.current.length < LINE_CHARACTERS) this.state.current.push(code);
  }

  private dropOldest(lineCount: number): void {
    const { state } = this;
    for (const line of state.lines.splice(0, lineCount)) state.characters -= line.length + LINE_OVERHEAD;
    state.firstLine += lineCount;
  }
}
