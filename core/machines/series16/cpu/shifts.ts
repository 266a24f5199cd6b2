import { SIGN, WORD } from "../instructions.ts";
import type { Cpu } from "./state.ts";

// The shift group, 040000 to 041777. Four bits choose the kind, and every combination does something:
// arithmetic and rotate together give the four kinds that Honeywell left unnamed.
const LEFT = 0o1000;
const SHORT = 0o400;
const ROTATE = 0o200;
const ARITHMETIC = 0o100;

const MAGNITUDE = 0o077777;

/** Returns the places shifted: half a cycle each. */
export function shift(cpu: Cpu, word: number): number {
  const places = -word & 0o77;
  if ((word & (SHORT | ROTATE)) === SHORT && places > 0 && places <= 16) shiftAtOnce(cpu, word, places);
  else if ((word & LEFT) === 0) shiftRight(cpu, word, places);
  else shiftLeft(cpu, word, places);
  cpu.shiftCount = cpu.b & 0o77;
  return places;
}

/** The commonest kinds, within the width of A. The rest go a place at a time, as the hardware does. */
function shiftAtOnce(cpu: Cpu, word: number, places: number): void {
  const arithmetic = (word & ARITHMETIC) !== 0;
  const value = arithmetic ? (cpu.a << 16) >> 16 : cpu.a;
  if ((word & LEFT) === 0) {
    cpu.a = (value >> places) & WORD;
    cpu.c = (value >> (places - 1)) & 1;
  } else {
    const shifted = value << places;
    cpu.a = shifted & WORD;
    cpu.c = arithmetic ? Number(shifted !== (shifted << 16) >> 16) : (shifted >> 16) & 1;
  }
}

/** C gets the last bit shifted out. */
function shiftRight(cpu: Cpu, word: number, places: number): void {
  const keptSign = (word & ARITHMETIC) === 0 ? 0 : SIGN;
  const rotated = (word & ROTATE) === 0 ? 0 : SIGN;
  let { a, b } = cpu;
  let out = 0;
  for (let left = places; left > 0; left--) {
    if ((word & SHORT) !== 0) {
      out = a & 1;
    } else {
      out = b & 1;
      // A long arithmetic shift passes over the top bit of B.
      b = keptSign === 0 ? ((a & 1) << 15) | (b >> 1) : (b & SIGN) | ((a & 1) << 14) | ((b & MAGNITUDE) >> 1);
    }
    a = (a >> 1) | (a & keptSign) | ((out << 15) & rotated);
  }
  cpu.a = a;
  cpu.b = b;
  cpu.c = out;
}

/** C gets the last bit shifted out or, in an arithmetic shift, whether the sign ever changed. */
function shiftLeft(cpu: Cpu, word: number, places: number): void {
  const arithmetic = (word & ARITHMETIC) !== 0;
  const rotated = (word & ROTATE) === 0 ? 0 : 1;
  let { a, b } = cpu;
  let c = 0;
  for (let left = places; left > 0; left--) {
    const out = a >> 15;
    let intoA = out & rotated;
    if ((word & SHORT) === 0) {
      const moved = (b << 1) | intoA;
      intoA = (b >> (arithmetic ? 14 : 15)) & 1;
      b = arithmetic ? (b & SIGN) | (moved & MAGNITUDE) : moved & WORD;
    }
    a = ((a << 1) | intoA) & WORD;
    c = arithmetic ? c | (out ^ (a >> 15)) : out;
  }
  cpu.a = a;
  cpu.b = b;
  cpu.c = c;
}
