import { graphicOf, LINE_FEED, RETURN } from "../peripherals/asr33/codes.ts";

/** Turns what the printer gets into plain text: lines end in LF, and CR is left only where a line is overstruck. */
export class Transcript {
  private lineBegun = false;
  private returned = false;

  constructor(private readonly write: (text: string) => void) {}

  print(code: number): void {
    const graphic = graphicOf(code);
    if (graphic !== undefined) {
      this.write(this.returned && this.lineBegun ? `\r${graphic}` : graphic);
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
