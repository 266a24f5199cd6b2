// The core process. Electron starts it as a utility process and hands it a port for each window;
// `fanfold serve` forks it and passes on what each browser sends.

import { parseArgs } from "node:util";
import { ENDING_SIGNALS } from "../signals.ts";
import { type Connection, Room } from "./room.ts";
import type { FromCore, ToCore } from "./supervisor.ts";

/** The little that is used of Electron's MessagePortMain and parentPort. */
interface ElectronPort {
  on(event: "message", listener: (event: { data: unknown; ports: ElectronPort[] }) => void): void;
  on(event: "close", listener: () => void): void;
  postMessage(message: unknown): void;
  start(): void;
}

const { values } = parseArgs({ options: { owner: { type: "string" }, recovered: { type: "boolean" } }, strict: false });
const room = new Room(Number(values.owner ?? process.ppid));
const relayed = new Map<number, Connection>();

function quit(): void {
  room.close();
  process.exit(0);
}

function connectPort(port: ElectronPort): void {
  const connection = room.connect((text) => port.postMessage(text));
  port.on("message", ({ data }) => connection.receive(data));
  port.on("close", () => connection.close());
  port.start();
}

function obey(message: ToCore, port?: ElectronPort): void {
  if (message.kind === "quit") quit();
  else if (message.kind === "open") room.open(message.path);
  else if (message.kind === "port") port && connectPort(port);
  else if (message.kind === "text") relayed.get(message.window)?.receive(message.text);
  else if (message.kind === "connect") relayed.set(message.window, room.connect(relayTo(message.window)));
  else {
    relayed.get(message.window)?.close();
    relayed.delete(message.window);
  }
}

/** A parent that has gone is noticed by "disconnect", not here. */
function relayTo(window: number): (text: string) => void {
  return (text) => process.send?.({ window, text } satisfies FromCore, () => {});
}

const { parentPort } = process as { parentPort?: ElectronPort };
parentPort?.on("message", ({ data, ports }) => obey(data as ToCore, ports[0]));
process.on("message", (message) => obey(message as ToCore));
// A terminal's Ctrl-C reaches this process as well as its parent. Either way the work is saved first.
for (const ending of ["disconnect", ...ENDING_SIGNALS]) process.on(ending, quit);
// Electron's utility process would only warn, and run on in an unknown state.
process.on("unhandledRejection", (reason) => {
  throw reason;
});

if (values.recovered)
  room.notify("The core process stopped unexpectedly. The machine is back as it was last saved.", true);
