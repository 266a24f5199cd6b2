import { graphicOf, LINE_FEED, RETURN } from "../peripherals/asr33/codes.ts";

/**
 * Turns what the printer gets into plain text: lines end in LF, and CR is left only where a line is overstruck.
 * A character keeps its own seven bits, so codes from 140 up are not folded as they are on the paper.
 */
export class Transcript {
  private lineBegun = false;
  private returned = false;

  constructor(private readonly write: (text: string) => void) {}

  print(code: number): void {
    if (graphicOf(code) !== undefined) {
      this.write((this.returned && this.lineBegun ? "\r" : "") + String.fromCharCode(code));
      this.lineBegun = true;
      this.returned = false;
    } else if (code === LINE_FEED) {
      this.write("\n");
      this.lineBegun = false;
    } else if (code === RETURN) {
      this.returned = true;
    }
  }

  /** Writes the operator's own text, on a line of its own. */
  writeLine(text: string): void {
    this.finishLine();
    this.write(`${text}\n`);
  }

  finishLine(): void {
    if (this.lineBegun) this.print(LINE_FEED);
  }
}
