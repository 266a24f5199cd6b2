import { bit, SIGN, WORD } from "../instructions.ts";
import type { Cpu } from "./state.ts";

// Generic group A, 140000 to 141777. CRA, TCA, ICA and the rest are a few settings of one data path, in which each
// bit of the word opens a gate. The gates are worked out once for each word; executing is then plain masking.

interface Gates {
  /** The adder forms D = (A & useA) + addend + carry. With its carries jammed, it forms D = (A & useA) ^ flip. */
  readonly useA: number;
  readonly addend: number;
  readonly flip: number;
  /** The carry in is `carryAlways | (C & carryFromC)`. */
  readonly carryAlways: number;
  readonly carryFromC: number;
  readonly jammed: boolean;
  /** D goes round the adder once more, which takes half a cycle. */
  readonly twice: boolean;
  /** A becomes (A & keep) | (D & straight) | (D with its bytes exchanged & crossed). */
  readonly keep: number;
  readonly straight: number;
  readonly crossed: number;
  /** C becomes (C & keepC) | (overflow & overflowToC) | (D's sign & signToC) | setC. */
  readonly keepC: number;
  readonly overflowToC: number;
  readonly signToC: number;
  readonly setC: number;
}

const HIGH_BYTE = 0o177400;
const LOW_BYTE = 0o000377;

function gatesOf(word: number): Gates {
  const m = (number: number): boolean => (word & bit(number)) !== 0;
  const when = (condition: boolean, mask = 1): number => (condition ? mask : 0);
  const passA = m(9) || m(11);
  const jammed = m(12) || m(16);
  const whole = m(15) || m(16);
  const overflowToC = m(9) && !m(11);
  return {
    useA: when(passA || jammed, WORD),
    addend: when(!passA && !jammed, WORD),
    flip: when(!passA && jammed, WORD),
    carryAlways: when(m(15) && !m(13)),
    carryFromC: when(m(15)),
    jammed,
    twice: m(8) && m(15),
    keep: m(11) || whole ? 0 : WORD ^ when(m(10) || m(14), SIGN),
    straight:
      when(whole, WORD) |
      when(m(11) && m(14), HIGH_BYTE) |
      when(m(11) && m(13), LOW_BYTE) |
      when(m(14) || (m(8) && m(10)), SIGN),
    crossed: when(m(9) && m(11), HIGH_BYTE) | when(m(10) && m(11), LOW_BYTE),
    keepC: when(!overflowToC),
    overflowToC: when(overflowToC),
    signToC: when(m(10) && m(12)),
    setC: when(m(8) && m(9)),
  };
}

const GATES: readonly Gates[] = Array.from({ length: 0o2000 }, (_, word) => gatesOf(word));

/** Returns the extra half cycles taken. */
export function operateOnA(cpu: Cpu, word: number): number {
  const gates = GATES[word & 0o1777];
  const { a, c } = cpu;
  const carry = gates.carryAlways | (c & gates.carryFromC);
  let before = a;
  let d = (((a & gates.useA) ^ gates.flip) + gates.addend + (gates.jammed ? 0 : carry)) & WORD;
  if (gates.twice) {
    before = d;
    d = (d + carry) & WORD;
  }
  // Whenever overflow reaches C, the last addition was of the carry alone.
  const overflow = (~before & d) >> 15;
  const exchanged = (d << 8) | (d >> 8);
  cpu.a = ((gates.twice ? before : a) & gates.keep) | (d & gates.straight) | (exchanged & gates.crossed);
  cpu.c = (c & gates.keepC) | (overflow & gates.overflowToC) | ((d >> 15) & gates.signToC) | gates.setC;
  return gates.twice ? 1 : 0;
}
