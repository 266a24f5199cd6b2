import * as z from "zod";
import { FASTEST_MULTIPLE, SLOWEST_MULTIPLE } from "../../sim/pacer.ts";
import { lineSettings, ROLES } from "../../workstation/line-settings.ts";
import { preferences } from "../../workstation/protocol.ts";
import { SettingsFile } from "../settings-file.ts";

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

const FORMAT = {
  format: "fanfold-room",
  version: 1,
  noun: "file of room settings",
  schema: roomSettings,
  mostBytes: 16 * 1024 * 1024,
};

export const roomFile = (room: number): SettingsFile<RoomSettings> =>
  new SettingsFile("rooms", `room-${room}.json`, FORMAT);
