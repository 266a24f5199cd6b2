import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { Scratch } from "../support/command.ts";
import { HELLO, PARROT } from "../support/programs.ts";
import { tapeOf } from "../support/tapes.ts";

test("it prints what the teletype prints, with results on lines of their own and paths relative to the script", () => {
  const scratch = new Scratch();
  mkdirSync(scratch.path("job"));
  scratch.write("job/my tape.ptp", tapeOf(PARROT));
  scratch.write("job/talk.ops", 'boot "my tape.ptp"\ntype "HI\\r"\nwait "=HI\\n?"\necho "so"\nshow C\nsave kept');
  expect(scratch.fanfold(["run", "job/talk.ops"])).toEqual({ status: 0, stdout: "?HI\n=HI\n?\nso\nC=0\n", stderr: "" });
  expect(scratch.text("job/kept")).toContain("fanfold-machine");
});

test("a script may be saved as Windows saves it", () => {
  const script = Buffer.from('\ufeffSET A 7\r\n\tshow\ta  # seven\r\necho "é"', "utf16le");
  expect(new Scratch().run(script)).toEqual({ status: 0, stdout: "A=000007\né\n", stderr: "" });
});

test("no time passes after the last command, and a paced script ends too", () => {
  const scratch = new Scratch({ "t.ptp": tapeOf(HELLO) });
  expect(scratch.run('speed 10\nboot t.ptp\nwait "HEL"').stdout).toBe("HEL\n");
});

test("failed work ends it with status 1, after what was printed", () => {
  expect(new Scratch({ "t.ptp": tapeOf(HELLO) }).run("boot t.ptp\nwait halt\ncheck P 5\necho never")).toEqual({
    status: 1,
    stdout: "HELLO\n",
    stderr: "fanfold: test.ops:3: check failed: P is 01012, not 00005\n",
  });
});

test("a script that cannot be used ends it with status 2, and its control codes are shown, not obeyed", () => {
  expect(new Scratch().run('boot "\\u001b[2J"')).toEqual({
    status: 2,
    stdout: "",
    stderr: "fanfold: test.ops:1: \\x1b[2J: there is no such file\n",
  });
});
