import { parse } from "node:path";
import { ROLL_FRAMES, type Tape } from "../../peripherals/tape.ts";
import { BadInput } from "../../sim/faults.ts";
import { asWord } from "../../workstation/script/words.ts";
import type { Shelf } from "../shelf/shelf.ts";

const MOST_UNDO_STEPS = 200;

/** Put `insert` in place of `remove` frames from `at` on. */
export interface Splice {
  readonly at: number;
  readonly remove: number;
  readonly insert: Uint8Array;
}

interface Head {
  readonly tape: Tape | null;
  readonly position: number;
}

/**
 * Cuts, splices and mends the tape in a reader. The first change makes a working copy on the shelf,
 * so the original is never touched. Each change returns the commands that mount its result.
 */
export class Splicer {
  /** For each working copy, the splices that undo its changes. */
  private readonly undoing = new Map<string, Splice[]>();

  constructor(private readonly shelf: Shelf) {}

  canUndo({ tape }: Head): boolean {
    return tape !== null && (this.undoing.get(tape.name)?.length ?? 0) > 0;
  }

  splice(device: string, head: Head, splice: Splice): string {
    const { tape } = head;
    if (!tape) throw new BadInput("there is no tape in this reader");
    const removed = tape.frames.slice(splice.at, splice.at + splice.remove);
    const name = this.undoing.has(tape.name) ? tape.name : this.shelf.freeName(`${parse(tape.name).name}-edited.ptp`);
    const commands = this.apply(device, name, tape.frames, head.position, splice);
    const undo = { at: splice.at, remove: splice.insert.length, insert: removed };
    this.undoing.set(name, [...(this.undoing.get(name) ?? []), undo].slice(-MOST_UNDO_STEPS));
    return commands;
  }

  undo(device: string, { tape, position }: Head): string {
    const steps = tape && this.undoing.get(tape.name);
    const undo = steps?.at(-1);
    if (!tape || !undo) throw new BadInput("there is no change to this tape to undo");
    const commands = this.apply(device, tape.name, tape.frames, position, undo);
    steps?.pop();
    return commands;
  }

  private apply(
    device: string,
    name: string,
    frames: Uint8Array,
    position: number,
    { at, remove, insert }: Splice,
  ): string {
    if (at + remove > frames.length) throw new BadInput(`the tape has only ${frames.length} frames`);
    const result = Buffer.concat([frames.subarray(0, at), insert, frames.subarray(at + remove)]);
    if (result.length === 0) throw new BadInput("that would leave no tape at all; take it out of the reader instead");
    if (result.length > ROLL_FRAMES) throw new BadInput(`a tape can have ${ROLL_FRAMES} frames at most`);
    this.shelf.folder.write(name, result);
    // The frame under the head stays there, unless it was cut out.
    const moved = position <= at ? position : Math.max(at, position + insert.length - remove);
    return `mount ${device} ${asWord(name)} as=tape\nrewind ${device} ${moved}`;
  }
}
