import * as z from "zod";
import { decodeTextFile } from "../../media/text-file.ts";
import { blaming, Fault } from "../../sim/faults.ts";
import {
  completeSettings,
  type LineChoice,
  type LineSettings,
  lineSettings,
  PRESETS,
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
const adaptersFile = z.object({ adapters: z.record(z.string(), lineSettings) });

/** The settings last chosen for each adapter. */
export function rememberedSettings(): Record<string, LineSettings> {
  const folder = new HomeFolder("serial");
  if (!folder.has(FILE)) return {};
  const text = decodeTextFile(folder.read(FILE, { noun: FORMAT.noun, mostBytes: 1024 * 1024 }));
  return blaming(folder.pathOf(FILE), () => checked(adaptersFile, parseStored(text, FORMAT), FORMAT).adapters);
}

function remember(identity: string, settings: LineSettings): void {
  const adapters = { ...rememberedSettings(), [identity]: settings };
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

/** Tape must pass untouched, whatever a console on the same adapter wanted. It can still be asked for outright. */
const FOR_TAPE: Partial<LineSettings> = { eighthBit: "keep", returnDelay: 0 };
const FOR_ROLE: Record<Role, Partial<LineSettings>> = {
  console: {},
  computer: { eighthBit: "keep" },
  reader: { ...FOR_TAPE, flow: "none" },
  punch: FOR_TAPE,
};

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
  const identity = isTelnet(path) ? "telnet" : await identityOf(path);
  const known = unlessFaulty(rememberedSettings, remark);
  const earlier =
    (known && Object.hasOwn(known, identity) ? known[identity] : undefined) ??
    (isTelnet(path) ? PRESETS.glass : undefined);
  const chosen = completeSettings(choice, role, earlier);
  const settings = { ...chosen, ...FOR_ROLE[role], ...choice.settings };
  const saysAnything = choice.preset !== undefined || Object.keys(choice.settings).length > 0;
  return {
    outlet: isTelnet(path) ? new TelnetOutlet(path) : new SerialOutlet(path, identity, settings),
    settings,
    remember: () => known && saysAnything && unlessFaulty(() => remember(identity, chosen), remark),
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
