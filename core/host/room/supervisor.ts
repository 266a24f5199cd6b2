import { packagePath } from "../home.ts";

/** What the process that owns the core tells it. "port" comes with a MessagePort, under Electron. */
export type ToCore =
  | { readonly kind: "quit" }
  | { readonly kind: "port" }
  | { readonly kind: "open"; readonly path: string }
  | { readonly kind: "connect" | "disconnect"; readonly window: number }
  | { readonly kind: "text"; readonly window: number; readonly text: string };

/** Text for a window that the owner relays for. */
export interface FromCore {
  readonly window: number;
  readonly text: string;
}

/** What Node's child process and Electron's utility process have in common. */
export interface Child {
  once(event: "exit", listener: () => void): unknown;
  kill(): unknown;
}

export interface Supervision<Core extends Child> {
  start(path: string, args: string[]): Core;
  send(core: Core, message: ToCore): void;
  /** The core has died, and another has been started from the last save. */
  restarted(): void;
  /** The core keeps dying, and is not being started again. */
  gaveUp(): void;
}

const MOST_QUICK_DEATHS = 5;
const QUICK_DEATH_MS = 3000;
const LONGEST_SAVE_MS = 10_000;

/** Keeps a core process running. */
export class Supervisor<Core extends Child> {
  private current: Core;
  private alive = true;
  private quitting = false;
  private quickDeaths = 0;

  constructor(private readonly supervision: Supervision<Core>) {
    this.current = this.start([]);
  }

  get core(): Core {
    return this.current;
  }

  send(message: ToCore): void {
    if (this.alive) this.supervision.send(this.current, message);
  }

  /** Resolves once the core has saved its work and gone. */
  quit(): Promise<void> {
    this.quitting = true;
    if (!this.alive) return Promise.resolve();
    return new Promise((resolve) => {
      const impatience = setTimeout(() => resolve(void this.current.kill()), LONGEST_SAVE_MS);
      this.current.once("exit", () => resolve(clearTimeout(impatience)));
      this.send({ kind: "quit" });
    });
  }

  private start(flags: string[]): Core {
    const began = Date.now();
    const path = packagePath("dist", "node", "core-process.js");
    const core = this.supervision.start(path, [`--owner=${process.pid}`, ...flags]);
    core.once("exit", () => {
      this.quickDeaths = Date.now() - began < QUICK_DEATH_MS ? this.quickDeaths + 1 : 0;
      this.alive = !this.quitting && this.quickDeaths < MOST_QUICK_DEATHS;
      if (this.alive) {
        this.current = this.start(["--recovered"]);
        this.supervision.restarted();
      } else if (!this.quitting) {
        this.supervision.gaveUp();
      }
    });
    return core;
  }
}
