// The two sieve cases, whole process against whole process, Fanfold and SIMH in turn.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import pty from "@lydell/node-pty";
import { LIMIT_MS, lacksShared, lacksSimh, report, SHARED, scratch } from "./measure.js";

const ROUNDS = 5;
const TARGET = 0.8;

export const unavailable = lacksShared || lacksSimh;

/** SIMH 3.8 cannot script typing, so a case with a dialogue is typed at it through a pseudo-terminal. */
function timeSimh(folder) {
  const { steps } = JSON.parse(readFileSync(join(folder, "case.json"), "utf8"));
  const answer = readFileSync(join(folder, "expected.txt"), "utf8")
    .match(/\d[\d.]+ +\d[\d.]+(?= *$)/gm)
    .at(-1);
  const script = join(scratch, "sieve.sim");
  const commands = [`attach -b ptr ${join(folder, steps[0].tape)}`, "boot ptr", "reset all", "go 1000", "quit"];
  writeFileSync(script, ["d stop_inst 0", "d stop_dev 0", ...commands, ""].join("\n"));
  const lines = steps.filter((step) => step.op === "type").map((step) => step.text);
  const began = performance.now();
  if (lines.length === 0) {
    const { stdout } = spawnSync("h316", [script], {
      encoding: "latin1",
      timeout: LIMIT_MS,
      stdio: ["ignore", "pipe", "ignore"],
    });
    if (!stdout.includes(answer)) throw new Error(`SIMH did not print ${answer}`);
    return (performance.now() - began) / 1000;
  }
  return new Promise((resolve, reject) => {
    const simh = pty.spawn("h316", [script], {});
    const limit = setTimeout(() => reject(new Error(`SIMH did not print ${answer}`), simh.kill("SIGKILL")), LIMIT_MS);
    let printed = "";
    simh.onData((data) => {
      printed += data.replace(/[^\n -_]/g, "");
      if (printed.includes(answer)) {
        resolve((performance.now() - began) / 1000);
        clearTimeout(limit);
        simh.kill("SIGKILL");
      } else if (/\n[!?]$/.test(printed) && lines.length > 0) {
        printed = "";
        simh.write(lines.shift());
      }
    });
  });
}

export async function measure() {
  const { runCase } = await import(pathToFileURL(join(SHARED, "tools/run-cases.mjs")));
  for (const name of ["bench-fortran-sieve", "bench-basic-sieve"]) {
    const folder = join(SHARED, "series16/cases", name);
    let [ours, theirs] = [Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      const { fault, seconds } = runCase(folder);
      if (fault) throw new Error(`${name}: ${fault}`);
      ours = Math.min(ours, seconds);
      theirs = Math.min(theirs, await timeSimh(folder));
    }
    const figure = `${(theirs / ours).toFixed(2)} x SIMH (${ours.toFixed(2)} s against ${theirs.toFixed(2)} s)`;
    report(name, figure, `at least ${TARGET}`, theirs / ours >= TARGET);
  }
}
