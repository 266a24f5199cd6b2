import type { Session, WebContents, WebPreferences } from "electron";
import { isOurs, PAGE_URL } from "./scheme.ts";

/** The first four are Electron's defaults, stated so that they do not depend on it. */
export const CONFINED: WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  spellcheck: false,
};

/** Pasting needs no permission: the text comes with the paste event. */
const PERMITTED: readonly string[] = ["clipboard-sanitized-write", "fullscreen"];

function permits(contents: WebContents | null, permission: string): boolean {
  return contents !== null && isOurs(contents.getURL()) && PERMITTED.includes(permission);
}

/** Left alone, Electron grants every permission. */
export function guardSession(session: Session): void {
  session.setPermissionCheckHandler(permits);
  session.setPermissionRequestHandler((contents, permission, answer) => answer(permits(contents, permission)));
  // The spelling checker would fetch its dictionaries from the network.
  session.setSpellCheckerEnabled(false);
}

/** The page may reload itself. It can go nowhere else, and open nothing. */
export function guardContents(contents: WebContents): void {
  contents.on("will-frame-navigate", (event) => {
    if (!event.isMainFrame || event.url !== PAGE_URL) event.preventDefault();
  });
  contents.on("will-attach-webview", (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: "deny" }));
}
