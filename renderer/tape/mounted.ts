import type { Block, DeviceView } from "../../core/workstation/protocol.ts";
import { core } from "../core.ts";
import { fromBase64 } from "../files.ts";
import { state } from "../state.ts";

export interface MountedTape {
  readonly frames: Uint8Array<ArrayBuffer>;
  readonly blocks: readonly Block[];
  readonly fault?: string;
}

const fetched = new Map<string, { serial: number; tape?: MountedTape }>();

// Another core process numbers its tapes afresh.
state.watch((changed) => changed.includes("connection") && fetched.clear());

/**
 * The whole tape in a reader. It is asked for once; until it comes, this gives the tape that was there before,
 * and when it does the view is drawn again.
 */
export function tapeIn({ name, tape }: DeviceView): MountedTape | undefined {
  if (!tape) fetched.delete(name);
  else if (fetched.get(name)?.serial !== tape.serial && state.connection === "open") void fetchTape(name, tape.serial);
  return fetched.get(name)?.tape;
}

async function fetchTape(device: string, serial: number): Promise<void> {
  const entry = { serial, tape: fetched.get(device)?.tape };
  fetched.set(device, entry);
  const reply = await core.ask({ type: "tape", device });
  entry.tape = reply && { frames: fromBase64(reply.base64), blocks: reply.blocks, fault: reply.fault };
  state.change({ view: state.view });
}
