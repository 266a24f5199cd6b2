// The electron package is only ever read here, never imported: importing it starts a download with no time limit.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { WorkFailed } from "../../sim/faults.ts";
import { packagePath } from "../home.ts";
import { ENDING_SIGNALS } from "../signals.ts";
import { say } from "./output.ts";

const LONGEST_DOWNLOAD_MS = 180_000;
/** An Electron that fails sooner than this is taken never to have started. */
const STARTING_MS = 10_000;
const LAST_WORDS_MS = 200;
const MOST_LOG_KEPT = 8000;
const MOST_QUOTED = 160;

/** Runs the desktop window until it closes. Returns why not, if it cannot start: words to follow "because". */
export async function openWindow(path: string | undefined): Promise<string | undefined> {
  if (!hasDisplay()) return "there is no display";
  const folder = electronFolder();
  if (folder === undefined) return "the electron package is not installed";
  const obstacle = binaryIn(folder) === undefined ? fetchBinary(folder) : undefined;
  if (obstacle !== undefined) return obstacle;
  const binary = binaryIn(folder);
  return binary === undefined ? "Electron's binary is missing" : run(binary, path);
}

/** What can be seen to stand in the window's way, without trying it. */
export function windowObstacle(): string | undefined {
  const folder = electronFolder();
  if (!hasDisplay()) return "there is no display";
  if (folder === undefined) return "the electron package is not installed";
  return binaryIn(folder) === undefined ? "Electron has yet to be downloaded, which the first start does" : undefined;
}

function hasDisplay(): boolean {
  const { platform, env } = process;
  return platform === "darwin" || platform === "win32" || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

function electronFolder(): string | undefined {
  try {
    return dirname(createRequire(packagePath("package.json")).resolve("electron/package.json"));
  } catch {
    return undefined;
  }
}

/** Electron's installer leaves the binary's name in path.txt. The variable is Electron's own, for a build kept elsewhere. */
function binaryIn(folder: string): string | undefined {
  const record = join(folder, "path.txt");
  const name = existsSync(record) ? readFileSync(record, "utf8") : "electron";
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(folder, "dist"), name);
  return existsSync(binary) ? binary : undefined;
}

/** Runs Electron's own installer. Returns why not, if that cannot be done. */
function fetchBinary(folder: string): string | undefined {
  const { engines } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const needed = /[\d.]+/.exec(engines?.node)?.[0] ?? "0";
  const { node } = process.versions;
  if (node.localeCompare(needed, "en", { numeric: true }) < 0) {
    return `Electron's installer needs Node ${needed} or later, and this is ${node}`;
  }
  if (process.stderr.isTTY) say("Downloading Electron, which is needed only once...");
  const { status } = spawnSync(process.execPath, [join(folder, "install.js")], {
    stdio: "ignore",
    timeout: LONGEST_DOWNLOAD_MS,
  });
  return status === 0 ? undefined : 'Electron could not be downloaded ("npx install-electron" tries again)';
}

async function run(binary: string, path: string | undefined): Promise<string | undefined> {
  // Editors built on Electron leave this variable set in their terminals. It would make the binary a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const args = path === undefined ? [packagePath()] : [packagePath(), path];
  const began = performance.now();
  const electron = spawn(binary, args, { env, stdio: ["ignore", "ignore", "pipe"] });

  // Chromium talks a good deal even when all is well.
  let log = "";
  electron.stderr.setEncoding("utf8").on("data", (text: string) => {
    log = (log + text).slice(-MOST_LOG_KEPT);
    if (process.env.FANFOLD_DEBUG) process.stderr.write(text);
  });

  // Always SIGTERM: a terminal's Ctrl-C has reached Electron already, and a second would end it before it has saved.
  const askToQuit = (): void => void electron.kill("SIGTERM");
  for (const ending of ENDING_SIGNALS) process.on(ending, askToQuit);
  try {
    const [status, signal] = await once(electron, "exit");
    if (status === 0 || electron.killed) return undefined;
    const neverStarted = performance.now() - began < STARTING_MS;
    await delay(LAST_WORDS_MS);
    const how = signal ?? `status ${status}`;
    if (neverStarted) return whyNotStarted(log, how);
    throw new WorkFailed(`the window ended unexpectedly (${how}); your work is kept as it was last saved`);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return `Electron's binary cannot be run (${code})`;
  } finally {
    for (const ending of ENDING_SIGNALS) process.off(ending, askToQuit);
    // Electron's own children may hold the pipe open.
    electron.stderr.destroy();
  }
}

function whyNotStarted(log: string, how: string): string {
  if (/SUID sandbox|No usable sandbox/.test(log)) return "this system does not let Electron start its sandbox";
  if (/Running as root/.test(log)) return "Electron's sandbox does not run as root";
  const lastLine = log.trim().split("\n").at(-1) ?? "";
  // Chromium opens each line with its process, time and source file in brackets.
  const lastWords = lastLine.replace(/^\[.*?\]\s*/, "").slice(0, MOST_QUOTED);
  return `Electron stopped at once (${lastWords || how})`;
}
