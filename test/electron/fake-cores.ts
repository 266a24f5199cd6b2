import { spawn } from "node:child_process";
import { EventEmitter } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** A utility process that only notes what it is sent. */
export class IdleCore extends EventEmitter {
  messages = [];

  constructor(path, args) {
    super();
    this.path = path;
    this.args = args;
  }

  postMessage(message) {
    this.messages.push(structuredClone(message));
  }

  kill() {
    this.emit("exit", 1);
  }
}

/** A utility process that runs the real core. */
export class RealCore extends EventEmitter {
  private readonly ports = [];

  constructor(path, args) {
    super();
    const host = join(import.meta.dirname, "utility-host.js");
    this.child = spawn(process.execPath, [host, path, ...args], { stdio: ["pipe", "pipe", "inherit"] });
    this.child.on("exit", (status) => this.emit("exit", status));
    // Electron, too, drops what is sent to a process that has gone.
    this.child.stdin.on("error", () => {});
    createInterface(this.child.stdout).on("line", (line) => {
      const { port, data } = JSON.parse(line);
      this.ports[port].postMessage(data);
    });
  }

  postMessage(data, transfer = []) {
    const transferred = transfer.map((port) => {
      const id = this.ports.push(port) - 1;
      port.on("message", (message) => this.write({ port: id, data: message }));
      return id;
    });
    this.write({ data, transferred });
  }

  kill() {
    this.child.kill("SIGKILL");
  }

  private write(envelope) {
    this.child.stdin.write(`${JSON.stringify(envelope)}\n`);
  }
}
