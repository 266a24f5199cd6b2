import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { uptime } from "node:os";
import { join } from "node:path";
import { onDisk } from "../disk.ts";
import { HomeFolder } from "../home.ts";

/**
 * Each running copy of the workstation saves into a room of its own. A claim is an empty file named for the room and
 * for the process that owns it, which outlives a core process that has to be restarted.
 */
export class RoomClaims {
  private readonly folder = new HomeFolder("claims");

  constructor(private readonly owner: number) {}

  /** The lowest-numbered room from `first` on that no other copy has. A room already ours comes first. */
  claim(first: number): number {
    this.folder.make();
    const ours = this.liveClaims().find(({ owner, room }) => owner === this.owner && room >= first);
    if (ours) return ours.room;
    this.release();
    for (let room = first; ; room++) {
      // Claiming before looking means that two copies starting together can both give way, but never both stay.
      onDisk(this.folder.path, "it is gone", () => writeFileSync(this.folder.pathOf(`${room}-${this.owner}`), ""));
      if (!this.liveClaims().some((claim) => claim.room === room && claim.owner !== this.owner)) return room;
      this.release();
    }
  }

  release(): void {
    for (const { owner, path } of this.liveClaims()) if (owner === this.owner) rmSync(path, { force: true });
  }

  private liveClaims(): { room: number; owner: number; path: string }[] {
    const computerStarted = Date.now() - uptime() * 1000;
    return (existsSync(this.folder.path) ? readdirSync(this.folder.path) : []).flatMap((name) => {
      const [, room, owner] = (/^(\d+)-([1-9]\d*)$/.exec(name) ?? []).map(Number);
      const path = join(this.folder.path, name);
      if (owner === undefined) return [];
      const made = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (made >= computerStarted && exists(owner)) return { room, owner, path };
      rmSync(path, { force: true });
      return [];
    });
  }
}

/** Signal 0 only asks whether the process is there. */
function exists(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
