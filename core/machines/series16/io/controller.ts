/** A device's interface on the I/O bus. `fn` is the instruction's function code, 0 to 17. */
export interface Controller {
  readonly address: number;
  /** Its bit in the interrupt mask. */
  readonly maskBit: number;
  /** It would interrupt if its mask bit were set. */
  readonly requesting: boolean;
  /** OCP */
  command(fn: number): void;
  /** SKS: whether to skip. `interrupting` is its request, after the mask. */
  sense(fn: number, interrupting: boolean): boolean;
  /** INA: the data, or undefined if it is not ready. */
  input?(fn: number): number | undefined;
  /** OTA: whether it took the word. */
  output?(fn: number, word: number): boolean;
  maskChanged?(): void;
  interruptTaken?(): void;
  /** Master clear. */
  reset(): void;
}

// SKS functions that the standard devices share.
export const IF_READY = 0;
export const IF_NOT_INTERRUPTING = 4;
