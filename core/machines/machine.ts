import type { Line } from "../peripherals/line.ts";
import type { PowerSupply } from "../peripherals/power-supply.ts";
import type { Punch, Reader } from "../peripherals/tape.ts";
import type { Processor, Simulation } from "../sim/simulation.ts";

/** Which computer, with what fitted. */
export interface Configuration {
  readonly model: string;
  /** In units of 1024 words. */
  readonly memoryK: number;
  readonly options: readonly string[];
}

export interface RegisterDescription {
  readonly name: string;
  readonly bits: number;
}

/** All that the rest of the workstation knows about a kind of computer, as plain data. */
export interface MachineDescription {
  readonly model: string;
  readonly title: string;
  readonly radix: 8 | 16;
  readonly wordBits: number;
  readonly addressBits: number;
  readonly memorySizesK: readonly number[];
  readonly options: readonly { readonly name: string; readonly title: string }[];
  readonly registers: readonly RegisterDescription[];
  readonly programCounter: string;
  readonly senseSwitches: number;
  readonly buttons: readonly string[];
}

export interface Model {
  readonly description: MachineDescription;
  /** Fills in what was left open. What was chosen is known to be among the description's choices. */
  configure(chosen: Partial<Configuration>): Configuration;
  build(configuration: Configuration, simulation: Simulation, console: Line): Machine;
  /** The words that an operator keys in to load a tape from a reader, and where they go and start. */
  keyInLoader(device: "reader" | "asr-reader"): { readonly address: number; readonly words: readonly number[] };
  /** Where programs start, by custom. */
  readonly usualStart: number;
}

/** A computer with its controllers, as an operator works it. */
export interface Machine {
  readonly processor: Processor;
  readonly power: PowerSupply;
  readonly readers: Readonly<Record<string, Reader>>;
  readonly punches: Readonly<Record<string, Punch>>;
  /** The program does nothing now but watch the keyboard. */
  readonly awaitingKey: boolean;
  /** Why the processor stopped, if not by a halt instruction or the operator. */
  readonly trouble: string | undefined;
  /** The sense switches that are on, from 1. */
  sense: readonly number[];
  register(name: string): number;
  setRegister(name: string, value: number): void;
  examine(address: number): number;
  deposit(address: number, word: number): void;
  masterClear(): void;
  start(): void;
  stop(): void;
  press(button: string): void;
}
