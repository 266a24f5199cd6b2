import * as z from "zod";
import { BadInput, oneOf } from "../sim/faults.ts";

/** What stands at the far end of a cable. */
export const ROLES = ["console", "computer", "reader", "punch"] as const;
export type Role = (typeof ROLES)[number];

const number = (least: number, most: number) => z.number().min(least).max(most);

export const lineSettings = z.object({
  baud: number(10, 4_000_000).int(),
  dataBits: number(5, 8).int(),
  stopBits: z.literal([1, 2]),
  /** Characters a second, or 0 for as many as the port carries. */
  rate: number(0, 400_000),
  /** Made in software, for what is sent: few systems offer mark or space parity. */
  eighthBit: z.enum(["keep", "mark", "space", "even"]),
  /** How a console's characters reach the program. */
  keys: z.enum(["teletype", "glass", "raw"]),
  /** "send" repeats a console's keys to it. "suppress" is for a loop that returns all that is sent. */
  echo: z.enum(["none", "send", "suppress"]),
  flow: z.enum(["none", "rts-cts", "x-on"]),
  /** What tells a reader to run: a control line, or X-ON and X-OFF. */
  readerRun: z.enum(["none", "rts", "dtr", "x-on"]),
  /** Milliseconds of rest after each carriage return. */
  returnDelay: number(0, 5000),
});
export type LineSettings = z.output<typeof lineSettings>;

const ASR33: LineSettings = {
  baud: 110,
  dataBits: 8,
  stopBits: 2,
  rate: 0,
  eighthBit: "keep",
  keys: "teletype",
  echo: "none",
  flow: "none",
  readerRun: "none",
  returnDelay: 0,
};

export const PRESETS = {
  asr33: ASR33,
  adapter: { ...ASR33, baud: 9600, stopBits: 1, rate: 10 },
  glass: { ...ASR33, baud: 9600, stopBits: 1, eighthBit: "space", keys: "glass", echo: "send" },
} as const satisfies Record<string, LineSettings>;

/** What the user said about a line. The rest comes from the preset, or from the last time. */
export interface LineChoice {
  readonly preset?: keyof typeof PRESETS;
  readonly settings: Partial<LineSettings>;
}

/** A setting's name in scripts and flags: `stop-bits`. */
export const writtenName = (key: string): string => key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

const SETTING_KEYS = Object.keys(lineSettings.shape) as (keyof LineSettings)[];

/** What a setting can be, for people. */
function choicesFor(key: keyof LineSettings): string {
  const schema = lineSettings.shape[key];
  if (schema instanceof z.ZodNumber)
    return `a ${schema.format === "safeint" ? "whole " : ""}number from ${schema.minValue} to ${schema.maxValue}`;
  return oneOf(schema instanceof z.ZodEnum ? schema.options : [...schema.values]);
}

/** Reads a line's settings from whatever gives the text of each by its key: flags, or a command's words. */
export function readLineChoice(textOf: (key: string) => string | undefined): LineChoice {
  const names = Object.keys(PRESETS) as (keyof typeof PRESETS)[];
  const presetText = textOf("preset")?.toLowerCase();
  const preset = names.find((name) => name === presetText);
  if (presetText !== undefined && !preset)
    throw new BadInput(`there is no preset "${presetText}"; choose ${oneOf(names)}`);
  const entries = SETTING_KEYS.flatMap((key) => {
    const text = textOf(key);
    if (text === undefined) return [];
    const value = /^\d+(\.\d+)?$/.test(text) ? Number(text) : text.toLowerCase();
    if (lineSettings.shape[key].safeParse(value).success) return [[key, value]];
    throw new BadInput(`${writtenName(key)} cannot be "${text}"; it is ${choicesFor(key)}`);
  });
  return { preset, settings: Object.fromEntries(entries) };
}

const FASTEST_TELETYPE_BAUD = 300;

/** A preset's keys, echo and eighth bit are for a console. Tape, and a computer, get only its speed and framing. */
export function presetFor(role: Role, preset: LineSettings): LineSettings {
  const { baud, stopBits, rate } = preset;
  return role === "console" ? preset : { ...ASR33, baud, stopBits, rate };
}

/**
 * Fills in what was not chosen: from the preset, or else from the last time. With neither, or at a speed that means
 * other equipment, a line that is too fast for a teletype is taken for a glass terminal's.
 */
export function completeSettings(
  { preset, settings }: LineChoice,
  role: Role,
  remembered?: LineSettings,
): LineSettings {
  const isFast = (baud = 0): boolean => baud > FASTEST_TELETYPE_BAUD;
  const stillFits = settings.baud === undefined || isFast(settings.baud) === isFast(remembered?.baud);
  const guess = PRESETS[preset ?? (isFast(settings.baud) ? "glass" : "asr33")];
  const complete = { ...(remembered && !preset && stillFits ? remembered : presetFor(role, guess)), ...settings };
  if (complete.flow === "rts-cts" && complete.readerRun === "rts") {
    throw new BadInput("RTS cannot both control the flow and run the reader; use reader-run=dtr");
  }
  return complete;
}

/** How long the port takes over one character, in milliseconds. */
export const wireTime = ({ baud, dataBits, stopBits }: LineSettings): number =>
  (1000 * (1 + dataBits + stopBits)) / baud;

/** The time from one character to the next, in milliseconds. */
export const characterTime = (settings: LineSettings): number =>
  Math.max(wireTime(settings), settings.rate > 0 ? 1000 / settings.rate : 0);

const SAID_ANYWAY = ["baud", "dataBits", "stopBits", "rate"];

/** For people: `110 baud 8N2, 10 characters a second`, and whatever else is not plain. */
export function describeSettings(settings: LineSettings): string {
  const { baud, dataBits, stopBits } = settings;
  const rate = Number((1000 / characterTime(settings)).toPrecision(3));
  const unusual = SETTING_KEYS.filter((key) => !SAID_ANYWAY.includes(key) && settings[key] !== ASR33[key]);
  const extras = unusual.map((key) => `${writtenName(key)}=${settings[key]}`);
  return [`${baud} baud ${dataBits}N${stopBits}`, `${rate} characters a second`, ...extras].join(", ");
}
