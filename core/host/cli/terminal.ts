import { createInterface } from "node:readline/promises";
import { StringDecoder } from "node:string_decoder";
import { BELL, graphicOf, keysFromTerminal, LINE_FEED, RETURN } from "../../peripherals/asr33/codes.ts";
import { Fault } from "../../sim/faults.ts";
import type { BootReport } from "../../workstation/loading.ts";
import type { Procedure } from "../../workstation/procedure.ts";
import { runScript } from "../../workstation/script/script.ts";
import { statusOf } from "../../workstation/status.ts";
import { cannotSend } from "../../workstation/text-import.ts";
import { Disk } from "../disk.ts";
import type { Engine } from "../engine.ts";
import { Shelf } from "../shelf/shelf.ts";
import { harmless, say } from "./output.ts";

const CTRL_C = "\x03";
const CTRL_BRACKET = "\x1d";
const CTRL_O = "\x0f";
const KEYS_HELP = "Ctrl-] or Ctrl-C leaves. Ctrl-O takes an operator's command, such as help.";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Makes this terminal the teletype, until the user leaves. */
export async function operateAtTerminal(engine: Engine, booting: Procedure<BootReport>): Promise<void> {
  const terminal = new Terminal(engine);
  try {
    const report = await Promise.race([engine.perform(booting), terminal.left]);
    if (!report) return;
    terminal.announce(report);
    await terminal.left;
  } finally {
    terminal.close();
  }
}

class Terminal {
  private leave: () => void = () => {};
  readonly left = new Promise<undefined>((resolve) => {
    this.leave = () => resolve(undefined);
  });
  private readonly decoder = new StringDecoder("utf8");
  private readonly onData = (data: Buffer): void => this.receive(this.decoder.write(data));
  private batch = "";
  private lineBegun = false;
  /** While the tape loads or the operator types a command, printing waits. */
  private holding = true;
  private lastRemark = "";

  constructor(private readonly engine: Engine) {
    engine.workstation.printed.observe((code) => this.print(code));
    engine.turned.observe(() => this.show());
    for (const signal of SIGNALS) process.on(signal, this.leave);
    process.stdin.on("end", this.leave).on("error", this.leave);
    this.takeKeys();
  }

  announce({ summary, instructions }: BootReport): void {
    for (const line of [`${summary}.`, ...wrap(instructions ?? "", process.stderr.columns || 80), KEYS_HELP]) say(line);
    this.holding = false;
    this.show();
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.leave);
    process.stdin.off("data", this.onData).setRawMode(false).pause();
    this.endLine();
  }

  private takeKeys(): void {
    process.stdin.setRawMode(true).on("data", this.onData).resume();
  }

  private receive(data: string): void {
    if (data.includes(CTRL_C) || data.includes(CTRL_BRACKET)) {
      this.leave();
      return;
    }
    const [typed, command] = data.split(CTRL_O);
    const { keys, refused } = keysFromTerminal(typed);
    if (refused.length > 0) this.remark(`Not typed: ${cannotSend(refused[0])}`);
    try {
      this.engine.operate({ kind: "type", keys });
    } catch (error) {
      this.report(error);
    }
    if (command !== undefined && !this.holding) void this.takeCommand(command);
  }

  private async takeCommand(typedAhead: string): Promise<void> {
    this.endLine();
    this.holding = true;
    process.stdin.off("data", this.onData);
    const prompt = createInterface({ input: process.stdin, output: process.stderr, terminal: true });
    const answer = prompt.question("operator> ").catch(() => "");
    prompt.write(typedAhead);
    const line = await Promise.race([
      answer,
      new Promise<string>((resolve) => prompt.once("close", () => resolve(""))),
    ]);
    prompt.close();
    this.takeKeys();
    this.holding = false;
    this.lastRemark = "";
    const tell = (text: string): void => this.tell(text);
    const context = {
      workstation: this.engine.workstation,
      files: new Shelf().behind(new Disk()),
      print: tell,
      note: tell,
    };
    await this.engine.perform(runScript(undefined, line, context)).catch((error) => this.report(error));
  }

  private report(error: unknown): void {
    if (!(error instanceof Fault)) throw error;
    this.remark(error.message);
  }

  /** Only the codes that a teletype obeys get through, so no guest can send an escape sequence. */
  private print(code: number): void {
    const isObeyed = code === RETURN || code === LINE_FEED || code === BELL;
    this.batch += graphicOf(code) ?? (isObeyed ? String.fromCharCode(code) : "");
  }

  private show(): void {
    if (this.holding) return;
    if (this.batch !== "") {
      process.stdout.write(this.batch);
      this.lineBegun =
        /[ -_]/.test(this.batch.split("\n").at(-1) ?? "") || (this.lineBegun && !this.batch.includes("\n"));
      this.batch = "";
    }
    const { activity, text } = statusOf(this.engine.workstation);
    const needsOperator = this.engine.workstation.installation.settled && activity !== "awaiting-key";
    if (needsOperator && text !== this.lastRemark) this.remark(`${text}. Ctrl-O for a command, Ctrl-] to leave`);
    this.lastRemark = needsOperator ? text : "";
  }

  private remark(text: string): void {
    this.tell(`[${text}]`);
  }

  private tell(text: string): void {
    this.endLine();
    process.stderr.write(`${harmless(text)}\n`);
  }

  private endLine(): void {
    if (this.lineBegun) process.stderr.write("\n");
    this.lineBegun = false;
  }
}

function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${Math.max(20, width - 2)}}(?=\\s|$)`, "g")) ?? [];
}
