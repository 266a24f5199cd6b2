import * as z from "zod";
import { BadInput } from "../../sim/faults.ts";
import type { StateStore } from "../../sim/state.ts";
import { keys } from "./settings.ts";

export const MOST_QUEUED_KEYS = 4_000_000;

const typistState = z.object({
  queue: keys.max(MOST_QUEUED_KEYS),
  /** Where the first key of the queue has got to. */
  phase: z.enum(["waiting", "sending", "delivered"]),
});

/** Holds typed and pasted text. A key leaves the queue only when the program has seen it, so none is lost. */
export class Typist {
  private readonly state: z.output<typeof typistState>;

  constructor(
    store: StateStore,
    private readonly onTaken: (key: string) => void,
  ) {
    this.state = store.declare("teletype.typist", typistState, { queue: "", phase: "waiting" });
  }

  get backlog(): number {
    return this.state.queue.length;
  }

  get hasKey(): boolean {
    return this.backlog > 0 && this.state.phase === "waiting";
  }

  get sending(): boolean {
    return this.state.phase === "sending";
  }

  add(text: string): void {
    if (this.backlog + text.length > MOST_QUEUED_KEYS) {
      throw new BadInput(`the keyboard can queue ${MOST_QUEUED_KEYS} characters at most; send the text in parts`);
    }
    this.state.queue += text;
  }

  /** A key already struck cannot be called back, but one that has arrived is not struck again. */
  cancel(): void {
    this.acknowledge(true);
    this.state.queue = this.state.queue.slice(0, this.sending ? 1 : 0);
  }

  strike(): number {
    this.state.phase = "sending";
    return this.state.queue.charCodeAt(0);
  }

  finishSending(delivered: boolean): void {
    this.state.phase = delivered ? "delivered" : "waiting";
  }

  /** Settles the key that was delivered, if any. One that went unseen will be struck again. */
  acknowledge(seen: boolean): void {
    if (this.state.phase !== "delivered") return;
    this.state.phase = "waiting";
    if (!seen) return;
    this.onTaken(this.state.queue[0]);
    this.state.queue = this.state.queue.slice(1);
  }
}
