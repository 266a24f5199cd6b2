import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { hasSocat, launch, NullModem } from "../support/cable.js";
import { SHARED, testNeeding } from "../support/needs.ts";

export const testWithCable = testNeeding(hasSocat, "Debian's socat");
export const testWithCableAndTapes = testNeeding(
  hasSocat && existsSync(SHARED),
  "Debian's socat, and Honeywell's tapes in ../shared",
);

export const eventually = (look) => expect.poll(look, { timeout: 30_000, interval: 20 });
export const ALL_BYTES = Array.from({ length: 256 }, (_, byte) => byte);

/** A cable for one test, with ways to start the command in its folder. */
export async function cableForTest({ attended = true, farEnd = undefined } = {}) {
  const cable = await new NullModem().plug(farEnd);
  if (attended && !farEnd) await cable.attend();
  onTestFinished(() => cable.unplug());
  const fanfold = (...args) => {
    const run = launch(args, cable.folder);
    onTestFinished(() => void run.child.kill("SIGKILL"));
    return run;
  };
  const script = (text) => {
    writeFileSync(join(cable.folder, "test.ops"), text);
    return fanfold("run", "test.ops");
  };
  return { cable, fanfold, script, file: (name) => join(cable.folder, name) };
}
