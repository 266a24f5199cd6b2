import { expect, test } from "vitest";
import { Scratch } from "../support/command.ts";
import { HELLO } from "../support/programs.ts";
import { objectTape, tapeOf } from "../support/tapes.ts";

const SOUND = tapeOf(HELLO);
const TAPES = { "a.ptp": SOUND, "bad.ptp": SOUND.with(340, SOUND[340] ^ 8), "a.obj": objectTape([[0o400], [0o1400]]) };
const tape = (...args) => new Scratch(TAPES).fanfold(["tape", ...args]);

test("info says what a tape is, for people and for programs", () => {
  const { stdout } = tape("info", "a.ptp");
  expect(stdout).toMatch(/^a\.ptp: a self-loading tape\n/);
  expect(stdout).toContain("loads    1000-1040, by a loader at 7600\n  needs    4k of memory\n");
  expect(JSON.parse(tape("info", "--json", "a.ptp", "a.obj").stdout)).toMatchObject([
    {
      file: "a.ptp",
      kind: "self-loading",
      frames: SOUND.length,
      fault: null,
      loads: [{ first: "1000", last: "1040" }],
    },
    { file: "a.obj", kind: "object", catalogue: null },
  ]);
});

test("verify reports a bad tape with status 1, and still looks at the others", () => {
  const { status, stdout, stderr } = tape("verify", "bad.ptp", "a.obj");
  expect([status, stdout]).toEqual([1, "a.obj: OK: an object tape, 2 blocks, all checksums right\n"]);
  expect(stderr).toMatch(/^fanfold: bad\.ptp: wrong checksum in block 1, frames 332 to \d+\n$/);
});

test("dump lists the frames under their blocks", () => {
  expect(tape("dump", "a.obj").stdout).toContain(
    "       0  20 blank\n-- block 1: data\n      20  201 000 004 000 000 004 000 223 377",
  );
});

test("diff names the frames that differ, and disregards leader", () => {
  const scratch = new Scratch({
    one: Uint8Array.of(1, 2, 3),
    led: Uint8Array.of(0, 1, 2, 3),
    other: Uint8Array.of(1, 9, 3),
  });
  const diff = (name) => Object.values(scratch.fanfold(["tape", "diff", "one", name]));
  expect(diff("led")).toEqual([0, "The tapes are the same apart from leader and trailer\n", ""]);
  expect(diff("other")).toEqual([1, "frame 1: 002 against 011\n", ""]);
});

test("text goes to tape and back, from several files too", () => {
  const scratch = new Scratch({ "a.bas": "\ufeff10 print 1\r\n", "b.dap": "go\tjmp\tgo" });
  expect(scratch.fanfold(["tape", "from-text", "a.bas", "b.dap", "-o", "out.ptp"]).status).toBe(0);
  expect(scratch.fanfold(["tape", "to-text", "out.ptp"]).stdout).toBe("10 PRINT 1\nGO   JMP   GO\n");
});

test("text that cannot be punched leaves the output file as it was", () => {
  const scratch = new Scratch({ "a.txt": "A\n|", "out.ptp": "old" });
  const { status, stderr } = scratch.fanfold(["tape", "from-text", "a.txt", "-o", "out.ptp"]);
  expect([status, scratch.text("out.ptp")]).toEqual([2, "old"]);
  expect(stderr).toContain("a.txt: line 2, column 1");
});
