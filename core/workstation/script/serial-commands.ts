import { BadInput } from "../../sim/faults.ts";
import { readTape } from "../files.ts";
import { type LineChoice, ROLES, readLineChoice, writtenName } from "../line-settings.ts";
import { LINE_TESTS, type Ports, readCapturing } from "../ports.ts";
import { type Arguments, type Command, type Context, choose } from "./command.ts";

const lineChoiceIn = (args: Arguments): LineChoice => readLineChoice((key) => args.setting(writtenName(key)));

function portsOf({ ports }: Context): Ports {
  if (!ports)
    throw new BadInput("a script that is dropped on the window cannot use serial ports; open it from the command line");
  return ports;
}

/** What an operator does with real equipment. */
export const SERIAL_COMMANDS: Readonly<Record<string, Command>> = {
  connect: {
    usage: "connect console|computer|reader|punch PORT [preset=P] [SETTING=VALUE...]",
    summary: "join real equipment on a serial port, or on telnet:NUMBER, to the installation",
    read(args) {
      const [role, path, choice] = [choose(args.text(), ROLES, "kind of equipment"), args.text(), lineChoiceIn(args)];
      return (context) => portsOf(context).connect(role, path, choice);
    },
  },

  disconnect: {
    usage: "disconnect console|computer|reader|punch",
    summary: "go back to the emulated one",
    read(args) {
      const role = choose(args.text(), ROLES, "kind of equipment");
      return (context) => portsOf(context).disconnect(role);
    },
  },

  capture: {
    usage: "capture PORT FILE [passes=N] [quiet=DURATION] [SETTING=VALUE...]",
    summary: "read a real tape into a file",
    read(args) {
      const [path, file] = [args.text(), args.text()];
      const [capturing, choice] = [readCapturing(args.setting("passes"), args.setting("quiet")), lineChoiceIn(args)];
      return (context) =>
        portsOf(context).capture(path, choice, capturing, (frames) => context.files.write(file, frames));
    },
  },

  send: {
    usage: "send PORT FILE [SETTING=VALUE...]",
    summary: "feed a tape to a real punch or loader",
    read(args) {
      const [path, file, choice] = [args.text(), args.text(), lineChoiceIn(args)];
      return (context) => portsOf(context).send(path, choice, readTape(context.files, file).frames);
    },
  },

  "test-line": {
    usage: "test-line PORT loop-back|pattern [SETTING=VALUE...]",
    summary: "check a port's wiring and its true speed",
    read(args) {
      const [path, test, choice] = [args.text(), choose(args.text(), LINE_TESTS, "test"), lineChoiceIn(args)];
      return function* (context) {
        context.print(yield* portsOf(context).test(test, path, choice));
      };
    },
  },
};
