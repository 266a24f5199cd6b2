import type { Paper } from "../../peripherals/asr33/paper.ts";
import type { CoreMessage, Frame, Notice, PaperUpdate } from "../../workstation/protocol.ts";

const MOST_LINES_IN_A_FRAME = 10_000;
const MOST_CODES_SOUNDED = 8;
const MOST_NOTICES = 20;

/** The parts of a frame that are sent whole whenever they differ from the last time. */
export type Scene = Required<Pick<Frame, "models" | "view" | "lamps" | "shelf">>;

/**
 * What one window has been told. It gets the next frame only when it has acknowledged the last, and frames are made
 * from the present state, so a slow window skips ahead and holds back neither the machine nor memory.
 */
export class WindowLink {
  private readonly sent = new Map<string, { value: unknown; json: string }>();
  private paperSent?: { line: number; text: string; column: number };
  private printed: number[] = [];
  private notices: Notice[] = [];
  private awaitingAck = false;

  constructor(private readonly deliver: (text: string) => void) {}

  send(message: CoreMessage): void {
    this.deliver(JSON.stringify(message));
  }

  acknowledge(): void {
    this.awaitingAck = false;
  }

  hear(code: number): void {
    if (this.printed.length < MOST_CODES_SOUNDED) this.printed.push(code);
  }

  notify(notice: Notice): void {
    this.notices = [...this.notices, notice].slice(-MOST_NOTICES);
  }

  forgetPaper(): void {
    this.paperSent = undefined;
  }

  update(scene: Scene, paper: Paper): void {
    if (this.awaitingAck) return;
    const changes = {
      ...Object.fromEntries(Object.entries(scene).filter(([part, value]) => this.differs(part, value))),
      paper: this.paperUpdate(paper),
      printed: this.printed.length > 0 ? this.printed.splice(0) : undefined,
      notices: this.notices.length > 0 ? this.notices.splice(0) : undefined,
    };
    if (Object.values(changes).every((change) => change === undefined)) return;
    this.awaitingAck = true;
    this.send({ type: "frame", ...changes });
  }

  private differs(part: string, value: unknown): boolean {
    const before = this.sent.get(part);
    if (before?.value === value) return false;
    const json = JSON.stringify(value);
    this.sent.set(part, { value, json });
    return json !== before?.json;
  }

  private paperUpdate(paper: Paper): PaperUpdate | undefined {
    const { paperSent: sent } = this;
    const { firstLine, column } = paper;
    const fresh = !sent || sent.line < firstLine;
    const from = fresh ? firstLine : sent.line;
    const lines = paper.linesFrom(from).slice(0, MOST_LINES_IN_A_FRAME);
    if (!fresh && lines.length === 1 && lines[0] === sent.text && column === sent.column) return undefined;
    this.paperSent = { line: from + lines.length - 1, text: lines[lines.length - 1], column };
    return { fresh, firstLine, from, lines, column };
  }
}
