import { setTimeout as sleep } from "node:timers/promises";
import { endOfHoles } from "../../media/contents.ts";
import type { Reader } from "../../peripherals/tape.ts";
import type { BootReport } from "../../workstation/booting.ts";
import type { Procedure } from "../../workstation/procedure.ts";
import { runScript } from "../../workstation/script/script.ts";
import { asWord } from "../../workstation/script/words.ts";
import { Disk } from "../disk.ts";
import { Engine } from "../engine.ts";
import { Switchboard } from "../serial/switchboard.ts";
import { Shelf } from "../shelf/shelf.ts";
import { PrintedOutput, say } from "./output.ts";
import { exitOnSignals, typeInput } from "./pipe.ts";
import { type LineFlags, lineChoiceOf, monitor } from "./serial.ts";
import { keepPunchedTapes, mountFile } from "./tape-files.ts";
import { operateAtTerminal } from "./terminal.ts";

interface TerminalFlags extends LineFlags {
  readonly serial: string;
  readonly duplex?: string;
  readonly tapeControl?: string;
  readonly linePause?: string;
  readonly reader?: string;
  readonly feed?: string;
  readonly punch?: string;
}

/** Once piped input has all gone, the computer has this long to answer. */
const QUIET_MS = 2000;
const LOOK_MS = 50;

/** Our teletype, with its reader and punch, as the terminal of a real computer. */
export async function serveAsTeletype(flags: TerminalFlags): Promise<void> {
  const engine = new Engine();
  const { workstation } = engine;
  const ports = new Switchboard(engine, say);
  const tape = flags.feed ?? flags.reader;
  if (tape !== undefined) mountFile(workstation, "asr-reader", tape);
  if (flags.monitor) ports.connected.observe(({ cable }) => monitor(cable));
  process.once("exit", () => keepPunchedTapes(workstation, { "asr-punch": flags.punch }));

  const commands = [
    `teletype duplex=${asWord(flags.duplex ?? "half")} line-pause=${asWord(flags.linePause ?? "0s")}`,
    `teletype tape-control=${asWord(flags.tapeControl ?? "honeywell")}`,
    ...(flags.punch === undefined ? [] : ["blank asr-punch", "press punch-on"]),
  ];
  function* setUp(): Procedure<BootReport> {
    yield* runScript(undefined, commands.join("\n"), {
      workstation,
      files: new Shelf().behind(new Disk()),
      print: say,
      note: say,
    });
    yield* ports.connect("computer", flags.serial, lineChoiceOf(flags));
    if (flags.feed !== undefined) workstation.operate({ kind: "teletype-button", button: "reader-start" });
    return { started: true, needsAttention: false, summary: "This terminal is an ASR-33, on line" };
  }
  try {
    await (process.stdin.isTTY ? operateAtTerminal(engine, ports, setUp()) : typeAndListen(engine, setUp()));
  } finally {
    engine.stop();
    await ports.close(process.stdin.isTTY);
    sayWhatIsLeft(workstation.installation.teletype.reader.head);
  }
}

function sayWhatIsLeft({ tape, position }: Reader["head"]): void {
  const left = tape ? endOfHoles(tape.frames) - position : 0;
  if (left > 0)
    say(`${left} frames were left in the reader, which stops at X-OFF; --tape-control manual reads straight through`);
}

async function typeAndListen(engine: Engine, setUp: Procedure<BootReport>): Promise<void> {
  const { teletype } = engine.workstation.installation;
  const output = new PrintedOutput(engine);
  let lastSign = performance.now();
  exitOnSignals();
  engine.workstation.printed.observe(() => {
    lastSign = performance.now();
  });
  try {
    await engine.perform(setUp);
    await typeInput(engine);
    for (lastSign = performance.now(); performance.now() - lastSign < QUIET_MS; await sleep(LOOK_MS)) {
      if (teletype.backlog > 0 || teletype.reader.reading) lastSign = performance.now();
    }
  } finally {
    output.finish();
    process.stdin.destroy();
  }
}
