import { decodeTextFile } from "../../media/text-file.ts";
import { blaming, Fault, unlessFaulty } from "../../sim/faults.ts";
import { MACHINE_FILE } from "../../workstation/files.ts";
import type { ShelfView } from "../../workstation/protocol.ts";
import type { Workstation } from "../../workstation/workstation.ts";
import { HomeFolder } from "../home.ts";
import { RoomClaims } from "./claim.ts";
import { isRescued } from "./rescue.ts";
import { FIRST_SETTINGS, type RoomSettings, roomFile } from "./room-file.ts";

export const MACHINE_EXTENSION = ".fanfold";

const SHORTEST_INTERVAL_MS = 1000;
/** Saving takes no more than one part in this many of the time. */
const INTERVAL_PER_COST = 25;

/** Keeps a room's work on disk as it goes on, and brings it back at the next start. */
export class Keeper {
  readonly machines = new HomeFolder("machines");
  private readonly claims: RoomClaims;
  /** Absent if the home folder cannot be written at all. */
  private room?: number;
  private timer?: NodeJS.Timeout;
  private interval = SHORTEST_INTERVAL_MS;
  private failing = false;

  constructor(
    private readonly workstation: Workstation,
    owner: number,
    private readonly settings: () => RoomSettings,
    private readonly warn: (text: string) => void,
  ) {
    this.claims = new RoomClaims(owner);
  }

  /** Restores the last state. A room whose files cannot be used is reported and left as it is, and the next is tried. */
  resume(): RoomSettings {
    for (let first = 1; ; ) {
      const room = this.attempt("Nothing can be saved", () => this.claims.claim(first));
      this.room = room;
      if (room === undefined) return FIRST_SETTINGS;
      const settings = this.attempt("Saved work could not be opened, and was left untouched", () => this.read(room));
      if (settings) return settings;
      first = room + 1;
    }
  }

  noteChange(): void {
    this.timer ??= setTimeout(() => this.save(), this.interval);
  }

  close(): void {
    if (this.timer) this.save();
    clearTimeout(this.timer);
    this.claims.release();
  }

  /** The name under which this room keeps a machine for some purpose of its own. */
  nameFor(purpose: string): string {
    return `${purpose} in room ${this.room}${MACHINE_EXTENSION}`;
  }

  /** The named machines, and what other rooms were left with, newest first. */
  listMachines(): ShelfView["machines"] {
    return this.machines
      .list()
      .filter(({ name }) => name.endsWith(MACHINE_EXTENSION) && name !== this.machineFile)
      .map(({ name, modified }) => ({
        name: name.slice(0, -MACHINE_EXTENSION.length),
        savedAt: modified,
        rescued: isRescued(name),
      }))
      .sort((one, other) => other.savedAt - one.savedAt);
  }

  private get machineFile(): string {
    return `Room ${this.room}${MACHINE_EXTENSION}`;
  }

  private read(room: number): RoomSettings {
    const { machines, machineFile } = this;
    const settings = roomFile(room).read() ?? FIRST_SETTINGS;
    if (machines.has(machineFile)) {
      const text = decodeTextFile(machines.read(machineFile, MACHINE_FILE));
      blaming(machines.pathOf(machineFile), () => this.workstation.restore(text));
    }
    return settings;
  }

  private save(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.room === undefined) return;
    const began = performance.now();
    try {
      this.machines.write(this.machineFile, this.workstation.save());
      roomFile(this.room).write(this.settings());
      this.failing = false;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (!this.failing) this.warn(`Your work is not being saved, and the last good save is kept. ${error.message}`);
      this.failing = true;
      this.noteChange();
    }
    this.interval = Math.max(SHORTEST_INTERVAL_MS, (performance.now() - began) * INTERVAL_PER_COST);
  }

  private attempt<Result>(consequence: string, work: () => Result): Result | undefined {
    return unlessFaulty(work, ({ message }) => this.warn(`${consequence}. ${message}`));
  }
}
