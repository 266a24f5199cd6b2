import {
  HALF_CYCLES,
  INDEXED,
  INDIRECT,
  Opcode,
  SECTOR,
  SIGN,
  signed,
  THIS_SECTOR,
  WITHIN_SECTOR,
  WORD,
} from "../instructions.ts";
import { operateOnA } from "./accumulator.ts";
import { divide, multiply, operateOnPair } from "./arithmetic.ts";
import { IAB, interchange } from "./control.ts";
import { type MemoryAccess, NO_ADDRESS } from "./memory.ts";
import { shift } from "./shifts.ts";
import type { Cpu } from "./state.ts";

const FIRST_SHIFT = 0o040000;
const FIRST_SKIP = 0o100000;
const FIRST_ACCUMULATOR = 0o140000;

/** A skip happens if every condition that it selects holds; bit 7 reverses that. */
function skips(cpu: Cpu, word: number): number {
  const { a } = cpu;
  const broken = ((a >> 7) & 0o400) | ((a & 1) << 6) | (a === 0 ? 0 : 0o040) | cpu.sense | cpu.c;
  return ((word & broken) === 0 ? 1 : 0) ^ ((word >> 9) & 1);
}

/**
 * The hot loop. It executes the instructions that touch only registers and memory, until it has used `budget`
 * half cycles or meets one of the others, which it leaves at P. Returns the half cycles used.
 */
export function interpret(cpu: Cpu, access: MemoryAccess, hasArithmetic: boolean, budget: number): number {
  const { memory, double } = cpu;
  const { mask, bank, base } = access;
  let p = cpu.p;
  let used = 0;
  while (used < budget) {
    const word = memory[p];
    const opcode: Opcode = (word >> 10) & 0o17;
    let next = p + 1;

    if (opcode === Opcode.Generic) {
      if (word >= FIRST_ACCUMULATOR) used += operateOnA(cpu, word);
      else if (word >= FIRST_SKIP) next += skips(cpu, word);
      else if (word >= FIRST_SHIFT) used += shift(cpu, word);
      else if (word === IAB) interchange(cpu);
      else break;
    } else {
      if (opcode === Opcode.InputOutput) break;
      let address = ((word & THIS_SECTOR) === 0 ? base : p & SECTOR) | (word & WITHIN_SECTOR);
      if (word >= INDEXED) {
        const indexed = (word & INDEXED) !== 0 && opcode !== Opcode.Index;
        if (word >= INDIRECT) {
          address = access.follow(address, indexed);
          if (address === NO_ADDRESS) {
            cpu.running = false;
            cpu.endlessChain = true;
            break;
          }
          used += 2 * access.levels;
        } else if (indexed) {
          address = ((address + cpu.x) & mask) | bank;
        }
      }

      switch (opcode) {
        case Opcode.JMP:
          next = address;
          break;
        case Opcode.LDA:
          if (double) used += operateOnPair(cpu, access, opcode, address);
          else cpu.a = memory[address];
          break;
        case Opcode.ANA:
          cpu.a &= memory[address];
          break;
        case Opcode.STA:
          if (double) used += operateOnPair(cpu, access, opcode, address);
          else access.store(address, cpu.a);
          break;
        case Opcode.ERA:
          cpu.a ^= memory[address];
          break;
        case Opcode.ADD:
          if (double) used += operateOnPair(cpu, access, opcode, address);
          else setSum(cpu, signed(cpu.a) + signed(memory[address]));
          break;
        case Opcode.SUB:
          if (double) used += operateOnPair(cpu, access, opcode, address);
          else setSum(cpu, signed(cpu.a) - signed(memory[address]));
          break;
        case Opcode.JST:
          access.store(address, (memory[address] & ~mask) | (next & mask));
          next = address + 1;
          break;
        case Opcode.CAS: {
          const difference = (cpu.a ^ SIGN) - (memory[address] ^ SIGN);
          if (difference <= 0) next += difference === 0 ? 1 : 2;
          break;
        }
        case Opcode.IRS: {
          const incremented = (memory[address] + 1) & WORD;
          access.store(address, incremented);
          if (incremented === 0) next++;
          break;
        }
        case Opcode.IMA: {
          const fetched = memory[address];
          access.store(address, cpu.a);
          cpu.a = fetched;
          break;
        }
        case Opcode.Index:
          if ((word & INDEXED) === 0) access.store(address, cpu.x);
          else access.store(base, memory[address]);
          break;
        case Opcode.MPY:
          if (hasArithmetic) multiply(cpu, memory[address]);
          break;
        case Opcode.DIV:
          if (hasArithmetic) used += divide(cpu, memory[address]);
          break;
      }
    }
    used += HALF_CYCLES[word >> 10];
    p = (next & mask) | bank;
  }
  cpu.p = p;
  return used;
}

/** C is overflow, not carry. */
function setSum(cpu: Cpu, sum: number): void {
  cpu.a = sum & WORD;
  cpu.c = ((sum >> 16) ^ (sum >> 15)) & 1;
}
