import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const FANFOLD = resolve("dist/node/fanfold.js");
export const SHARED = resolve("../shared");
export const LIMIT_MS = 120_000;

export const scratch = mkdtempSync(join(tmpdir(), "fanfold-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const lacksShared = !existsSync(SHARED) && "it needs Honeywell's tapes in ../shared";
export const lacksSimh = spawnSync("h316", { input: "quit\n", timeout: 5000 }).error && "it needs Debian's simh";
export const lacksProc = !existsSync("/proc/self/stat") && "it needs Linux's /proc";

export const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));

/** Prints one figure beside its target. A miss makes the benchmark's exit status 1. */
export function report(name, figure, target, met) {
  console.log(`${met ? "ok  " : "MISS"} ${name.padEnd(34)} ${figure.padEnd(52)} target: ${target}`);
  if (!met) process.exitCode = 1;
}
