// A null-modem cable between two pseudo-terminals, and equipment for its far end on the real serialport binding.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SerialPort } from "serialport";
import { freshHome } from "./served.js";

const LONGEST_LIFE_MS = 5 * 60_000;

export const hasSocat = !spawnSync("socat", ["-V"]).error;

export class NullModem {
  folder = freshHome();
  near = join(this.folder, "near");
  far = join(this.folder, "far");
  /** All that has reached the far end, and when. */
  received = [];
  times = [];

  /** `farEnd` is an address in socat's terms, for a program in place of the second pseudo-terminal. */
  async plug(farEnd) {
    const pty = (link) => `pty,raw,echo=0,link=${link}`;
    this.socat = spawn("socat", [pty(this.near), farEnd ?? pty(this.far)], {
      stdio: "ignore",
      timeout: LONGEST_LIFE_MS,
    });
    while (!existsSync(farEnd ? this.near : this.far)) await sleep(10);
    return this;
  }

  async attend() {
    this.port = new SerialPort({ path: this.far, baudRate: 9600 });
    this.port.on("error", () => {});
    this.port.on("data", (bytes) => {
      for (const byte of bytes) this.received.push(byte);
      this.times.push(...new Array(bytes.length).fill(performance.now()));
    });
    await once(this.port, "open");
    return this;
  }

  get text() {
    return Buffer.from(this.received.map((byte) => byte & 0o177)).toString("latin1");
  }

  send(bytes) {
    return new Promise((resolve) => this.port.write(Buffer.from(bytes), resolve));
  }

  async unplug() {
    if (this.port?.isOpen) await new Promise((resolve) => this.port.close(resolve));
    if (this.socat.kill()) await once(this.socat, "exit");
  }
}

/** Starts the built command, and collects what it says. */
export function launch(args, home, options = {}) {
  const child = spawn(process.execPath, [join(process.cwd(), "dist/node/fanfold.js"), ...args], {
    env: { ...process.env, FANFOLD_HOME: home },
    cwd: home,
    timeout: LONGEST_LIFE_MS,
    killSignal: "SIGKILL",
    ...options,
  });
  const run = { child, stdout: "", stderr: "", status: once(child, "close").then(([status]) => status) };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (data) => {
      run[stream] += data.toString("latin1");
    });
  }
  return run;
}
