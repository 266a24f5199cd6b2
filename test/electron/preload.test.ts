import { EventEmitter } from "node:events";
import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { CORE_RESTARTED, MENU_CHOSEN, PORT_GIVEN, PORT_WANTED } from "../../electron/channels.ts";
import { runPreload } from "./launch.ts";

function load() {
  const ipcRenderer = Object.assign(new EventEmitter(), { send: vi.fn(() => ipcRenderer) });
  return { ipcRenderer, ...runPreload("dist/preload/preload.cjs", ipcRenderer) };
}

test("the preload is one plain script that gives the page three functions", () => {
  const { exposed } = load();
  expect(readdirSync("dist/preload")).toEqual(["preload.cjs"]);
  expect(Object.keys(exposed)).toEqual(["fanfoldShell"]);
  expect(Object.keys(exposed.fanfoldShell).sort()).toEqual(["onCoreRestarted", "onMenu", "requestPort"]);
});

test("neither ipcRenderer nor its events reach the page, and the page can send nothing of its own", () => {
  const { ipcRenderer, exposed } = load();
  const { requestPort, onCoreRestarted, onMenu } = exposed.fanfoldShell;
  const listener = vi.fn();
  expect([requestPort("more"), onCoreRestarted(listener), onMenu(listener)]).toEqual([undefined, undefined, undefined]);
  ipcRenderer.emit(CORE_RESTARTED, { sender: ipcRenderer });
  ipcRenderer.emit(MENU_CHOSEN, { sender: ipcRenderer }, "find");
  expect(listener.mock.calls).toEqual([[], ["find"]]);
  expect(ipcRenderer.send.mock.calls).toEqual([[PORT_WANTED]]);
});

test("a port goes to the page as a window message", () => {
  const { ipcRenderer, posted } = load();
  ipcRenderer.emit(PORT_GIVEN, { ports: ["the port"] }, null);
  expect(posted).toEqual([{ data: "fanfold-port", ports: ["the port"] }]);
});
