import * as z from "zod";
import type { Timer } from "../sim/scheduler.ts";
import type { Simulation } from "../sim/simulation.ts";
import { seconds } from "../sim/time.ts";
import { type Reader, ReadHead, type Tape } from "./tape.ts";

const FRAME_TIME = seconds(1 / 300);

const readerState = z.object({ moving: z.boolean(), ready: z.boolean() });

/**
 * A photoelectric reader, 300 frames a second. A frame stays under the head until it is taken,
 * so none is lost or repeated however a program starts and stops the tape.
 */
export class HighSpeedReader implements Reader {
  readonly head: ReadHead;
  private readonly state: z.output<typeof readerState>;
  private readonly step: Timer;

  constructor(private readonly simulation: Simulation) {
    this.head = new ReadHead(simulation.store, "reader.tape");
    this.state = simulation.store.declare("reader", readerState, { moving: false, ready: false });
    this.step = simulation.scheduler.timer("reader.step", () => this.frameArrives());
  }

  get ready(): boolean {
    return this.state.ready;
  }

  get running(): boolean {
    return this.state.moving;
  }

  get starved(): boolean {
    return this.state.moving && this.head.empty;
  }

  mount(tape: Tape | null, position: number): void {
    this.head.mount(tape, position);
    this.state.ready = false;
    this.step.cancel();
    this.keepMoving();
  }

  start(): void {
    this.state.moving = true;
    this.keepMoving();
  }

  stop(): void {
    this.state.moving = false;
    this.step.cancel();
  }

  reset(): void {
    this.stop();
    this.state.ready = false;
  }

  take(): number {
    const frame = this.head.read();
    this.state.ready = false;
    this.keepMoving();
    return frame;
  }

  private keepMoving(): void {
    if (this.state.moving && !this.head.empty && !this.step.pending) {
      this.step.start(this.simulation.deviceTime(FRAME_TIME));
    }
  }

  private frameArrives(): void {
    if (this.state.ready || this.head.empty) return;
    this.state.ready = true;
    this.keepMoving();
  }
}
