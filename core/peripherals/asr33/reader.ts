import * as z from "zod";
import type { Timer } from "../../sim/scheduler.ts";
import { upTo } from "../../sim/schema.ts";
import type { Simulation } from "../../sim/simulation.ts";
import { milliseconds } from "../../sim/time.ts";
import { type Reader, ReadHead, type Tape } from "../tape.ts";
import { RUB_OUT } from "./codes.ts";

/** Loaders send X-ON, wait for the line to clear, and only then listen. An instant start would outrun them. */
const START_DELAY = milliseconds(20);
const OVERRUN_FRAMES = 2;

const readerState = z.object({
  running: z.boolean(),
  /** Frames still to go after an X-OFF, or 0. */
  overrun: upTo(OVERRUN_FRAMES),
  /** A tape put into a reader that is already running waits until the program listens. */
  holding: z.boolean(),
});

/** The teletype's own tape reader. */
export class TeletypeReader implements Reader {
  readonly head: ReadHead;
  private readonly state: z.output<typeof readerState>;
  private readonly startUp: Timer;

  /** `offer` tells the teletype that there may be a frame to send. */
  constructor(
    private readonly simulation: Simulation,
    private readonly offer: () => void,
  ) {
    const { store, scheduler } = simulation;
    this.head = new ReadHead(store, "teletype.reader.tape");
    this.state = store.declare("teletype.reader", readerState, { running: false, overrun: 0, holding: false });
    this.startUp = scheduler.timer("teletype.reader.start", offer);
  }

  get running(): boolean {
    return this.state.running;
  }

  get starved(): boolean {
    return this.state.running && this.head.empty;
  }

  /** It has the line, and the keyboard must wait. */
  get reading(): boolean {
    return this.state.running && !this.head.empty;
  }

  hasFrame(computerListens: boolean): boolean {
    return this.reading && !this.startUp.pending && (computerListens || !this.state.holding);
  }

  mount(tape: Tape | null, position: number): void {
    this.head.mount(tape, position);
    if (this.state.overrun > 0) this.stop();
    this.state.holding = this.state.running;
    this.offer();
  }

  start(): void {
    if (!this.state.running) this.startUp.start(this.simulation.deviceTime(START_DELAY));
    this.state.running = true;
    this.state.overrun = 0;
  }

  stop(): void {
    Object.assign(this.state, { running: false, overrun: 0, holding: false });
  }

  /** X-OFF takes hold late: after the next frame if that is RUB OUT, otherwise after two. */
  stopAfterOverrun(): void {
    if (this.head.empty) this.stop();
    else if (this.state.running && this.state.overrun === 0) this.state.overrun = OVERRUN_FRAMES;
  }

  read(): number {
    const { state } = this;
    const frame = this.head.read();
    state.holding = false;
    if (state.overrun > 0) {
      state.overrun--;
      if (state.overrun === 0 || (frame & 0o177) === RUB_OUT || this.head.empty) this.stop();
    }
    return frame;
  }
}
