// Pacing and capture over pseudo-terminals, on the real serialport binding.
import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hasSocat, launch, NullModem } from "../support/cable.js";
import { ENDLESS_PRINTING, report, sleep } from "./measure.js";

const WATCH_MS = 10_000;
const MEGABYTE = 2 ** 20;

export const unavailable = !hasSocat && "it needs Debian's socat";

async function withCable(work) {
  const cable = await (await new NullModem().plug()).attend();
  await work(cable).finally(() => cable.unplug());
}

async function outputRate(cable, speed) {
  const script = `connect console ${cable.near} preset=asr33\nspeed ${speed}\n${ENDLESS_PRINTING}\nwait 1h`;
  writeFileSync(join(cable.folder, "print.ops"), script);
  const run = launch(["run", "print.ops"], cable.folder);
  await sleep(WATCH_MS + 1000);
  run.child.kill();
  const rate = (1000 * (cable.times.length - 1)) / (cable.times.at(-1) - cable.times[0]);
  const figure = `${(rate / 10).toFixed(4)} x ten characters a second`;
  report(`110 baud, speed ${speed}`, figure, "within 2 %", Math.abs(rate / 10 - 1) < 0.02);
}

/** A pseudo-terminal has no speed, so the bytes come as fast as they can be taken: harder than 115,200 baud. */
async function capture(cable) {
  const tape = randomBytes(MEGABYTE);
  const run = launch(
    ["tape", "capture", cable.near, "--baud", "115200", "--quiet", "1s", "-o", "got.ptp"],
    cable.folder,
  );
  for (let waited = 0; !run.stderr.includes("start the reader") && waited < 500; waited++) await sleep(20);
  const began = performance.now();
  await cable.send(tape);
  const multiple = (MEGABYTE * 10) / ((performance.now() - began) / 1000) / 115_200;
  await run.status;
  const whole = tape.equals(readFileSync(join(cable.folder, "got.ptp")));
  report(
    "1 MB captured",
    `${whole ? "no byte" : "BYTES"} lost, at ${multiple.toFixed(0)} x 115,200 baud`,
    "no loss",
    whole,
  );
}

export async function measure() {
  for (const speed of ["0.01", "real", "max"]) await withCable((cable) => outputRate(cable, speed));
  await withCable(capture);
}
