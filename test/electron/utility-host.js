// Runs a module as Electron's utility process would, with parentPort carried as lines of JSON on standard input and output.
import { EventEmitter } from "node:events";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

/** Like a MessagePortMain, it delivers nothing until it is started. */
class Port extends EventEmitter {
  started = false;

  constructor(id) {
    super();
    this.id = id;
  }

  start() {
    this.started = true;
  }

  postMessage(data) {
    process.stdout.write(`${JSON.stringify({ port: this.id, data })}\n`);
  }
}

const ports = new Map();
process.parentPort = new EventEmitter();
process.argv.splice(1, 1);
await import(pathToFileURL(process.argv[1]).href);

for await (const line of createInterface(process.stdin)) {
  const { port, data, transferred = [] } = JSON.parse(line);
  for (const id of transferred) ports.set(id, new Port(id));
  if (port === undefined) process.parentPort.emit("message", { data, ports: transferred.map((id) => ports.get(id)) });
  else if (ports.get(port).started) ports.get(port).emit("message", { data, ports: [] });
}
process.exit(1);
