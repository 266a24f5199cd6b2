import * as z from "zod";
import { type Fault, unlessFaulty } from "../../sim/faults.ts";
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
import { SettingsFile } from "../settings-file.ts";
import { Cable } from "./cable.ts";
import type { Outlet } from "./channel.ts";
import { identityOf, SerialOutlet } from "./serial-outlet.ts";
import { isTelnet, TelnetOutlet } from "./telnet-outlet.ts";

const byRole = z.partialRecord(z.enum(ROLES), lineSettings);
const schema = z.object({ adapters: z.record(z.string(), byRole) });
const FORMAT = {
  format: "fanfold-adapters",
  version: 1,
  noun: "file of serial settings",
  schema,
  mostBytes: 1024 * 1024,
};

const adaptersFile = (): SettingsFile<z.output<typeof schema>> => new SettingsFile("serial", "adapters.json", FORMAT);

/** The settings last chosen for each adapter, for each kind of equipment that has been on it. */
export function rememberedSettings(): Record<string, Partial<Record<Role, LineSettings>>> {
  return adaptersFile().read()?.adapters ?? {};
}

function remember(identity: string, role: Role, settings: LineSettings): void {
  const known = rememberedSettings();
  adaptersFile().write({ adapters: { ...known, [identity]: { ...known[identity], [role]: settings } } });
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
  // Memory is a convenience. If its file is damaged or newer, that is said, the file is left alone, and work goes on.
  const complain = ({ message }: Fault): void => remark(`Serial settings are not being remembered. ${message}`);
  const known = unlessFaulty(rememberedSettings, complain);
  const usual = overTelnet ? presetFor(role, PRESETS.glass) : undefined;
  const settings = completeSettings(choice, role, known?.[identity]?.[role] ?? usual);
  const saysAnything = choice.preset !== undefined || Object.keys(choice.settings).length > 0;
  return {
    outlet: overTelnet ? new TelnetOutlet(path) : new SerialOutlet(path, identity, settings),
    settings,
    remember: () => known && saysAnything && unlessFaulty(() => remember(identity, role, settings), complain),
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
