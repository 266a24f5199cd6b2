import type { Cpu } from "./state.ts";

/** Remembers all that instructions can change, short of memory and devices, to tell when it comes round again. */
export class RegisterMark {
  private a = 0;
  private b = 0;
  private x = 0;
  private p = 0;
  private flags = 0;

  set(cpu: Cpu): void {
    this.a = cpu.a;
    this.b = cpu.b;
    this.x = cpu.x;
    this.p = cpu.p;
    this.flags = flagsOf(cpu);
  }

  matches(cpu: Cpu): boolean {
    return cpu.p === this.p && cpu.a === this.a && cpu.b === this.b && cpu.x === this.x && flagsOf(cpu) === this.flags;
  }
}

function flagsOf(cpu: Cpu): number {
  return (
    cpu.shiftCount |
    (cpu.c << 6) |
    (Number(cpu.double) << 7) |
    (Number(cpu.extended) << 8) |
    (Number(cpu.leavingExtended) << 9) |
    (Number(cpu.wasExtended) << 10) |
    (Number(cpu.interruptsEnabled) << 11) |
    (Number(cpu.justEnabled) << 12) |
    (Number(cpu.startButton) << 13) |
    (Number(cpu.powerFailing) << 14) |
    (Number(cpu.restricted) << 15) |
    (Number(cpu.violation === "delayed") << 16) |
    (Number(cpu.violation === "due") << 17) |
    (Number(cpu.stolen !== 0) << 18)
  );
}
