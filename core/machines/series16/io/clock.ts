import * as z from "zod";
import type { Timer } from "../../../sim/scheduler.ts";
import type { Simulation } from "../../../sim/simulation.ts";
import { seconds, ticks } from "../../../sim/time.ts";
import { bit } from "../instructions.ts";
import type { Controller } from "./controller.ts";

const COUNTER = 0o61;
const MAINS_PERIOD = seconds(1) / 60;

const START = 0;
const STOP = 2;
const IF_NOT_INTERRUPTING = 0;

const clockState = z.object({ running: z.boolean(), request: z.boolean() });

/** What the clock needs of the processor. */
export interface Counting {
  readonly running: boolean;
  incrementByBreak(address: number): number;
}

/** The real-time clock: it adds one to location 61 in each cycle of the mains, and interrupts when that reaches zero. */
export class ClockController implements Controller {
  readonly address = 0o20;
  readonly maskBit = bit(16);
  private readonly state: z.output<typeof clockState>;
  private readonly pulse: Timer;

  constructor(
    private readonly simulation: Simulation,
    private readonly processor: () => Counting,
  ) {
    this.state = simulation.store.declare("clock", clockState, { running: false, request: false });
    this.pulse = simulation.scheduler.timer("clock.pulse", () => this.count());
  }

  get requesting(): boolean {
    return this.state.request;
  }

  command(fn: number): void {
    if (fn !== START && fn !== STOP) return;
    this.state.request = false;
    this.state.running = fn === START;
    this.resume();
  }

  sense(fn: number, interrupting: boolean): boolean {
    return fn === IF_NOT_INTERRUPTING && !interrupting;
  }

  reset(): void {
    this.command(STOP);
  }

  /** Waits for the next pulse. A halted processor grants no cycles, so this is needed again at each start. */
  resume(): void {
    if (!this.state.running) {
      this.pulse.cancel();
    } else if (!this.pulse.pending) {
      const { now } = this.simulation.scheduler;
      const nextPulse = Math.round((Math.floor((now + 1) / MAINS_PERIOD) + 1) * MAINS_PERIOD);
      this.pulse.start(ticks(nextPulse - now));
    }
  }

  private count(): void {
    if (!this.processor().running) return;
    if (this.processor().incrementByBreak(COUNTER) === 0) this.state.request = true;
    this.resume();
  }
}
