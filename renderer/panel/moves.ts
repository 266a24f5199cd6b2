import type { MachineDescription } from "../../core/workstation/protocol.ts";
import { core } from "../core.ts";
import { state } from "../state.ts";

export type Move = MachineDescription["loaderGuide"][number]["moves"][number];

/** The move that the guide asks for next, if it is open and not finished. */
export function guidedMove({ loaderGuide }: MachineDescription): Move | undefined {
  return state.guide && loaderGuide[state.guide.step]?.moves[state.guide.move];
}

export const sameMove = (one: Move, other: Move | undefined): boolean =>
  one.control === other?.control && one.position === other.position;

/** Works one control of the panel. Returns whether the machine took it. */
export async function makeMove(description: MachineDescription, move: Move): Promise<boolean> {
  if (state.guide && guidedMove(description)) {
    const { step, move: index } = state.guide;
    const isLast = index + 1 === description.loaderGuide[step].moves.length;
    if (sameMove(move, guidedMove(description))) {
      state.change({ guide: isLast ? { step: step + 1, move: 0 } : { step, move: index + 1 } });
    }
  }
  const command = move.position === undefined ? `press ${move.control}` : `switch ${move.control} ${move.position}`;
  return (await core.command(command)) !== undefined;
}
