import type { Simulation } from "../../../sim/simulation.ts";
import { setKeys } from "../cpu/control.ts";
import type { Cpu, Options } from "../cpu/state.ts";
import { SECTOR, WORD } from "../instructions.ts";
import type { Controller } from "./controller.ts";

/** The top two bits of an I/O instruction. */
const enum Kind {
  OCP = 0,
  SKS = 1,
  INA = 2,
  OTA = 3,
}

/** An OTA to either of these addresses sets something in the processor, and never skips. */
const PROCESSOR = 0o20;
const PROCESSOR_EXTENSION = 0o24;

const SET_MASK = 0o00;
const SET_KEYS = 0o10;
const SET_BASE_SECTOR = 0o13;
const FIRST_LOCKOUT_WORD = 0o14;
/** In an INA: clear A before the data is ORed in. */
const CLEAR_A = 0o10;

/** Carries out I/O instructions. One for an absent device does nothing and does not skip. */
export class IoBus {
  private readonly byAddress: (Controller | undefined)[] = [];

  constructor(
    private readonly cpu: Cpu,
    private readonly simulation: Simulation,
    private readonly options: Options,
    private readonly controllers: readonly Controller[],
  ) {
    for (const controller of controllers) this.byAddress[controller.address] = controller;
  }

  get interrupting(): boolean {
    for (const controller of this.controllers) if (this.interrupts(controller)) return true;
    return false;
  }

  noteInterruptTaken(): void {
    for (const controller of this.controllers) if (this.interrupts(controller)) controller.interruptTaken?.();
  }

  reset(): void {
    for (const controller of this.controllers) controller.reset();
  }

  /** Returns whether the instruction skips. */
  execute(word: number): boolean {
    const { cpu } = this;
    const kind: Kind = word >> 14;
    const fn = (word >> 6) & 0o17;
    const address = word & 0o77;
    const controller = this.byAddress[address];
    if (cpu.restricted) cpu.violation = "due";

    if (kind === Kind.OTA && (address === PROCESSOR || address === PROCESSOR_EXTENSION)) {
      if (address === PROCESSOR && !cpu.restricted) this.setInProcessor(fn);
      return false;
    }
    if (!controller) return false;
    // In restricted mode every I/O instruction acts as the SKS with the same code.
    if (kind === Kind.SKS || cpu.restricted) {
      const skips = controller.sense(fn, this.interrupts(controller));
      if (skips && kind === Kind.INA) cpu.a = WORD;
      return skips;
    }
    if (kind === Kind.OCP) {
      controller.command(fn);
      this.simulation.disturb();
      return false;
    }
    const transferred = kind === Kind.INA ? this.input(controller, fn) : (controller.output?.(fn, cpu.a) ?? false);
    if (transferred) this.simulation.disturb();
    return transferred;
  }

  private interrupts(controller: Controller): boolean {
    return (this.cpu.interruptMask & controller.maskBit) !== 0 && controller.requesting;
  }

  private input(controller: Controller, fn: number): boolean {
    const data = controller.input?.(fn & ~CLEAR_A);
    if (data !== undefined) this.cpu.a = fn & CLEAR_A ? data : this.cpu.a | data;
    return data !== undefined;
  }

  private setInProcessor(fn: number): void {
    const { cpu, options } = this;
    this.simulation.disturb();
    if (fn === SET_MASK) {
      cpu.interruptMask = cpu.a;
      for (const controller of this.controllers) controller.maskChanged?.();
    } else if (fn === SET_KEYS) {
      setKeys(cpu, options);
    } else if (options.lockout && fn === SET_BASE_SECTOR) {
      cpu.baseSector = cpu.a & SECTOR;
    } else if (options.lockout && fn >= FIRST_LOCKOUT_WORD) {
      cpu.unlocked[fn - FIRST_LOCKOUT_WORD] = cpu.a;
    }
  }
}
