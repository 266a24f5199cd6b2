import { WorkFailed } from "../sim/faults.ts";
import type { Ticks } from "../sim/time.ts";

/** Lets emulated time pass: to the deadline or, sooner, until the condition holds or no longer can. */
export interface Wait {
  readonly deadline: Ticks;
  readonly until?: () => boolean;
}

/**
 * An operator's work that takes emulated time. It is resumed at the very moment that its wait ends,
 * so it does the same at any speed, and needs neither promises nor a wall clock.
 */
export type Procedure<Result = void> = Generator<Wait, Result, void>;

export class Abandoned extends WorkFailed {
  constructor() {
    super("stopped by the operator");
  }
}

/** A procedure under way. */
export class Task<Result = unknown> {
  wait?: Wait;

  constructor(
    private readonly procedure: Procedure<Result>,
    private readonly succeed: (result: Result) => void,
    private readonly fail: (error: unknown) => void,
  ) {}

  /** Runs on to its next wait. Without one afterwards, it is over. */
  resume(): void {
    this.drive(() => this.procedure.next());
  }

  /** Ends it with `reason`, letting it tidy up. */
  abandon(reason: Error): void {
    if (this.wait) this.drive(() => this.procedure.throw(reason));
  }

  private drive(move: () => IteratorResult<Wait, Result>): void {
    this.wait = undefined;
    let step: IteratorResult<Wait, Result>;
    try {
      step = move();
    } catch (error) {
      this.fail(error);
      return;
    }
    if (step.done) this.succeed(step.value);
    else this.wait = step.value;
  }
}
