import * as z from "zod";
import type { Timer } from "../sim/scheduler.ts";
import type { Simulation } from "../sim/simulation.ts";
import { seconds } from "../sim/time.ts";
import { type Punch, PunchHead } from "./tape.ts";

const FRAME_TIME = seconds(1 / 110);
const MOTOR_START_TIME = seconds(5);

const punchState = z.object({ powered: z.boolean(), ready: z.boolean() });

/** A punch of 110 frames a second, whose motor the program switches. */
export class HighSpeedPunch implements Punch {
  readonly head: PunchHead;
  private readonly state: z.output<typeof punchState>;
  private readonly busy: Timer;

  constructor(private readonly simulation: Simulation) {
    this.head = new PunchHead(simulation.store, "punch.tape");
    this.state = simulation.store.declare("punch", punchState, { powered: false, ready: false });
    this.busy = simulation.scheduler.timer("punch.ready", () => {
      this.state.ready = true;
    });
  }

  get running(): boolean {
    return this.state.powered;
  }

  get ready(): boolean {
    return this.state.ready && !this.head.empty;
  }

  get starved(): boolean {
    return this.state.powered && this.head.empty;
  }

  powerOn(): void {
    if (this.state.powered) return;
    this.state.powered = true;
    this.state.ready = false;
    this.busy.start(this.simulation.deviceTime(MOTOR_START_TIME));
  }

  /** Ready outlasts the power: FORTRAN waits for it once more after switching off. */
  powerOff(): void {
    this.state.powered = false;
  }

  reset(): void {
    this.powerOff();
    this.state.ready = false;
    this.busy.cancel();
  }

  punch(code: number): void {
    this.head.punch(code);
    this.state.ready = false;
    this.busy.start(this.simulation.deviceTime(FRAME_TIME));
  }
}
