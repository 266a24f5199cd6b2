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
/** A far end that takes nothing for this long is not waited for at the end. */
const STALL_MS = 1000;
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

  /** Resolves once all has been sent, or after a spell in which none could be. */
  async finish(): Promise<void> {
    const patience = STALL_MS + characterTime(this.settings) + this.settings.returnDelay;
    const began = performance.now();
    while (this.queued > 0 && this.plugged && performance.now() - Math.max(began, this.freeAt) < patience)
      await sleep(BATCH_MS);
    if (this.queued === 0) await sleep(Math.max(0, this.freeAt - performance.now()));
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
    this.remarked.emit(`${this.name} has gone. What is queued for it is kept until it is back`);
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

  /** BREAK goes alone, and so does a RETURN that is to be rested after. */
  private nextBatch(): { codes: number[]; rest: number } {
    const { returnDelay } = this.settings;
    const restAfter = (code: number): number => ((code & 0o177) === RETURN ? returnDelay : 0);
    const next = this.queue.slice(0, Math.ceil(BATCH_MS / characterTime(this.settings)));
    const codes = next.some((code) => code === BREAK || restAfter(code) > 0) ? next.slice(0, 1) : next;
    return { codes, rest: restAfter(codes[0]) };
  }

  /** Where the line cannot be held open, a character of all zeros is the nearest thing to BREAK. */
  private byteFor(code: number): number {
    const { eighthBit } = this.settings;
    if (code === BREAK) return 0;
    return eighthBit === "keep" ? code : withEighthBit(code & 0o177, eighthBit);
  }

  private async sendBatch(channel: Channel): Promise<void> {
    const { codes, rest } = this.nextBatch();
    const bytes = codes.map((code) => this.byteFor(code));
    const now = performance.now();
    const startsAt = now - this.freeAt > LATENESS_MADE_UP_MS ? now : this.freeAt;
    const endsAt = startsAt + characterTime(this.settings) * codes.length;
    if (this.settings.echo === "suppress")
      this.echoes.push(...bytes.map((code) => ({ code, until: endsAt + ECHO_PATIENCE_MS })));
    const broke = codes[0] === BREAK && (await channel.sendBreak(BREAK_MS));
    if (!broke) await channel.write(Uint8Array.from(bytes));
    this.freeAt = endsAt + rest;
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
