import * as z from "zod";
import { time } from "./schema.ts";
import type { StateStore } from "./state.ts";
import { later, NEVER, type Ticks, ticks } from "./time.ts";

/** A device's alarm clock. It has one deadline at most: starting it again moves that. */
export interface Timer {
  start(delay: Ticks): void;
  cancel(): void;
  readonly pending: boolean;
}

/** The one clock, and the events due on it. Events with equal deadlines fire in the order they were scheduled. */
export class Scheduler {
  private readonly actions = new Map<string, () => void>();
  private readonly state: { now: Ticks; events: { name: string; at: Ticks }[] };

  constructor(store: StateStore) {
    const name = z.string().refine((name) => this.actions.has(name), "This machine has no such event");
    const schema = z.object({ now: time, events: z.array(z.object({ name, at: time })) });
    this.state = store.declare("time", schema, { now: ticks(0), events: [] });
  }

  get now(): Ticks {
    return this.state.now;
  }

  get nextEvent(): Ticks {
    const { events } = this.state;
    return events.length > 0 ? events[0].at : NEVER;
  }

  /** No event lies in the past, or behind a later one. Only a damaged snapshot can break that. */
  get inOrder(): boolean {
    const { now, events } = this.state;
    return events.every(({ at }, index) => at >= (events[index - 1]?.at ?? now));
  }

  /** A snapshot holds the timer's name and deadline, never its action. */
  timer(name: string, action: () => void): Timer {
    if (this.actions.has(name)) throw new Error(`two timers are named ${name}`);
    this.actions.set(name, action);
    const state = this.state;
    const place = (): number => state.events.findIndex((event) => event.name === name);
    const cancel = (): void => {
      if (place() >= 0) state.events.splice(place(), 1);
    };
    return {
      cancel,
      start(delay: Ticks): void {
        cancel();
        const at = later(state.now, delay);
        state.events.splice(state.events.findLastIndex((event) => event.at <= at) + 1, 0, { name, at });
      },
      get pending(): boolean {
        return place() >= 0;
      },
    };
  }

  /** Moves the clock on without firing anything. An instruction may carry it past a deadline. */
  elapse(duration: Ticks): void {
    this.state.now = later(this.state.now, duration);
  }

  /** Fires what is due. Each action sees its own deadline as the time, so periodic events do not drift. */
  fireDueEvents(): void {
    const { state } = this;
    const present = state.now;
    while (this.nextEvent <= present) {
      const [{ name, at }] = state.events.splice(0, 1);
      state.now = at;
      this.actions.get(name)?.();
    }
    state.now = present;
  }
}
