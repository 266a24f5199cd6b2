import type { Snapshot } from "./state.ts";
import type { Ticks } from "./time.ts";

/** A starting state and everything that came from outside since, in order. Together they fix the whole run. */
export interface InputLog<Input> {
  readonly start: Snapshot;
  readonly entries: { readonly at: Ticks; readonly input: Input }[];
}

export interface Replayable<Input> {
  restore(snapshot: Snapshot): void;
  runUntil(time: Ticks): void;
  apply(input: Input): void;
}

/** Brings `target` to the state that the logged run had at `time`, inputs of that moment included. */
export function replay<Input>(log: InputLog<Input>, target: Replayable<Input>, time: Ticks): void {
  target.restore(log.start);
  for (const { at, input } of log.entries.filter((entry) => entry.at <= time)) {
    target.runUntil(at);
    target.apply(input);
  }
  target.runUntil(time);
}
