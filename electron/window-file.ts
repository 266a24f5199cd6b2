import * as z from "zod";
import { HomeFolder } from "../core/host/home.ts";
import { decodeTextFile } from "../core/media/text-file.ts";
import { blaming, Fault } from "../core/sim/faults.ts";
import { checked, parseStored } from "../core/workstation/stored.ts";

const NAME = "window.json";
const FORMAT = { format: "fanfold-window", version: 1, noun: "file of window settings" };
const KIND = { noun: FORMAT.noun, mostBytes: 1024 * 1024 };

const windowState = z.object({
  /** Of the whole window, when it is neither maximised nor full screen. */
  bounds: z.object({ x: z.int32(), y: z.int32(), width: z.int32().min(1), height: z.int32().min(1) }).optional(),
  maximized: z.boolean(),
  recent: z.array(z.string()),
});

export type WindowState = z.output<typeof windowState>;

/** What the shell remembers from one start to the next. */
export class WindowFile {
  state: WindowState = { maximized: false, recent: [] };
  /** Why the file could not be read. Such a file is never written over. */
  readonly trouble?: string;
  private readonly folder = new HomeFolder("desktop");

  constructor() {
    if (!this.folder.has(NAME)) return;
    try {
      const text = decodeTextFile(this.folder.read(NAME, KIND));
      this.state = blaming(this.folder.pathOf(NAME), () => checked(windowState, parseStored(text, FORMAT), FORMAT));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.trouble = error.message;
    }
  }

  update(changes: Partial<WindowState>): void {
    this.state = { ...this.state, ...changes };
    if (this.trouble !== undefined) return;
    const stored = { format: FORMAT.format, version: FORMAT.version, ...this.state };
    try {
      this.folder.write(NAME, `${JSON.stringify(stored, null, 2)}\n`);
    } catch (error) {
      // The core process already tells the user when the home folder cannot be written.
      if (!(error instanceof Fault)) throw error;
    }
  }
}
