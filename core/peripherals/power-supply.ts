import * as z from "zod";
import type { Timer } from "../sim/scheduler.ts";
import type { Simulation } from "../sim/simulation.ts";
import type { Ticks } from "../sim/time.ts";

/** What a supply feeds. The three calls always come in this order. */
export interface Load {
  mainsLost(): void;
  powerDown(): void;
  powerUp(): void;
}

const supplyState = z.object({ mains: z.boolean(), switchedOn: z.boolean().default(true), on: z.boolean() });

/** A supply whose capacitors carry the machine for `holdUp` after the mains fail. */
export class PowerSupply {
  private readonly state: z.output<typeof supplyState>;
  private readonly discharge: Timer;

  constructor(
    simulation: Simulation,
    private readonly holdUp: Ticks,
    private readonly load: Load,
  ) {
    this.state = simulation.store.declare("power", supplyState, { mains: true, switchedOn: true, on: true });
    this.discharge = simulation.scheduler.timer("power.down", () => this.collapse());
  }

  get mains(): boolean {
    return this.state.mains;
  }

  get switchedOn(): boolean {
    return this.state.switchedOn;
  }

  /** It is plugged in and switched on. */
  get fed(): boolean {
    return this.state.mains && this.state.switchedOn;
  }

  get on(): boolean {
    return this.state.on;
  }

  setMains(present: boolean): void {
    this.state.mains = present;
    this.follow();
  }

  /** To the machine, the switch is the same as the plug. */
  setSwitch(on: boolean): void {
    this.state.switchedOn = on;
    this.follow();
  }

  /** A shutdown that has begun goes on to its end, even if the mains return meanwhile. */
  private follow(): void {
    if (this.discharge.pending || this.fed === this.state.on) return;
    if (this.fed) {
      this.state.on = true;
      this.load.powerUp();
    } else {
      this.discharge.start(this.holdUp);
      this.load.mainsLost();
    }
  }

  private collapse(): void {
    this.state.on = false;
    this.load.powerDown();
    this.follow();
  }
}
