import type { Configuration, MachineDescription } from "../machines/machine.ts";
import { configure } from "../machines/models.ts";
import { CATALOGUE, type CatalogueEntry } from "../media/catalogue.ts";
import { WorkFailed } from "../sim/faults.ts";
import type { InputLog } from "../sim/input-log.ts";
import type { Paced, Speed } from "../sim/pacer.ts";
import { Signal } from "../sim/signal.ts";
import { earliest, type Ticks } from "../sim/time.ts";
import { type Input, Installation } from "./installation.ts";
import { type Procedure, Task, type Wait } from "./procedure.ts";
import { decodeSavedMachine, encodeSavedMachine } from "./saved-machine.ts";
import { TextWatch } from "./text-watch.ts";

/** A load under way. It runs at full speed, whatever the speed chosen. */
export interface Loading {
  readonly name: string;
  readonly device: string;
}

/** The one facade: scripts, the command line and the window all work the machine through it. */
export class Workstation implements Paced {
  /** Each code that the teletype's printer gets, whichever machine is fitted. */
  readonly printed = new Signal<number>();
  /** Each input, after it has been applied. */
  readonly operated = new Signal<Input>();
  /** The installation has been exchanged for another, new or restored. */
  readonly refitted = new Signal();
  chosenSpeed: Speed = 1;
  loading?: Loading;
  /** The historic program that was loaded last, if it is known. */
  program?: CatalogueEntry;
  /** The operator asked for this very machine, so a tape may not have it changed. */
  machineWasNamed = false;
  watch = new TextWatch();
  private current: Installation;
  private inputs: InputLog<Input>;
  private tasks: Pick<Task, "wait" | "resume" | "abandon">[] = [];

  constructor() {
    this.current = new Installation(configure({}));
    this.inputs = this.connect(this.current);
  }

  /** For looking at. All changes go through `operate`. */
  get installation(): Installation {
    return this.current;
  }

  get description(): MachineDescription {
    return this.current.model.description;
  }

  /** All that has been done to this machine since it was fitted or restored. */
  get log(): InputLog<Input> {
    return this.inputs;
  }

  operate(input: Input): void {
    this.current.apply(input);
    this.inputs.entries.push({ at: this.now, input });
    this.operated.emit(input);
  }

  /** Fits a new computer. The teletype's paper and settings, and the tapes in readers and punches, stay. */
  fit(chosen: Partial<Configuration>, keepTapes: boolean): void {
    const next = new Installation(configure(chosen));
    const staying = (name: string): boolean =>
      ["devices", "teletype.paper", "teletype.settings"].includes(name) || (keepTapes && name.endsWith(".tape"));
    const [before, after] = [this.current.snapshot(), next.snapshot()];
    next.restore(Object.fromEntries(Object.entries(before).filter(([name]) => staying(name) && name in after)));
    this.program = undefined;
    this.watch = new TextWatch();
    this.exchange(next);
  }

  /** The whole machine, with its tapes and paper, as the text of a file. */
  save(): string {
    const { current: installation, program, machineWasNamed, watch } = this;
    return encodeSavedMachine({ installation, program: program?.name, machineWasNamed, unmatched: watch.unmatched });
  }

  /** A file that cannot be used leaves the present machine as it is. */
  restore(text: string): void {
    const saved = decodeSavedMachine(text);
    this.program = CATALOGUE.find((entry) => entry.name === saved.program);
    this.machineWasNamed = saved.machineWasNamed;
    this.watch = new TextWatch(saved.unmatched);
    this.exchange(saved.installation);
  }

  /** Starts a procedure. It goes on as `advance` lets time pass. */
  begin<Result>(procedure: Procedure<Result>, succeed: (result: Result) => void, fail: (error: unknown) => void): void {
    const task = new Task(procedure, succeed, fail);
    this.tasks.push(task);
    task.resume();
    this.resumeTasks();
  }

  abandonProcedures(): void {
    for (const task of this.tasks.splice(0)) task.abandon(new WorkFailed("stopped by the operator"));
  }

  get busy(): boolean {
    return this.tasks.some((task) => task.wait);
  }

  get now(): Ticks {
    return this.current.now;
  }

  get speed(): Speed {
    return this.loading ? "max" : this.chosenSpeed;
  }

  get nextActivity(): Ticks {
    return this.withDeadlines(this.current.nextActivity);
  }

  advance(limit: Ticks): void {
    // The operator may have ended a wait since the last turn.
    if (this.resumeTasks()) return;
    this.current.advance(this.withDeadlines(limit));
    this.resumeTasks();
  }

  private withDeadlines(time: Ticks): Ticks {
    return this.tasks.reduce((soonest, { wait }) => (wait ? earliest(soonest, wait.deadline) : soonest), time);
  }

  private isOver(wait: Wait): boolean {
    return (wait.until !== undefined && (wait.until() || this.current.settled)) || this.now >= wait.deadline;
  }

  /** Returns whether any went on. */
  private resumeTasks(): boolean {
    let resumed = false;
    for (const task of this.tasks) {
      while (task.wait && this.isOver(task.wait)) {
        task.resume();
        resumed = true;
      }
    }
    if (resumed) this.tasks = this.tasks.filter((task) => task.wait);
    return resumed;
  }

  private exchange(next: Installation): void {
    this.current = next;
    this.inputs = this.connect(next);
    this.refitted.emit();
  }

  private connect(installation: Installation): InputLog<Input> {
    installation.teletype.printed.observe((code) => {
      this.watch.hear(code);
      this.printed.emit(code);
    });
    return { start: installation.snapshot(), entries: [] };
  }
}
