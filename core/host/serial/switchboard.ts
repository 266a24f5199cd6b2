import { BadInput } from "../../sim/faults.ts";
import { Signal } from "../../sim/signal.ts";
import { ticks } from "../../sim/time.ts";
import { describeSettings, type LineChoice, type Role } from "../../workstation/line-settings.ts";
import type { Capturing, LineTest, Ports } from "../../workstation/ports.ts";
import type { Procedure } from "../../workstation/procedure.ts";
import { waitFor } from "../../workstation/waits.ts";
import type { Engine } from "../engine.ts";
import { openCable } from "./adapters.ts";
import { Connection } from "./connection.ts";
import { testLine } from "./line-test.ts";
import { captureTape, type Job, sendTape } from "./tape-gear.ts";

/** The teletype's line has only two ends, so one of these displaces the other. */
const RIVALS: Partial<Record<Role, Role>> = { console: "computer", computer: "console" };

/** All the real equipment that one workstation is joined to. */
export class Switchboard implements Ports {
  readonly connections = new Map<Role, Connection>();
  readonly connected = new Signal<Connection>();
  private readonly closing = new AbortController();

  constructor(
    private readonly engine: Engine,
    private readonly remark: (text: string) => void,
  ) {}

  /** With `patient`, a port that is not there is waited for. */
  async join(role: Role, path: string, choice: LineChoice, patient = false): Promise<void> {
    for (const displaced of [role, RIVALS[role]]) await this.part(displaced);
    const user = [...this.connections.values()].find(({ cable }) => cable.name === path);
    if (user) throw new BadInput(`this port is already the ${user.role}; disconnect that first`).at(path);
    try {
      const cable = await openCable(path, role, choice, this.remark, {
        patient,
        listen: (opening) => this.adopt(new Connection(this.engine, role, opening)),
      });
      const waiting = cable.plugged ? "" : ". Nothing is there yet";
      this.remark(`The ${role} is at ${path}: ${describeSettings(cable.settings)}${waiting}`);
    } catch (error) {
      await this.part(role);
      throw error;
    }
  }

  /** Lets each cable finish what it is sending, and closes it. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([...this.connections.keys()].map((role) => this.part(role)));
  }

  connect(role: Role, path: string, choice: LineChoice): Procedure {
    return this.whileTimeStandsStill("Connecting", () => this.join(role, path, choice));
  }

  *disconnect(role: Role): Procedure {
    if (!this.connections.has(role)) throw new BadInput(`no real ${role} is connected`);
    yield* this.whileTimeStandsStill("Disconnecting", () => this.part(role));
  }

  capture(path: string, choice: LineChoice, capturing: Capturing, keep: (frames: Uint8Array) => void): Procedure {
    return this.whileTimeStandsStill(`Capturing from ${path}`, (job) =>
      captureTape(path, choice, capturing, keep, job),
    );
  }

  send(path: string, choice: LineChoice, frames: Uint8Array): Procedure {
    return this.whileTimeStandsStill(`Sending to ${path}`, (job) => sendTape(path, choice, frames, job));
  }

  test(test: LineTest, path: string, choice: LineChoice): Procedure<string> {
    return this.whileTimeStandsStill(`Testing ${path}`, () => testLine(test, path, choice, this.remark));
  }

  private adopt(connection: Connection): void {
    this.connections.set(connection.role, connection);
    this.connected.emit(connection);
  }

  private async part(role: Role | undefined): Promise<void> {
    const connection = role && this.connections.get(role);
    if (!connection) return;
    this.connections.delete(connection.role);
    connection.part();
    await connection.cable.finish();
    await connection.cable.close();
  }

  /** Does work that takes real time, as a procedure. Abandoning the procedure asks the work to stop. */
  private *whileTimeStandsStill<Result>(what: string, work: (job: Job) => Promise<Result>): Procedure<Result> {
    const { engine } = this;
    const stopping = new AbortController();
    const hold = { congested: true, awaited: false, keepsRealTime: false, obstacle: what };
    const release = engine.workstation.join(hold);
    const progress = (text: string): void => {
      hold.obstacle = `${what}: ${text}`;
      engine.wake();
    };
    const stopped = AbortSignal.any([stopping.signal, this.closing.signal]);
    let outcome: PromiseSettledResult<Result> | undefined;
    void Promise.allSettled([work({ progress, remark: this.remark, stopped })]).then(([settled]) => {
      outcome = settled;
      if (stopped.aborted && settled.status === "rejected") this.remark(String(settled.reason.message));
      release();
      engine.wake();
    });
    try {
      while (!outcome) yield* waitFor(engine.workstation, ticks(1));
    } finally {
      stopping.abort();
    }
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  }
}
