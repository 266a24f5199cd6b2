import { html, type TemplateResult } from "lit";
import type { LineSettings } from "../../core/workstation/protocol.ts";
import { choices, menu } from "../controls.ts";

/** A setting with options is chosen from a menu. One without is a number. */
const FIELDS: Record<keyof LineSettings, { word: string; label: string; options?: Record<string, string> }> = {
  baud: { word: "baud", label: "Baud" },
  dataBits: { word: "data-bits", label: "Data bits", options: { 5: "5", 6: "6", 7: "7", 8: "8" } },
  stopBits: { word: "stop-bits", label: "Stop bits", options: { 1: "1", 2: "2" } },
  rate: { word: "rate", label: "Rate, if slower" },
  eighthBit: {
    word: "eighth-bit",
    label: "Eighth bit sent",
    options: { keep: "As it is", mark: "Mark", space: "Space", even: "Even parity" },
  },
  keys: {
    word: "keys",
    label: "Keys come from",
    options: { teletype: "A teletype", glass: "A glass terminal", raw: "Anything: raw" },
  },
  echo: {
    word: "echo",
    label: "Echo",
    options: { none: "None", send: "Send keys back", suppress: "Suppress the loop's" },
  },
  flow: {
    word: "flow",
    label: "Flow control",
    options: { none: "None", "rts-cts": "RTS and CTS", "x-on": "X-ON and X-OFF" },
  },
  readerRun: {
    word: "reader-run",
    label: "Reader is run by",
    options: { none: "Hand", rts: "RTS", dtr: "DTR", "x-on": "X-ON and X-OFF" },
  },
  returnDelay: { word: "return-delay", label: "Rest after CR, ms" },
};

const KEYS = Object.keys(FIELDS) as (keyof LineSettings)[];

/** The settings as a command takes them. */
export const settingsWords = (settings: LineSettings): string =>
  KEYS.map((key) => `${FIELDS[key].word}=${settings[key]}`).join(" ");

/** The core checks the values when they are used. */
export function settingsFields(settings: LineSettings, change: (settings: LineSettings) => unknown): TemplateResult[] {
  return KEYS.map((key) => {
    const { label, options } = FIELDS[key];
    const set = (text: string): unknown =>
      change({ ...settings, [key]: typeof settings[key] === "number" ? Number(text) : text });
    if (options) return menu(label, choices(options), String(settings[key]), set);
    return html`<label class="field">
      ${label}
      <input type="number" min="0" .value=${String(settings[key])} @change=${(event: Event) => set((event.target as HTMLInputElement).value)} />
    </label>`;
  });
}
