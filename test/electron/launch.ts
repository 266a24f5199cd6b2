import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { onTestFinished, vi } from "vitest";
import { IdleCore } from "./fake-cores.ts";
import { FakeElectron } from "./fake-electron.ts";
import { scratchPackage } from "./scratch-package.ts";

export const FULL_HD = { x: 0, y: 0, width: 1920, height: 1080 };

function pretend(name, value) {
  const real = Object.getOwnPropertyDescriptor(process, name) ?? { value: undefined };
  Object.defineProperty(process, name, { value, configurable: true });
  onTestFinished(() => void Object.defineProperty(process, name, real));
}

/** Runs the built main bundle against a fake Electron. `early` happens before the app is ready. */
export async function launch(options = {}) {
  const { args = [], platform = "linux", packaged = true, isFirst = true, workAreas = [FULL_HD] } = options;
  const { Core = IdleCore, early = () => {} } = options;
  const installed = scratchPackage();
  const home = options.home ?? installed.home;
  const fake = new FakeElectron({ Core, workAreas, isFirst });
  installed.addModule("electron", `export const { ${Object.keys(fake.module)} } = globalThis.fakeElectron;`);
  vi.stubGlobal("fakeElectron", fake.module);
  vi.stubEnv("FANFOLD_HOME", home);
  pretend("platform", platform);
  pretend("defaultApp", packaged ? undefined : true);
  pretend("argv", packaged ? ["fanfold-desktop", ...args] : ["electron", installed.root, ...args]);
  onTestFinished(async () => {
    vi.useRealTimers();
    const child = fake.cores.at(-1)?.child;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    // The supervisor must not hear of this, or it would start another.
    fake.cores.at(-1).removeAllListeners("exit").kill();
    await once(child, "exit");
  });

  const { main } = JSON.parse(readFileSync(join(installed.root, "package.json"), "utf8"));
  await import(pathToFileURL(join(installed.root, main)).href);
  early(fake, installed);
  await fake.becomeReady();
  if (!options.mayFail) assert.deepEqual(fake.dialog.showErrorBox.mock.calls, []);
  return { fake, installed, home, contents: fake.window?.webContents };
}

/** Evaluates the built preload as the sandbox does: a plain script that can require nothing of Node's. */
export function runPreload(path, ipcRenderer) {
  const page = { exposed: {}, posted: [] };
  const electron = {
    ipcRenderer,
    contextBridge: { exposeInMainWorld: (name, api) => Object.assign(page.exposed, { [name]: api }) },
  };
  runInNewContext(readFileSync(path, "utf8"), {
    require: (name) => {
      assert.equal(name, "electron");
      return electron;
    },
    window: { postMessage: (data, _origin, ports) => page.posted.push({ data, ports }) },
  });
  return page;
}

/** Loads a page into the window, in place of any before it. `frame` alters what its messages seem to come from. */
export function showPage({ fake, contents }, frame = {}) {
  const renderer = new EventEmitter();
  contents.renderer = renderer;
  const senderFrame = frame && {
    url: contents.url,
    parent: null,
    postMessage: (channel, message, ports) => renderer.emit(channel, { ports }, message),
    ...frame,
  };
  const { exposed, posted } = runPreload(fake.window.options.webPreferences.preload, {
    on: (channel, listener) => renderer.on(channel, listener),
    send: (channel) => void contents.ipc.emit(channel, { senderFrame }),
  });
  onTestFinished(() => {
    for (const { ports } of posted) ports[0].close();
  });
  return { shell: exposed.fanfoldShell, posted };
}

export const menuItems = (menu) => menu.flatMap((item) => [item, ...menuItems(item.submenu ?? [])]);
export const menuItem = (fake, label) => menuItems(fake.menu).find((item) => item.label === label);
