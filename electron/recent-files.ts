import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { app } from "electron";
import type { WindowFile } from "./window-file.ts";

const MOST_RECENT_FILES = 10;

/** The files last opened or saved, newest first. Linux keeps no such list for an app, so we keep our own. */
export class RecentFiles {
  constructor(
    private readonly file: WindowFile,
    private readonly changed: () => void,
  ) {}

  get paths(): readonly string[] {
    return this.file.state.recent;
  }

  /** A name on the shelf is not listed, and a file that has gone is taken off. */
  add(path: string): void {
    const others = this.paths.filter((other) => other !== path);
    if (isAbsolute(path) && existsSync(path)) {
      // For the Dock and the jump list.
      app.addRecentDocument(path);
      this.keep([path, ...others].slice(0, MOST_RECENT_FILES));
    } else {
      this.keep(others);
    }
  }

  clear(): void {
    app.clearRecentDocuments();
    this.keep([]);
  }

  private keep(recent: string[]): void {
    this.file.update({ recent });
    this.changed();
  }
}
