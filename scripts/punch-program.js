// Punches one of our own programs: node scripts/punch-program.js SOURCE.dap TAPE.ptp [FOLDER OF HISTORIC TAPES]
// Honeywell's DAP-16 and LDR-APM assemble and load it, from the shelf unless a folder is named. The tape is then made
// from memory, in the key-in loader's own format, so it holds nothing of Honeywell's.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const FIRST_ADDRESS = 0o20;
const SECTOR_END = 0o1000;
const LEADER = new Array(60).fill(0);

const [source, tape, folder] = process.argv.slice(2);
const historic = (name) => JSON.stringify(folder ? resolve(folder, `${name}.ptp`) : name);
const places = Array.from({ length: SECTOR_END - FIRST_ADDRESS }, (_, n) => `@${(FIRST_ADDRESS + n).toString(8)}`);
const script = `
  boot ${historic("dap-16-mod2")}
  mount reader ${JSON.stringify(resolve(source))} as=text
  wait halt
  rewind reader
  blank punch
  start
  wait "0000 WARNING OR ERROR FLAGS"
  wait halt
  tear punch object
  machine ddp516
  boot ${historic("ldr-apm-pal-ap")}
  wait halt
  mount reader object
  start
  wait "LC"
  show ${places.join(" ")}`;

const scratch = mkdtempSync(join(tmpdir(), "fanfold-"));
try {
  writeFileSync(join(scratch, "punch.ops"), script);
  const printed = execFileSync(process.execPath, ["dist/node/fanfold.js", "run", join(scratch, "punch.ops")], {
    encoding: "latin1",
    timeout: 60_000,
  });
  const words = [...printed.matchAll(/^@\d+=(\d+)$/gm)].map(([, word]) => Number.parseInt(word, 8));
  const length = words.indexOf(0);
  if (length < 0 || words.slice(length).some(Boolean))
    throw new Error("a program must fit sector 0 and have no zero word");
  const frames = words.slice(0, length).flatMap((word) => [word >> 8, word & 0o377]);
  writeFileSync(tape, Uint8Array.from([...LEADER, FIRST_ADDRESS, ...frames, ...LEADER]));
} finally {
  rmSync(scratch, { recursive: true });
}
