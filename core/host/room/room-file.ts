import * as z from "zod";
import { FASTEST_MULTIPLE, SLOWEST_MULTIPLE } from "../../sim/pacer.ts";
import { lineSettings, ROLES } from "../../workstation/line-settings.ts";
import { preferences } from "../../workstation/protocol.ts";
import { checked, parseStored } from "../../workstation/stored.ts";

const FORMAT = { format: "fanfold-room", version: 1, noun: "file of room settings" };

const roomSettings = z.object({
  preferences,
  speed: z.union([z.literal("max"), z.number().min(SLOWEST_MULTIPLE).max(FASTEST_MULTIPLE)]),
  exhibiting: z.boolean(),
  journal: z.array(z.string()),
  connections: z.array(z.object({ role: z.enum(ROLES), path: z.string(), settings: lineSettings })).default([]),
});

/** What a room keeps beside its machine. */
export type RoomSettings = z.output<typeof roomSettings>;

export const FIRST_SETTINGS: RoomSettings = {
  preferences: { theme: "system", muted: false, glass: false, keyboard: true, quietSeconds: 180 },
  speed: 1,
  exhibiting: false,
  journal: [],
  connections: [],
};

export function encodeRoomSettings(settings: RoomSettings): string {
  return `${JSON.stringify({ format: FORMAT.format, version: FORMAT.version, ...settings }, null, 2)}\n`;
}

export const decodeRoomSettings = (text: string): RoomSettings =>
  checked(roomSettings, parseStored(text, FORMAT), FORMAT);
