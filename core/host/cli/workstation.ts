import { resolve } from "node:path";
import { BadInput, WorkFailed } from "../../sim/faults.ts";
import { Disk } from "../disk.ts";
import { readAnyKind, whatIsOpened } from "../room/opening.ts";
import { Shelf } from "../shelf/shelf.ts";
import { ENDING_SIGNALS } from "../signals.ts";
import { WebHost } from "../web/server.ts";
import { openWindow } from "./electron.ts";
import { say } from "./output.ts";

export interface ServeFlags {
  readonly port?: string;
  readonly open: boolean;
}

/** Refuses a file that cannot be opened before anything starts. Returns its full path, or its name on the shelf. */
function checkedPath(file: string | undefined): string | undefined {
  if (file === undefined) return undefined;
  whatIsOpened(file, readAnyKind(file), false);
  return new Disk().has(file) ? resolve(file) : file;
}

/** The window, or else a browser. */
export async function openWorkstation(file: string | undefined): Promise<void> {
  if (file !== undefined && /^[a-z]+$/.test(file) && !new Shelf().has(file) && !new Disk().has(file)) {
    throw new BadInput(`"${file}" is neither a command nor a file; "fanfold --help" lists the commands`);
  }
  const obstacle = await openWindow(checkedPath(file));
  if (obstacle === undefined) return;
  say(`The window cannot open, because ${obstacle}. Serving the workstation to a browser instead.`);
  await serveWorkstation(file, { open: true });
}

export async function serveWorkstation(file: string | undefined, flags: ServeFlags): Promise<void> {
  const { port = "0" } = flags;
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535)
    throw new BadInput(`"${port}" is not a port; choose 1024 to 65535`);
  const path = checkedPath(file);
  const host = new WebHost();
  try {
    await new Promise<void>((finish, fail) => {
      for (const signal of ENDING_SIGNALS) process.on(signal, () => finish());
      const gaveUp = (): void => fail(new WorkFailed("the core process keeps stopping, so the workstation has closed"));
      host.start(Number(port), gaveUp).then((url) => announce(host, url, path, flags.open), fail);
    });
  } finally {
    await host.stop();
  }
}

async function announce(host: WebHost, url: string, path: string | undefined, openBrowser: boolean): Promise<void> {
  if (path !== undefined) host.open(path);
  process.stdout.write(`${url}\n`);
  if (process.stderr.isTTY) say("Open this address in a browser on this computer. Ctrl-C saves the machine and stops.");
  if (!openBrowser) return;
  const { default: open } = await import("open");
  await open(url).catch(() => say("No browser could be started; open the address yourself."));
}
