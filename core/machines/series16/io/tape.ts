import type { HighSpeedPunch } from "../../../peripherals/high-speed-punch.ts";
import type { HighSpeedReader } from "../../../peripherals/high-speed-reader.ts";
import { bit } from "../instructions.ts";
import { type Controller, IF_NOT_INTERRUPTING, IF_READY } from "./controller.ts";

const ON = 0;
const OFF = 1;
const IF_POWER_ON = 1;

export class ReaderController implements Controller {
  readonly address = 0o01;
  readonly maskBit = bit(9);

  constructor(private readonly reader: HighSpeedReader) {}

  get requesting(): boolean {
    return this.reader.ready;
  }

  command(fn: number): void {
    if (fn === ON) this.reader.start();
    if (fn === OFF) this.reader.stop();
  }

  sense(fn: number, interrupting: boolean): boolean {
    return (fn & 7) === IF_READY ? this.reader.ready : (fn & 7) === IF_NOT_INTERRUPTING && !interrupting;
  }

  input(): number | undefined {
    return this.reader.ready ? this.reader.take() : undefined;
  }

  reset(): void {
    this.reader.reset();
  }
}

export class PunchController implements Controller {
  readonly address = 0o02;
  readonly maskBit = bit(10);

  constructor(private readonly punch: HighSpeedPunch) {}

  get requesting(): boolean {
    return this.punch.ready;
  }

  command(fn: number): void {
    if (fn === ON) this.punch.powerOn();
    if (fn === OFF) this.punch.powerOff();
  }

  sense(fn: number, interrupting: boolean): boolean {
    if ((fn & 7) === IF_POWER_ON) return this.punch.running;
    return (fn & 7) === IF_READY ? this.punch.ready : (fn & 7) === IF_NOT_INTERRUPTING && !interrupting;
  }

  output(_fn: number, word: number): boolean {
    if (!this.punch.ready) return false;
    this.punch.punch(word & 0o377);
    return true;
  }

  reset(): void {
    this.punch.reset();
  }
}
