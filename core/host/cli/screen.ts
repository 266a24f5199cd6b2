import { BELL, graphicOf, LINE_FEED, RETURN } from "../../peripherals/asr33/codes.ts";
import { say } from "./output.ts";

const OBEYED = [RETURN, LINE_FEED, BELL];
const NARROWEST = 20;

/** A video terminal that shows what the teletype prints, with messages on lines of their own. */
export class Screen {
  private batch = "";
  private lineBegun = false;

  /** Only the codes that a teletype obeys get through, so no guest can send an escape sequence. */
  print(code: number): void {
    this.batch += graphicOf(code) ?? (OBEYED.includes(code) ? String.fromCharCode(code) : "");
  }

  /** Shows what has been printed since the last time. */
  flush(): void {
    if (this.batch === "") return;
    process.stdout.write(this.batch);
    const lastLineFeed = this.batch.lastIndexOf("\n");
    if (lastLineFeed >= 0) this.lineBegun = false;
    if (/[ -_]/.test(this.batch.slice(lastLineFeed + 1))) this.lineBegun = true;
    this.batch = "";
  }

  tell(text: string): void {
    this.endLine();
    say(text);
  }

  /** Tells a paragraph, broken between words to fit the terminal. */
  explain(text: string): void {
    const width = Math.max(NARROWEST, (process.stderr.columns || 80) - 2);
    for (const [line] of text.matchAll(new RegExp(`\\S.{0,${width}}(?=\\s|$)`, "g"))) this.tell(line);
  }

  endLine(): void {
    if (this.lineBegun) process.stderr.write("\n");
    this.lineBegun = false;
  }
}
