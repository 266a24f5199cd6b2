import { BrowserWindow, screen } from "electron";
import { packagePath } from "../core/host/home.ts";
import { onScreen } from "./placement.ts";
import { CONFINED } from "./security.ts";
import type { WindowFile } from "./window-file.ts";

/** The room is laid out to fit this. The frame and the menu bar come on top. */
const FIRST_SIZE = { width: 1280, height: 720, useContentSize: true };
const SLATE = "#26313a";

/** Opens an empty window where the last one was closed. */
export function createWindow(file: WindowFile): BrowserWindow {
  const { bounds, maximized } = file.state;
  const workAreas = screen.getAllDisplays().map((display) => display.workArea);
  const remembered = bounds && onScreen(bounds, workAreas);
  // It is shown at once: a window that waited for the page would never appear if the page failed.
  const window = new BrowserWindow({
    ...(remembered ?? FIRST_SIZE),
    minWidth: 640,
    minHeight: 400,
    backgroundColor: SLATE,
    icon: packagePath("assets", "icon.png"),
    webPreferences: { ...CONFINED, preload: packagePath("dist", "preload", "preload.cjs") },
  });
  if (maximized || (!remembered && outgrowsScreen(window))) window.maximize();
  window.on("close", () => file.update({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }));
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

function outgrowsScreen(window: BrowserWindow): boolean {
  const { width, height } = window.getBounds();
  const { workArea } = screen.getPrimaryDisplay();
  return width > workArea.width || height > workArea.height;
}
