import { type BrowserWindow, MessageChannelMain, type UtilityProcess, utilityProcess } from "electron";
import { Supervisor, type ToCore } from "../core/host/room/supervisor.ts";
import { CORE_RESTARTED, PORT_GIVEN, PORT_WANTED } from "./channels.ts";
import { giveUp } from "./failures.ts";
import { isOurs } from "./scheme.ts";

/** Starts the core process, and gives the page a port to it whenever it asks: at each load, and after a restart. */
export function startCore(window: BrowserWindow): Supervisor<UtilityProcess> {
  const contents = window.webContents;
  const supervisor = new Supervisor<UtilityProcess>({
    start: (path, args) => utilityProcess.fork(path, args, { serviceName: "Fanfold core" }),
    send: (core, message) => core.postMessage(message),
    restarted: () => {
      if (!contents.isDestroyed()) contents.send(CORE_RESTARTED);
    },
    gaveUp: () =>
      giveUp("Fanfold has to close", "The core process keeps stopping. Your work is kept as it was last saved."),
  });

  contents.ipc.on(PORT_WANTED, ({ senderFrame }) => {
    // The frame is null if it has navigated away since it asked.
    if (senderFrame === null || senderFrame.parent !== null || !isOurs(senderFrame.url)) return;
    const { port1, port2 } = new MessageChannelMain();
    supervisor.core.postMessage({ kind: "port" } satisfies ToCore, [port1]);
    senderFrame.postMessage(PORT_GIVEN, null, [port2]);
  });
  return supervisor;
}
