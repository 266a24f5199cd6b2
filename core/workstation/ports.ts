import { BadInput } from "../sim/faults.ts";
import { inMilliseconds, parseDuration } from "../sim/time.ts";
import type { LineChoice, Role } from "./line-settings.ts";
import type { Procedure } from "./procedure.ts";

/** Something real that the installation is joined to. Emulated time must wait for it, and cannot outrun it. */
export interface Wire {
  /** It can take no more for now, so emulated time stands still. */
  readonly congested: boolean;
  /** It may yet send something that the installation would act on. */
  readonly awaited: boolean;
  /** The far end keeps real time, so the installation may go no faster. */
  readonly keepsRealTime: boolean;
  /** What the machine is waiting for, if it is waiting for this. */
  readonly obstacle?: string;
}

export const LINE_TESTS = ["loop-back", "pattern"] as const;
export type LineTest = (typeof LINE_TESTS)[number];

export interface Capturing {
  readonly passes: number;
  /** A pass is over when nothing has come for this long. */
  readonly quietMs: number;
}

const MOST_PASSES = 15;

export function readCapturing(passes = "1", quiet = "3s"): Capturing {
  const spell = parseDuration(quiet);
  if (!spell) throw new BadInput(`"${quiet}" is not a duration; write it like 500ms or 3s`);
  if (!/^[1-9]\d*$/.test(passes) || Number(passes) > MOST_PASSES) {
    throw new BadInput(`there can be 1 to ${MOST_PASSES} passes, not "${passes}"`);
  }
  return { passes: Number(passes), quietMs: inMilliseconds(spell) };
}

/** The host's serial ports, for scripts. Emulated time stands still during each of these. */
export interface Ports {
  connect(role: Role, path: string, choice: LineChoice): Procedure;
  disconnect(role: Role): Procedure;
  capture(path: string, choice: LineChoice, capturing: Capturing, keep: (frames: Uint8Array) => void): Procedure;
  send(path: string, choice: LineChoice, frames: Uint8Array): Procedure;
  test(test: LineTest, path: string, choice: LineChoice): Procedure<string>;
}
