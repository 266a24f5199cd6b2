import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { app } from "electron";
import * as z from "zod";
import { HomeFolder } from "../core/host/home.ts";
import { Shelf } from "../core/host/shelf/shelf.ts";
import { Fault } from "../core/sim/faults.ts";

const handedOver = z.object({ paths: z.array(z.string()) });

/**
 * Makes this the one copy that runs on its home folder. `receive` gets the files named on the command line, and
 * later those from further copies and from macOS. Returns false if another copy runs, and has been given the files.
 */
export function claimInstance(receive: (paths: string[]) => void): boolean {
  keepProfileAtHome();
  const paths = namedOnCommandLine();
  // Chromium reorders a second copy's arguments and adds to them, so the paths travel as data.
  if (!app.requestSingleInstanceLock({ paths })) return false;
  app.on("second-instance", (_event, _argv, _folder, data) => receive(handedOver.safeParse(data).data?.paths ?? []));
  app.on("open-file", (event, path) => {
    event.preventDefault();
    receive([path]);
  });
  receive(paths);
  return true;
}

/** The lock belongs to Chromium's profile, so each FANFOLD_HOME can have a window of its own. */
function keepProfileAtHome(): void {
  const profile = new HomeFolder(join("desktop", "chromium"));
  try {
    profile.make();
    app.setPath("userData", profile.path);
  } catch (error) {
    // Electron's usual folder will do. The core process tells the user that nothing can be saved.
    if (!(error instanceof Fault)) throw error;
  }
}

/** Full paths, or names on the shelf. */
function namedOnCommandLine(): string[] {
  const words = process.argv.slice(1).filter((word) => !word.startsWith("-"));
  // Unpackaged, Electron is first told where the app is.
  const names = process.defaultApp ? words.slice(1) : words;
  return names.map((name) => (!existsSync(name) && new Shelf().has(name) ? name : resolve(name)));
}
