import { setTimeout as sleep } from "node:timers/promises";
import { RETURN, withEighthBit, X_OFF, X_ON } from "../../peripherals/asr33/codes.ts";
import { Signal } from "../../sim/signal.ts";
import { characterTime, type LineSettings } from "../../workstation/line-settings.ts";
import type { Traffic } from "../../workstation/protocol.ts";
import type { Channel, Outlet } from "./channel.ts";

/** Stands in the queue for an open line, which is not a character. */
export const BREAK = -1;

const BREAK_MS = 250;
const RETRY_MS = 200;
/** Timers are good to about this, so faster lines are written in batches of this length. */
const BATCH_MS = 10;
/** A character that is written late by no more than this does not put back those after it. */
const LATENESS_MADE_UP_MS = 20;
/** An echo that has not come back by then is not coming. */
const ECHO_PATIENCE_MS = 1000;

/**
 * A line to real equipment. It sends at the line's own pace, so that next to nothing waits in the system's buffers;
 * a character leaves its queue only once written; and if the far end goes, it keeps trying until it is back.
 */
export class Cable {
  readonly received = new Signal<Uint8Array>();
  readonly traffic = new Signal<Traffic>();
  /** It has been plugged or unplugged, or its queue has grown shorter. */
  readonly changed = new Signal();
  /** Something that the user should know. */
  readonly remarked = new Signal<string>();
  private channel?: Channel;
  private readonly queue: number[] = [];
  private readonly echoes: { code: number; until: number }[] = [];
  /** When the line will have finished with what it has been given. */
  private freeAt = 0;
  private sending = false;
  private heldOff = false;
  private readerRuns = false;
  private lacksRunLine = false;
  private closed = false;

  constructor(
    private readonly outlet: Outlet,
    readonly settings: LineSettings,
  ) {}

  get name(): string {
    return this.outlet.name;
  }

  get plugged(): boolean {
    return this.channel !== undefined;
  }

  get queued(): number {
    return this.queue.length;
  }

  /** Enough is waiting to keep the line busy: one character, or two batches on a fast line. */
  get congested(): boolean {
    return this.queued >= Math.ceil((2 * BATCH_MS) / characterTime(this.settings));
  }

  /** Unless it is to be patient, it fails, with the cure, if the port cannot be opened this first time. */
  async open(patient: boolean): Promise<void> {
    const isOpen = await (patient ? this.plugIn().catch(() => false) : this.plugIn());
    if (!isOpen) void this.keepTrying();
  }

  send(code: number): void {
    this.queue.push(code);
    void this.sendQueue();
  }

  setReaderRun(on: boolean): void {
    if (on === this.readerRuns) return;
    this.readerRuns = on;
    if (this.settings.readerRun === "x-on") this.send(on ? X_ON : X_OFF);
    else void this.driveRunLine();
  }

  /** Resolves once `condition` holds, or the cable has been closed. */
  async until(condition: () => boolean): Promise<void> {
    while (!condition() && !this.closed) {
      await new Promise<void>((resolve) => {
        const stop = this.changed.observe(() => resolve(stop()));
      });
    }
  }

  /** Resolves once all has been sent. A far end that has gone, or is holding us off, is not waited for. */
  async finish(): Promise<void> {
    await this.until(() => this.queued === 0 || !this.plugged || this.heldOff);
    if (this.plugged && !this.heldOff) await sleep(Math.max(0, this.freeAt - performance.now()));
  }

  async close(): Promise<void> {
    const { channel } = this;
    this.closed = true;
    this.channel = undefined;
    this.changed.emit();
    await channel?.close();
    this.outlet.close();
  }

  private async plugIn(): Promise<boolean> {
    const channel: Channel | undefined = await this.outlet.open({
      received: (bytes) => this.receive(bytes),
      gone: () => this.unplug(channel),
    });
    if (this.closed) await channel?.close();
    if (this.closed || !channel) return false;
    this.channel = channel;
    this.heldOff = false;
    await this.driveRunLine();
    this.changed.emit();
    void this.sendQueue();
    return true;
  }

  private unplug(channel: Channel | undefined): void {
    if (!channel || channel !== this.channel) return;
    this.channel = undefined;
    this.remarked.emit(`${this.name} has gone. Nothing queued is lost, and work goes on when it is back`);
    this.changed.emit();
    void channel.close().then(() => this.keepTrying());
  }

  private async keepTrying(): Promise<void> {
    while (!this.closed) {
      await sleep(RETRY_MS);
      if (this.closed || !(await this.plugIn().catch(() => false))) continue;
      this.remarked.emit(`${this.name} is connected`);
      return;
    }
  }

  private async driveRunLine(): Promise<void> {
    const { readerRun } = this.settings;
    if (!this.channel || (readerRun !== "rts" && readerRun !== "dtr") || this.lacksRunLine) return;
    this.lacksRunLine = !(await this.channel.setReaderRun(this.readerRuns));
    if (this.lacksRunLine)
      this.remarked.emit(`${this.name} has no ${readerRun.toUpperCase()} line to run a reader with`);
  }

  private async sendQueue(): Promise<void> {
    if (this.sending) return;
    this.sending = true;
    for (let channel = this.channel; channel && this.queued > 0; channel = this.channel) {
      const early = this.freeAt - performance.now();
      if (early > 1) await sleep(early);
      else if (await this.mayNotSend(channel)) await sleep(BATCH_MS);
      else await this.sendBatch(channel).catch(() => this.unplug(channel));
    }
    this.sending = false;
  }

  private async mayNotSend(channel: Channel): Promise<boolean> {
    const before = this.heldOff;
    if (this.settings.flow === "rts-cts") this.heldOff = !(await channel.clearToSend());
    if (this.heldOff !== before) this.changed.emit();
    return this.heldOff;
  }

  private async sendBatch(channel: Channel): Promise<void> {
    const { eighthBit, returnDelay, echo } = this.settings;
    const pace = characterTime(this.settings);
    const now = performance.now();
    const startsAt = now - this.freeAt > LATENESS_MADE_UP_MS ? now : this.freeAt;
    const endsBatch = (code: number): boolean => code === BREAK || (returnDelay > 0 && (code & 0o177) === RETURN);
    const next = this.queue.slice(0, Math.ceil(BATCH_MS / pace));
    const codes = next.some(endsBatch) ? next.slice(0, 1) : next;
    const bytes = codes.map((code) =>
      code === BREAK ? 0 : eighthBit === "keep" ? code : withEighthBit(code & 0o177, eighthBit),
    );
    if (echo === "suppress") for (const code of bytes) this.echoes.push({ code, until: now + pace + ECHO_PATIENCE_MS });
    // Where the line cannot be held open, a character of all zeros is the nearest thing.
    if (codes[0] !== BREAK || !(await channel.sendBreak(BREAK_MS))) await channel.write(Uint8Array.from(bytes));
    this.freeAt = startsAt + pace * codes.length + (endsBatch(codes[0]) ? returnDelay : 0);
    this.queue.splice(0, codes.length);
    this.traffic.emit({ sent: true, codes: bytes });
    this.changed.emit();
  }

  private receive(bytes: Uint8Array): void {
    this.traffic.emit({ sent: false, codes: [...bytes] });
    const kept = bytes.filter((code) => !this.isEcho(code) && !this.isFlowControl(code));
    if (kept.length > 0) this.received.emit(kept);
  }

  private isEcho(code: number): boolean {
    while (this.echoes.length > 0 && this.echoes[0].until < performance.now()) this.echoes.shift();
    const isEcho = this.echoes[0]?.code === code;
    if (isEcho) this.echoes.shift();
    return isEcho;
  }

  private isFlowControl(code: number): boolean {
    const sevenBits = code & 0o177;
    if (this.settings.flow !== "x-on" || (sevenBits !== X_ON && sevenBits !== X_OFF)) return false;
    this.heldOff = sevenBits === X_OFF;
    this.changed.emit();
    return true;
  }
}
