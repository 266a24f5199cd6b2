import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "vitest";

/** Honeywell's tapes and the recorded cases. They are not ours to ship, so they lie beside the checkout. */
export const SHARED = resolve("../shared");
export const historicTape = (name) => resolve(SHARED, "series16/tapes", `${name}.ptp`);
export const caseFile = (path) => resolve(SHARED, "series16/cases", path);

/** A test that skips, and says why, where what it needs is absent. With FANFOLD_NO_SKIPS set it fails instead. */
export function testNeeding(present, what) {
  return test.extend({
    needed: [
      async ({ skip, task }, use) => {
        if (!present && process.env.FANFOLD_NO_SKIPS) throw new Error(`this test needs ${what}`);
        // The usual reporter counts skips, but does not say why.
        if (!present) process.stderr.write(`Skipped, for it needs ${what}: ${task.name}\n`);
        skip(!present, `needs ${what}`);
        await use(true);
      },
      { auto: true },
    ],
  });
}

export const testWithShared = testNeeding(existsSync(SHARED), "Honeywell's tapes in ../shared");
