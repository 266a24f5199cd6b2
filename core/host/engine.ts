import { Pacer, type WallClock } from "../sim/pacer.ts";
import { Signal } from "../sim/signal.ts";
import type { Input } from "../workstation/installation.ts";
import type { Procedure } from "../workstation/procedure.ts";
import { Workstation } from "../workstation/workstation.ts";

const NODE_CLOCK: WallClock = {
  now: () => performance.now(),
  after(delay, action) {
    if (delay === 0) {
      const immediate = setImmediate(action);
      return () => clearImmediate(immediate);
    }
    const timeout = setTimeout(action, delay);
    return () => clearTimeout(timeout);
  },
};

/** A workstation that runs by itself on Node's event loop. */
export class Engine {
  readonly workstation = new Workstation();
  /** The machine has run for a few milliseconds: time to show what it did. */
  readonly turned = new Signal();
  private readonly pacer = new Pacer(this.workstation, NODE_CLOCK, () => this.turned.emit());

  operate(input: Input): void {
    this.workstation.operate(input);
    this.wake();
  }

  perform<Result>(procedure: Procedure<Result>): Promise<Result> {
    this.wake();
    return new Promise((resolve, reject) => this.workstation.begin(procedure, resolve, reject));
  }

  /** Performs a procedure, and lets no more emulated time pass once it is over. */
  performLast<Result>(procedure: Procedure<Result>): Promise<Result> {
    const stop = (): void => this.stop();
    return this.perform(
      (function* (): Procedure<Result> {
        try {
          return yield* procedure;
        } finally {
          stop();
        }
      })(),
    );
  }

  /** Resolves once `condition` holds, now or after some turn. */
  when(condition: () => boolean): Promise<void> {
    if (condition()) return Promise.resolve();
    return new Promise((resolve) => {
      const stopLooking = this.turned.observe(() => {
        if (!condition()) return;
        stopLooking();
        resolve();
      });
    });
  }

  /** Call after changing the workstation by any other means. */
  wake(): void {
    this.pacer.wake();
  }

  stop(): void {
    this.pacer.stop();
  }
}
