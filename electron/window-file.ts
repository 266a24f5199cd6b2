import * as z from "zod";
import { SettingsFile } from "../core/host/settings-file.ts";
import { Fault } from "../core/sim/faults.ts";

const windowState = z.object({
  /** Of the whole window, when it is neither maximised nor full screen. */
  bounds: z.object({ x: z.int32(), y: z.int32(), width: z.int32().min(1), height: z.int32().min(1) }).optional(),
  maximized: z.boolean(),
  recent: z.array(z.string()),
});

export type WindowState = z.output<typeof windowState>;

const FORMAT = {
  format: "fanfold-window",
  version: 1,
  noun: "file of window settings",
  schema: windowState,
  mostBytes: 1024 * 1024,
};

/** What the shell remembers from one start to the next. */
export class WindowFile {
  state: WindowState = { maximized: false, recent: [] };
  /** Why the file could not be read. Such a file is never written over. */
  readonly trouble?: string;
  private readonly file = new SettingsFile("desktop", "window.json", FORMAT);

  constructor() {
    try {
      this.state = this.file.read() ?? this.state;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.trouble = error.message;
    }
  }

  update(changes: Partial<WindowState>): void {
    this.state = { ...this.state, ...changes };
    if (this.trouble !== undefined) return;
    try {
      this.file.write(this.state);
    } catch (error) {
      // The core process already tells the user when the home folder cannot be written.
      if (!(error instanceof Fault)) throw error;
    }
  }
}
