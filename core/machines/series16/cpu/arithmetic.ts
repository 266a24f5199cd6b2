import { Opcode, SIGN, signed, WORD } from "../instructions.ts";
import type { MemoryAccess } from "./memory.ts";
import type { Cpu } from "./state.ts";

// The high-speed arithmetic option, DDP-516-11. A double value is A followed by the low 15 bits of B.
// Functions that return a number return the half cycles that they add to the instruction's least time.

const MAGNITUDE = 0o077777;
const MOST_NORMALIZING_SHIFTS = 32;

const joined = (high: number, low: number): number => (signed(high) << 15) | (low & MAGNITUDE);

const sameSign = (one: number, other: number): boolean => (one ^ other) >= 0;

function setDouble(cpu: Cpu, value: number): void {
  cpu.a = (value >> 15) & WORD;
  cpu.b = value & MAGNITUDE;
}

/** The memory-reference instructions that the option adds or changes. */
export function operateOnDouble(cpu: Cpu, access: MemoryAccess, opcode: Opcode, address: number): number {
  if (opcode === Opcode.MPY) return multiply(cpu, cpu.memory[address]);
  return opcode === Opcode.DIV ? divide(cpu, cpu.memory[address]) : operateOnPair(cpu, access, opcode, address);
}

function multiply(cpu: Cpu, operand: number): number {
  setDouble(cpu, signed(cpu.a) * signed(operand));
  cpu.shiftCount = cpu.b & 0o77;
  return 0;
}

function divide(cpu: Cpu, operand: number): number {
  const divisor = signed(operand);
  const high = signed(cpu.a);
  const step = high < 0 ? Math.abs(divisor) : -Math.abs(divisor);
  // The first trial step must change the sign, or the quotient cannot fit.
  const extra = sameSign(high + step, high) ? abandonDivision(cpu, divisor, step) : finishDivision(cpu, divisor);
  cpu.shiftCount = cpu.b & 0o77;
  return extra;
}

function finishDivision(cpu: Cpu, divisor: number): number {
  const dividend = joined(cpu.a, cpu.b);
  const quotient = (dividend / divisor) | 0;
  const remainder = dividend - quotient * divisor;
  cpu.a = quotient & WORD;
  cpu.b = remainder & WORD;
  cpu.c = quotient === signed(cpu.a) ? 0 : 1;
  // A negative remainder is tested by one more step, which then has to be undone.
  return remainder < 0 ? quotient & 1 : 0;
}

/** The shifts are skipped, but not the closing steps: they correct and exchange whatever the registers hold. */
function abandonDivision(cpu: Cpu, divisor: number, step: number): number {
  const trial = signed(cpu.a) + step;
  const undone = trial < 0 && trial + step > 0;
  const remainder = trial < 0 && !undone ? trial + step : trial;
  cpu.a = (cpu.b + (sameSign(remainder, divisor) ? 0 : 1)) & WORD;
  cpu.b = remainder & WORD;
  cpu.c = 1;
  return undone ? 1 : 0;
}

export function normalize(cpu: Cpu): number {
  let shifts = 0;
  while (shifts < MOST_NORMALIZING_SHIFTS && ((cpu.a ^ (cpu.a << 1)) & SIGN) === 0) {
    cpu.a = ((cpu.a << 1) | ((cpu.b >> 14) & 1)) & WORD;
    cpu.b = (cpu.b & SIGN) | ((cpu.b << 1) & MAGNITUDE);
    shifts++;
  }
  cpu.shiftCount = shifts % MOST_NORMALIZING_SHIFTS;
  return shifts;
}

/** LDA, STA, ADD and SUB in double-precision mode, on an even and odd pair of words. */
function operateOnPair(cpu: Cpu, access: MemoryAccess, opcode: Opcode, address: number): number {
  const high = cpu.memory[address & ~1];
  const low = cpu.memory[address | 1];
  cpu.shiftCount = cpu.a & 0o77;
  if (opcode === Opcode.LDA) {
    cpu.a = high;
    cpu.b = low;
  } else if (opcode === Opcode.STA) {
    // At an odd address, B lands on top of A.
    access.store(address, cpu.a);
    access.store(address | 1, cpu.b);
  } else {
    const result = joined(cpu.a, cpu.b) + (opcode === Opcode.ADD ? joined(high, low) : -joined(high, low));
    setDouble(cpu, result);
    cpu.c = result === joined(cpu.a, cpu.b) ? 0 : 1;
  }
  return 2;
}
