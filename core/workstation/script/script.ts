import { BadInput, blaming, Fault } from "../../sim/faults.ts";
import type { Procedure } from "../procedure.ts";
import { type Action, Arguments, type Command, type Context } from "./command.ts";
import { PANEL_COMMANDS } from "./panel-commands.ts";
import { ROOM_COMMANDS } from "./room-commands.ts";
import { TAPE_COMMANDS } from "./tape-commands.ts";
import { TELETYPE_COMMANDS } from "./teletype-commands.ts";
import { splitWords } from "./words.ts";

const HELP: Command = {
  usage: "help",
  summary: "list the commands",
  read:
    () =>
    ({ print }) => {
      for (const { usage, summary } of COMMANDS.values()) print(`${usage.padEnd(30)}  ${summary}`);
    },
};

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({ ...ROOM_COMMANDS, ...TAPE_COMMANDS, ...PANEL_COMMANDS, ...TELETYPE_COMMANDS, help: HELP }),
);

/** Reads one line. A blank line or a comment has no action. */
export function readCommand(line: string): Action | undefined {
  const [name, ...words] = splitWords(line);
  if (!name) return undefined;
  const command = name.setting === undefined ? COMMANDS.get(name.text.toLowerCase()) : undefined;
  if (!command) {
    const written = JSON.stringify((name.setting ?? name.text).slice(0, 40));
    throw new BadInput(`there is no command ${written}; the commands are ${[...COMMANDS.keys()].join(", ")}`);
  }
  const args = new Arguments(words, command.usage);
  const action = command.read(args);
  args.finish();
  return action;
}

export function* runCommand(line: string, context: Context): Procedure {
  yield* readCommand(line)?.(context) ?? [];
}

/** Reads the whole script before running any of it, so that a slip in its last line costs no time. */
export function* runScript(name: string, text: string, context: Context): Procedure {
  const placeOf = (index: number): string => `${name}:${index + 1}`;
  const actions = text.split("\n").map((line, index) => blaming(placeOf(index), () => readCommand(line)));
  for (const [index, action] of actions.entries()) {
    try {
      yield* action?.(context) ?? [];
    } catch (error) {
      throw error instanceof Fault ? error.at(placeOf(index)) : error;
    }
  }
}
