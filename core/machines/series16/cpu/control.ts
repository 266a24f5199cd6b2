import { bit } from "../instructions.ts";
import { normalize } from "./arithmetic.ts";
import type { Cpu, Options } from "./state.ts";

// Generic group B, 000000 to 001777. Each bit asks for one step, so unnamed words combine the named ones.
const INHIBIT = bit(7);
const ENABLE = bit(8);
const INTERCHANGE = bit(9);
const NORMALIZE = bit(10);
const READ_KEYS = bit(11);
const ADDRESSING = bit(13);
const PRECISION = bit(14);
/** Chooses DBL over SGL, EXA over DXA, and INK over SCA. */
const SECOND_CHOICE = bit(15);
const CONTINUE = bit(16);

// The keys, as INK reads and OTK writes them.
const C_KEY = bit(1);
const DOUBLE_KEY = bit(2);
const EXTENDED_KEY = bit(3);

export const IAB = INTERCHANGE | CONTINUE;

export function interchange(cpu: Cpu): void {
  const { a, b } = cpu;
  cpu.a = b;
  cpu.b = a;
  cpu.shiftCount = b & 0o77;
}

/** Returns the extra half cycles taken. */
export function control(cpu: Cpu, options: Options, word: number): number {
  if ((word & CONTINUE) === 0) {
    if (cpu.restricted) violateLater(cpu);
    else cpu.running = false;
    return 1;
  }
  const second = (word & SECOND_CHOICE) !== 0;
  const { shiftCount } = cpu;
  if (word & PRECISION) cpu.double = second && options.arithmetic;
  if (word & ADDRESSING) chooseAddressing(cpu, options, second);
  if (word & INTERCHANGE) interchange(cpu);
  if (word & READ_KEYS && (second || options.arithmetic)) cpu.a = (second ? modeKeys(cpu) : 0) | shiftCount;
  if (word & (ENABLE | INHIBIT)) switchInterrupts(cpu, options, word);
  return word & NORMALIZE && options.arithmetic ? normalize(cpu) : 0;
}

export function setKeys(cpu: Cpu, options: Options): void {
  cpu.c = cpu.a & C_KEY ? 1 : 0;
  cpu.double = (cpu.a & DOUBLE_KEY) !== 0 && options.arithmetic;
  chooseAddressing(cpu, options, (cpu.a & EXTENDED_KEY) !== 0);
  // INK reads six bits of the count, but only five are wired back.
  cpu.shiftCount = cpu.a & 0o37;
}

export function violateLater(cpu: Cpu): void {
  if (cpu.violation === "none") cpu.violation = "delayed";
}

function modeKeys(cpu: Cpu): number {
  return (cpu.c ? C_KEY : 0) | (cpu.double ? DOUBLE_KEY : 0) | (cpu.wasExtended ? EXTENDED_KEY : 0);
}

function chooseAddressing(cpu: Cpu, options: Options, extended: boolean): void {
  if (!options.extended) return;
  cpu.leavingExtended = !extended;
  if (extended) cpu.extended = true;
}

/** ENB and INH together are ERM, which enters restricted mode. */
function switchInterrupts(cpu: Cpu, options: Options, word: number): void {
  const entersRestricted = (word & INHIBIT) !== 0 && (word & ENABLE) !== 0 && options.lockout;
  const enables = entersRestricted || (word & INHIBIT) === 0;
  if (entersRestricted) cpu.restricted = true;
  else if (!enables && cpu.restricted) violateLater(cpu);
  cpu.justEnabled = enables && !cpu.interruptsEnabled;
  cpu.interruptsEnabled = enables;
}
