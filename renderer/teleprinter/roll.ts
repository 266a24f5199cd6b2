import type { PaperUpdate } from "../../core/workstation/protocol.ts";

/** The window's copy of the paper. Lines are in the form that `strikesOf` reads. */
export class Roll {
  lines: string[] = [""];
  firstLine = 0;
  column = 0;

  /** The number of the line at the type head. */
  get currentLine(): number {
    return this.firstLine + this.lines.length - 1;
  }

  get isBlank(): boolean {
    return this.lines.every((line) => line.trim() === "");
  }

  line(number: number): string | undefined {
    return this.lines[number - this.firstLine];
  }

  take({ fresh, firstLine, from, lines, column }: PaperUpdate): void {
    this.lines.length = fresh ? 0 : from - this.firstLine;
    if (!fresh && firstLine > this.firstLine) this.lines.splice(0, firstLine - this.firstLine);
    for (const line of lines) this.lines.push(line);
    this.firstLine = firstLine;
    this.column = column;
  }
}
