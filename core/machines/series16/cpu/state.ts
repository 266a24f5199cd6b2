import * as z from "zod";
import { count, upTo, word16, words16 } from "../../../sim/schema.ts";

export const ADDRESS_SPACE = 0o100000;

export const cpuState = z.object({
  /** Always 32K. Words beyond the memory fitted stay zero. */
  memory: words16(ADDRESS_SPACE),
  a: word16,
  b: word16,
  x: word16,
  p: upTo(ADDRESS_SPACE - 1),
  /** Overflow, or the last bit shifted out. */
  c: upTo(1),
  /** The low six bits of the E register. NRM leaves its count there; shifts and the like pass B through it. */
  shiftCount: upTo(0o77),
  /** The sense switches that are on, each at its place in a skip instruction. */
  sense: upTo(0o36),
  running: z.boolean(),
  /** It is to stop after one instruction. */
  stepping: z.boolean(),
  /** It was stopped in an indirect chain that has no end. */
  endlessChain: z.boolean(),
  /** Half cycles that the real-time clock has taken from the next instruction. */
  stolen: count,

  double: z.boolean(),
  extended: z.boolean(),
  /** DXA takes effect at the next JMP. */
  leavingExtended: z.boolean(),
  /** The addressing mode before the last interrupt. */
  wasExtended: z.boolean(),

  interruptsEnabled: z.boolean(),
  /** ENB lets one more instruction run before any interrupt. */
  justEnabled: z.boolean(),
  interruptMask: word16,
  startButton: z.boolean(),
  powerFailing: z.boolean(),

  restricted: z.boolean(),
  /** A lockout violation traps after the instruction that caused it, or after the next. */
  violation: z.enum(["none", "delayed", "due"]),
  /** The address of the sector that stands in for sector 0: the J register. */
  baseSector: upTo(0o77000).multipleOf(0o1000),
  /** A bit for each sector, from the top of the first word. A one allows stores in restricted mode. */
  unlocked: z.array(word16).length(4),
});

export type Cpu = z.output<typeof cpuState>;

export interface Options {
  readonly arithmetic: boolean;
  readonly extended: boolean;
  readonly lockout: boolean;
}

/** What master clear leaves: everything but memory and the sense switches. */
export function clearedRegisters(): Omit<Cpu, "memory" | "sense"> {
  return {
    a: 0,
    b: 0,
    x: 0,
    p: 0,
    c: 0,
    shiftCount: 0,
    running: false,
    stepping: false,
    endlessChain: false,
    stolen: 0,
    double: false,
    extended: false,
    leavingExtended: false,
    wasExtended: false,
    interruptsEnabled: false,
    justEnabled: false,
    interruptMask: 0,
    startButton: false,
    powerFailing: false,
    restricted: false,
    violation: "none",
    baseSector: 0,
    unlocked: [0, 0, 0, 0],
  };
}
