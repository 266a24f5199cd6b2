#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { description, version } from "../../../package.json" with { type: "json" };
import { Fault } from "../../sim/faults.ts";
import { reportFault, say } from "./output.ts";

// Each command loads its own code, so that none pays for the others at start-up.

const program = new Command("fanfold")
  .description(description)
  .version(version)
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({ outputError: sayUsageError });

function sayUsageError(text: string): void {
  const message = text.replace(/^error: /, "").trim();
  say(`fanfold: ${message.replaceAll("\n", " ")}`);
}

const withExample = (command: Command, example: string): Command =>
  command.addHelpText("after", `\nExample:\n  ${example}`);

withExample(program, "fanfold boot nim")
  .argument("[file]", "a tape to boot, a saved machine or a script, to open in the workstation")
  .action(async (file) => (await import("./workstation.ts")).openWorkstation(file));

withExample(program.command("serve"), "fanfold serve basic-16.ptp --port 5160 --no-open")
  .description("serve the workstation to a browser on this computer, and print its address")
  .argument("[file]", "a tape to boot, a saved machine or a script")
  .option("--port <number>", "the port to listen on (default: any that is free)")
  .option("--no-open", "do not open a browser")
  .action(async (file, flags) => (await import("./workstation.ts")).serveWorkstation(file, flags));

withExample(program.command("boot"), "printf 'NO\\nYES\\nPRINT 6*7\\n' | fanfold boot basic-16.ptp --speed max")
  .description("boot a self-loading tape, with this terminal as the teletype")
  .argument("<tape>", "the image of a paper tape, or a name on the shelf")
  .option("--machine <model>", "ddp516 or h316")
  .option("--memory <size>", "from 4k to 32k")
  .option("--options <list>", "of hsa, extended, clock, lockout and power-fail, with commas between; or none")
  .option("--speed <speed>", "real, max, or a multiple of real speed", "real")
  .option("--fast-devices", "run the teletype and tape a hundred times as fast as the real ones")
  .option("--start <address>", "where to start, if not at the tape's usual place")
  .option("--reader <file>", "a tape or text file to leave in the reader for the program")
  .option("--punch <file>", "load the punch, and write what it punches here")
  .action(async (tape, flags) => (await import("./boot.ts")).bootTape(tape, flags));

withExample(program.command("run"), "fanfold run assemble.ops")
  .description("run an operator script at full speed, and print what the teletype prints")
  .argument("<script>", "a file of commands, one to a line")
  .action(async (script) => (await import("./run.ts")).run(script));

const tape = program.command("tape").description("look into, check and convert tape images");
const tapeTools = () => import("./tape.ts");

function tapeVerb(name: string, summary: string, example: string): Command {
  return withExample(tape.command(name), `fanfold tape ${example}`)
    .description(summary)
    .option("-o, --output <file>", "write the result here, not to standard output");
}

tapeVerb("info <files...>", "say what each tape is", "info basic-16.ptp")
  .option("--json", "for programs")
  .action(async (files, flags) => (await tapeTools()).info(files, flags));
tapeVerb("dump <files...>", "list every frame in octal, block by block", "dump hello.obj").action(
  async (files, flags) => (await tapeTools()).dump(files, flags),
);
tapeVerb("verify <files...>", "check structure and checksums", "verify *.ptp").action(async (files, flags) =>
  (await tapeTools()).verify(files, flags),
);
tapeVerb("diff <first> <second>", "compare two tapes, apart from leader and trailer", "diff old.ptp new.ptp").action(
  async (first, second, flags) => (await tapeTools()).diff(first, second, flags),
);
tapeVerb("from-text <files...>", "punch text as a source tape", "from-text hello.dap -o hello.ptp")
  .option("--for <language>", "basic, dap, fortran or plain: sets tabs and the end mark (default: by the text)")
  .action(async (files, flags) => (await tapeTools()).fromText(files, flags));
tapeVerb("to-text <files...>", "read a source tape as text", "to-text hello.ptp -o hello.dap").action(
  async (files, flags) => (await tapeTools()).toText(files, flags),
);

withExample(tape.command("fetch <names...>"), "fanfold tape fetch basic-16")
  .description("fetch historic tapes from their public home, and put them on the shelf")
  .action(async (names) => (await import("./shelf.ts")).fetchTapes(names));
withExample(tape.command("shelf"), "fanfold tape shelf")
  .description("list the tapes on the shelf, and the historic ones that can be fetched")
  .action(async () => (await import("./shelf.ts")).listShelf());

function report(error: unknown): void {
  if (error instanceof Fault) reportFault(error);
  else if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    const detail = process.env.FANFOLD_DEBUG ? error : `${error} (FANFOLD_DEBUG=1 tells more)`;
    console.error("fanfold: this is a fault in Fanfold itself:", detail);
    process.exitCode = 1;
  }
}

// A reader that has had enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") say(`fanfold: standard output cannot be written: ${error.message}`);
  process.exit(error.code === "EPIPE" ? undefined : 1);
});
process.on("uncaughtException", (error) => {
  report(error);
  process.exit();
});

await program.parseAsync().catch(report);
