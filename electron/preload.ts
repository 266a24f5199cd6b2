import { contextBridge, ipcRenderer } from "electron";
import type { MenuAction, Shell } from "../renderer/shell.ts";
import { CORE_RESTARTED, MENU_CHOSEN, PORT_GIVEN, PORT_WANTED } from "./channels.ts";

// Neither ipcRenderer nor its events may reach the page, so nothing is returned and listeners are wrapped.
const shell: Shell = {
  requestPort(): void {
    ipcRenderer.send(PORT_WANTED);
  },
  onCoreRestarted(listener: () => void): void {
    ipcRenderer.on(CORE_RESTARTED, () => listener());
  },
  onMenu(listener: (action: MenuAction) => void): void {
    ipcRenderer.on(MENU_CHOSEN, (_event, action: MenuAction) => listener(action));
  },
};

// A port cannot cross the context bridge, but can be posted to the window.
ipcRenderer.on(PORT_GIVEN, ({ ports }) => window.postMessage("fanfold-port", "*", ports));
contextBridge.exposeInMainWorld("fanfoldShell", shell);
