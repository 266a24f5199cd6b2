import { dirname, extname, join } from "node:path";
import { app, type BrowserWindow, type DownloadItem, dialog, type FileFilter } from "electron";
import { plainName } from "../core/host/home.ts";
import { warn } from "./failures.ts";
import { FILE_TYPES } from "./file-types.ts";
import type { RecentFiles } from "./recent-files.ts";
import { isOurs } from "./scheme.ts";

const KNOWN_FILES: FileFilter[] = FILE_TYPES.map(({ name, extensions }) => ({ name, extensions }));
/** Tapes are recognised by their contents, and collectors name them anything. */
const ALL_FILES: FileFilter = { name: "All files", extensions: ["*"] };
const BLOB = "blob:";

/** The system's Open and Save dialogs. Each starts in the folder that was last used. */
export class FileDialogs {
  private folder: string;

  constructor(
    private readonly window: BrowserWindow,
    private readonly recent: RecentFiles,
  ) {
    this.folder = recent.paths.length > 0 ? dirname(recent.paths[0]) : app.getPath("home");
    // The page saves a file by downloading a blob of its own.
    window.webContents.session.on("will-download", (event, item) => {
      const url = item.getURL();
      if (url.startsWith(BLOB) && isOurs(url.slice(BLOB.length))) this.save(item);
      else event.preventDefault();
    });
  }

  /** Resolves to nothing if the user cancels. */
  async chooseFile(): Promise<string | undefined> {
    const extensions = KNOWN_FILES.flatMap((filter) => filter.extensions);
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      defaultPath: this.folder,
      filters: [{ name: "Tapes, saved machines and scripts", extensions }, ...KNOWN_FILES, ALL_FILES],
      properties: ["openFile"],
    });
    if (canceled) return undefined;
    this.folder = dirname(filePaths[0]);
    return filePaths[0];
  }

  private save(item: DownloadItem): void {
    const name = plainName(item.getFilename());
    const extension = extname(name).slice(1);
    const known = KNOWN_FILES.find((filter) => filter.extensions.includes(extension));
    item.setSaveDialogOptions({
      defaultPath: join(this.folder, name),
      // With no filters given, Electron makes one from the name.
      ...(known && { filters: [known, ALL_FILES] }),
      properties: ["createDirectory", "showOverwriteConfirmation"],
    });
    item.once("done", (_event, state) => {
      if (state === "interrupted") {
        warn(
          this.window,
          `${name} was not saved.`,
          "The disk may be full, or the folder read-only. Try another place.",
        );
      } else if (state === "completed") {
        this.folder = dirname(item.getSavePath());
        if (known) this.recent.add(item.getSavePath());
      }
    });
  }
}
