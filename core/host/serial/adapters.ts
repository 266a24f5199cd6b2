import * as z from "zod";
import { decodeTextFile } from "../../media/text-file.ts";
import { blaming, Fault } from "../../sim/faults.ts";
import {
  completeSettings,
  type LineChoice,
  type LineSettings,
  lineSettings,
  PRESETS,
  presetFor,
  ROLES,
  type Role,
} from "../../workstation/line-settings.ts";
import { checked, parseStored } from "../../workstation/stored.ts";
import { HomeFolder } from "../home.ts";
import { Cable } from "./cable.ts";
import type { Outlet } from "./channel.ts";
import { identityOf, SerialOutlet } from "./serial-outlet.ts";
import { isTelnet, TelnetOutlet } from "./telnet-outlet.ts";

const FORMAT = { format: "fanfold-adapters", version: 1, noun: "file of serial settings" };
const FILE = "adapters.json";
const adaptersFile = z.object({ adapters: z.record(z.string(), z.partialRecord(z.enum(ROLES), lineSettings)) });

/** The settings last chosen for each adapter, for each kind of equipment that has been on it. */
export function rememberedSettings(): Record<string, Partial<Record<Role, LineSettings>>> {
  const folder = new HomeFolder("serial");
  if (!folder.has(FILE)) return {};
  const text = decodeTextFile(folder.read(FILE, { noun: FORMAT.noun, mostBytes: 1024 * 1024 }));
  return blaming(folder.pathOf(FILE), () => checked(adaptersFile, parseStored(text, FORMAT), FORMAT).adapters);
}

function remember(identity: string, role: Role, settings: LineSettings): void {
  const known = rememberedSettings();
  const adapters = { ...known, [identity]: { ...known[identity], [role]: settings } };
  const { format, version } = FORMAT;
  new HomeFolder("serial").write(FILE, `${JSON.stringify({ format, version, adapters }, null, 2)}\n`);
}

/** Memory is a convenience. If its file is damaged or newer, that is said, the file is left alone, and work goes on. */
function unlessFaulty<Result>(work: () => Result, remark: (text: string) => void): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    remark(`Serial settings are not being remembered. ${error.message}`);
    return undefined;
  }
}

export interface PreparedOutlet {
  readonly outlet: Outlet;
  readonly settings: LineSettings;
  /** Call once the settings have been seen to open the port. */
  remember(): void;
}

/** Settles a port's settings from what was chosen now and what was chosen for that adapter before. */
export async function prepareOutlet(
  path: string,
  role: Role,
  choice: LineChoice,
  remark: (text: string) => void,
): Promise<PreparedOutlet> {
  const overTelnet = isTelnet(path);
  const identity = overTelnet ? "telnet" : await identityOf(path);
  const known = unlessFaulty(rememberedSettings, remark);
  const usual = overTelnet ? presetFor(role, PRESETS.glass) : undefined;
  const settings = completeSettings(choice, role, known?.[identity]?.[role] ?? usual);
  const saysAnything = choice.preset !== undefined || Object.keys(choice.settings).length > 0;
  return {
    outlet: overTelnet ? new TelnetOutlet(path) : new SerialOutlet(path, identity, settings),
    settings,
    remember: () => known && saysAnything && unlessFaulty(() => remember(identity, role, settings), remark),
  };
}

export interface Opening {
  /** Called before the port opens, so that nothing that arrives is missed. */
  listen?(cable: Cable): void;
  /** A port that will not open is waited for, and is no fault. */
  readonly patient?: boolean;
}

export async function openCable(
  path: string,
  role: Role,
  choice: LineChoice,
  remark: (text: string) => void,
  { listen, patient = false }: Opening = {},
): Promise<Cable> {
  const prepared = await prepareOutlet(path, role, choice, remark);
  const cable = new Cable(prepared.outlet, prepared.settings);
  cable.remarked.observe(remark);
  listen?.(cable);
  await cable.open(patient);
  prepared.remember();
  return cable;
}
