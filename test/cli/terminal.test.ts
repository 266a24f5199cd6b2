import { spawn } from "@lydell/node-pty";
import { expect, onTestFinished } from "vitest";
import { assemble } from "../support/assembler.ts";
import { FANFOLD, Scratch } from "../support/command.ts";
import { testNeeding } from "../support/needs.ts";
import { PARROT, say, TELETYPE_ROUTINES } from "../support/programs.ts";
import { CUT_SHORT_FOR_ITS_LOADER, palTape, tapeOf } from "../support/tapes.ts";

const test = testNeeding(process.platform !== "win32", "a POSIX shell and stty");

/** The shell outlives the command, and reports the terminal's settings before and after it. */
const SHELL = `stty -g; sh -c 'echo "process $$."; exec "$@"' sh "$@"; echo "status $?."; stty -g; echo "all over"`;

/** `fanfold boot` in a pseudo-terminal. */
class Sitting {
  screen = "";
  seen = 0;

  constructor(tape) {
    const { options } = new Scratch({ "t.ptp": tape });
    const command = [process.execPath, FANFOLD, "boot", "t.ptp", "--speed", "max"];
    this.terminal = spawn("sh", ["-c", SHELL, "sh", ...command], { ...options, cols: 100 });
    this.terminal.onData((data) => {
      this.screen += data;
    });
    onTestFinished(() => this.terminal.kill());
  }

  async sees(text) {
    await expect.poll(() => this.screen.slice(this.seen), { timeout: 30_000, interval: 20 }).toContain(text);
    this.seen = this.screen.indexOf(text, this.seen) + text.length;
  }

  async types(keys, answer) {
    this.terminal.write(keys);
    await this.sees(answer);
  }

  async endsRestored(status) {
    await this.sees(`status ${status}.`);
    await this.sees("all over");
    const [before, after] = this.screen.match(/\S*(:[0-9a-f]+){8}\S*/g);
    expect(after).toBe(before);
  }
}

/** Long enough for its loading to take many turns. */
const BALLAST = { address: 0o10000, words: new Array(20_000).fill(1) };

async function atPrompt(...ballast) {
  const sitting = new Sitting(palTape([...assemble(PARROT).segments, ...ballast]));
  await sitting.sees("Ctrl-] or Ctrl-C leaves");
  await sitting.sees("?");
  return sitting;
}

test("it shows progress, takes keys and an operator's commands, and leaves at Ctrl-]", async () => {
  const sitting = await atPrompt(BALLAST);
  expect(sitting.screen).toMatch(/Loading t\.ptp: \d+%/);
  await sitting.types("hi\x7f\r", "=HI_");
  await sitting.types("é", '[Not typed: a teletype cannot send "é"');
  await sitting.types("\x0f", "operator> ");
  await sitting.types("show @2000\r", "@2000=000310");
  await sitting.types("\x0fdance\r", '[there is no command "dance"');
  await sitting.types(".", "[Halted at ");
  await sitting.types("\x0fstart\r", "?");
  await sitting.types("again\r", "=AGAIN");
  sitting.terminal.write("\x1d");
  await sitting.endsRestored(0);
});

test("at the operator's prompt Ctrl-C drops the command, and Ctrl-] still leaves", async () => {
  const sitting = await atPrompt();
  await sitting.types("\x0fstop", "stop");
  await sitting.types("\x03", "\n");
  await sitting.types("x\r", "=X");
  await sitting.types("\x0f", "operator> ");
  sitting.terminal.write("\x1d");
  await sitting.endsRestored(0);
});

test.for(["SIGTERM", "SIGINT", "SIGHUP"])("%s ends it with the terminal restored", async (signal) => {
  const sitting = await atPrompt();
  process.kill(Number(/process (\d+)\./.exec(sitting.screen)[1]), signal);
  await sitting.endsRestored(0);
});

test("so does a tape that fails while it loads", async () => {
  const sitting = new Sitting(CUT_SHORT_FOR_ITS_LOADER);
  await sitting.sees("its loader got stuck");
  await sitting.endsRestored(2);
});

test("a program can ring the bell, but cannot send an escape sequence", async () => {
  const sitting = new Sitting(tapeOf(`${say("<\x07\x1b[2J>")}; JMP *; ${TELETYPE_ROUTINES}`));
  await sitting.sees("<\x07[2J>");
  sitting.terminal.write("\x03");
  await sitting.endsRestored(0);
});
