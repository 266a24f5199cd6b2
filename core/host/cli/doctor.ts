import { accessSync, constants, rmSync } from "node:fs";
import { Fault } from "../../sim/faults.ts";
import { HomeFolder, homeFolder } from "../home.ts";
import { rememberedSettings } from "../serial/adapters.ts";
import { cureForPermission, listPorts, loadBinding, type Port } from "../serial/ports.ts";
import { ShelfCards } from "../shelf/cards.ts";
import { Shelf } from "../shelf/shelf.ts";
import { windowObstacle } from "./electron.ts";
import { harmless } from "./output.ts";

/** "mend" is something broken. "note" is something absent that not everyone needs. */
type Finding = readonly [verdict: "ok" | "note" | "mend", text: string];

const CHECKS: Readonly<Record<string, () => Finding[] | Promise<Finding[]>>> = {
  node() {
    const [major, minor] = process.versions.node.split(".").map(Number);
    const isRecent = major > 20 || (major === 20 && minor >= 19);
    return [isRecent ? ["ok", process.version] : ["mend", `${process.version} is too old; install Node 22 or later`]];
  },

  home() {
    const folder = new HomeFolder(".");
    const trial = `trial-${process.pid}`;
    folder.write(trial, "");
    rmSync(folder.pathOf(trial));
    return [["ok", `work is saved in ${homeFolder()}`]];
  },

  window() {
    const obstacle = windowObstacle();
    return [
      obstacle
        ? ["note", `${obstacle}; "fanfold serve" gives the same workstation in a browser`]
        : ["ok", "nothing is known to stand in its way"],
    ];
  },

  shelf() {
    const absent = new ShelfCards(new Shelf()).list().filter(({ present }) => !present);
    return [
      absent.length === 0
        ? ["ok", "all the historic tapes are there"]
        : ["note", `${absent.length} historic tapes are not fetched; see "fanfold tape shelf"`],
    ];
  },

  async serial() {
    await loadBinding();
    const ports = await listPorts();
    const remembered = Object.keys(rememberedSettings()).length;
    const none: Finding = ["note", "no port was found; plug in an adapter, and see that it has a driver"];
    return [
      ["ok", `the serialport module loads; settings are remembered for ${remembered} adapters`],
      ...(ports.length > 0 ? ports.map(examinePort) : [none]),
    ];
  },
};

/** It is not opened, since that would disturb whatever is on it. */
function examinePort({ path, name }: Port): Finding {
  try {
    if (process.platform !== "win32") accessSync(path, constants.R_OK | constants.W_OK);
    return ["ok", `${path} ${name}`.trim()];
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    return [
      "note",
      `${path}: ${isMissing ? "the system knows this port, but it has no device file here" : cureForPermission(path)}`,
    ];
  }
}

/** Says what works on this computer, and how to mend the rest. */
export async function doctor(): Promise<void> {
  for (const [subject, check] of Object.entries(CHECKS)) {
    let findings: Finding[];
    try {
      findings = await check();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      findings = [["mend", error.message]];
    }
    for (const [verdict, text] of findings)
      process.stdout.write(`${verdict.padEnd(5)} ${subject.padEnd(7)} ${harmless(text)}\n`);
    if (findings.some(([verdict]) => verdict === "mend")) process.exitCode = 1;
  }
}
