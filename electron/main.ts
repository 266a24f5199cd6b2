// Electron's main process. No top-level await: the app is not ready until this module has finished.
import { app, session } from "electron";
import { Desktop } from "./desktop.ts";
import { giveUp } from "./failures.ts";
import { claimInstance } from "./instance.ts";
import { registerScheme, servePage } from "./scheme.ts";
import { guardContents, guardSession } from "./security.ts";

let desktop: Desktop | undefined;
/** Files can arrive before the app is ready. */
const waiting: string[] = [];

function receive(paths: string[]): void {
  if (desktop) desktop.receive(paths);
  else waiting.push(...paths);
}

function start(): void {
  guardSession(session.defaultSession);
  servePage();
  desktop = new Desktop();
  desktop.receive(waiting);
}

if (claimInstance(receive)) {
  registerScheme();
  app.on("web-contents-created", (_event, contents) => guardContents(contents));
  // On macOS too: a machine left running with no window would only be forgotten.
  app.on("window-all-closed", () => app.quit());
  app
    .whenReady()
    .then(start)
    .catch((error) => giveUp("Fanfold cannot start", `This is a fault in Fanfold itself: ${error}`));
} else {
  app.quit();
}
