import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { FANFOLD, Scratch } from "../support/command.ts";
import { COPIER, HELLO, PARROT, say, TELETYPE_ROUTINES } from "../support/programs.ts";
import { tapeOf } from "../support/tapes.ts";

const withTape = (source, files = {}) => new Scratch({ "t.ptp": tapeOf(source), ...files });
const boot = (scratch, input, ...flags) => scratch.fanfold(["boot", "t.ptp", "--speed", "max", ...flags], input);

test("piped input is typed, and the command ends when the program waits for more", () => {
  const { status, stdout, stderr } = boot(withTape(PARROT), "one\r\ntwo");
  expect([status, stdout]).toEqual([0, "?ONE\n=ONE\n?TWO\n=TWO\n?\n"]);
  expect(stderr).toMatch(/^t\.ptp is loaded at 1000-\d+ and started at 1000\n$/);
});

test("kilobytes of it, in UTF-16, arrive whole", () => {
  const lines = Array.from({ length: 200 }, (_, number) => `LINE ${number} OF A LONG LETTER`);
  const { stdout } = boot(withTape(PARROT), Buffer.from(`\ufeff${lines.join("\r\n")}`, "utf16le"));
  expect(stdout.match(/(?<=^=).*/gm)).toEqual(lines);
});

test("it ends at a halt too, and says what was left untyped", () => {
  const { status, stderr } = boot(withTape(PARROT), ".ABC\n");
  expect(status).toBe(0);
  expect(stderr).toMatch(/Halted at \d+\. 4 characters of the input were not typed\n$/);
});

test("it ends when a program watches the keyboard while it counts", () => {
  expect(boot(withTape("IRS 100; NOP; INA 1004; JMP *-3; JMP *-4"), "A")).toMatchObject({ status: 0, stdout: "A\n" });
});

test("a character that a teletype cannot send is placed by line and column", () => {
  const { status, stderr } = boot(withTape(PARROT), "fine\nnot ~\n");
  expect(status).toBe(2);
  expect(stderr).toContain('standard input: line 2, column 5: a teletype cannot send "~"');
});

test("at real speed it gives the same", () => {
  expect(withTape(HELLO).fanfold(["boot", "t.ptp", "--machine", "h316", "--memory", "4k"])).toMatchObject({
    status: 0,
    stdout: "HELLO\n",
  });
});

test("the program gets a tape to read, and what it punches is written", () => {
  const scratch = withTape(COPIER, { "in.ptp": Uint8Array.of(0, 200, 13, 10) });
  const { status, stderr } = boot(scratch, "", "--reader", "in.ptp", "--punch", "out.ptp");
  expect([status, scratch.read("out.ptp")]).toEqual([0, scratch.read("in.ptp")]);
  expect(stderr).toContain("Reading from an empty reader");
});

test("punched tape that cannot go to its file goes on the shelf", () => {
  const scratch = withTape(COPIER, { "in.ptp": Uint8Array.of(0, 200) });
  const { status, stderr } = boot(scratch, "", "--reader", "in.ptp", "--punch", "nowhere/out.ptp");
  expect([status, scratch.read("home/tapes/punched.ptp")]).toEqual([2, scratch.read("in.ptp")]);
  expect(stderr).toContain("nowhere/out.ptp: its folder does not exist");
});

test.each([
  ["a signal", (child) => child.kill("SIGINT"), 130],
  ["a reader of its output that has had enough", (child) => child.stdout.destroy(), 0],
])("punched tape is kept when %s ends the command", async (_, end, status) => {
  const scratch = withTape(`OCP 2; AOA; OTA 2; JMP *-1; MORE: ${say("MORE\n")}; JMP MORE; ${TELETYPE_ROUTINES}`);
  const child = spawn(
    process.execPath,
    [FANFOLD, "boot", "t.ptp", "--speed", "50", "--punch", "out.ptp"],
    scratch.options,
  );
  onTestFinished(() => child.kill("SIGKILL"));
  await once(child.stdout, "data");
  end(child);
  expect(await once(child, "exit")).toEqual([status, null]);
  expect(scratch.read("out.ptp")).toEqual(Uint8Array.of(1));
});
