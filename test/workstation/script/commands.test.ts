import { describe, expect, test } from "vitest";
import { BadInput, WorkFailed } from "../../../core/sim/faults.ts";
import { milliseconds } from "../../../core/sim/time.ts";
import { COMMANDS } from "../../../core/workstation/script/script.ts";
import { COPIER, HELLO, PARROT, say, TELETYPE_ROUTINES } from "../../support/programs.ts";
import { faultOf, Rig } from "../../support/rig.ts";

const results = (script) => new Rig().script(script).results;

describe("the installation", () => {
  test("machine fits a new one, stopped and with memory zero, and the paper stays", () => {
    const rig = Rig.holding(HELLO).run().script("machine h316 memory=8k options=clock,hsa\nshow @1000\nstatus");
    expect(rig.installation.configuration).toEqual({ model: "h316", memoryK: 8, options: ["hsa", "clock"] });
    expect(rig.results).toEqual(["@1000=000000", "Halted at 00000: boot a tape, or start a program that is in memory"]);
    expect(rig.installation.teletype.paper.linesFrom(0)).toEqual(["HELLO", ""]);
  });

  test("speed paces the whole machine, and devices only the devices", () => {
    const timeToGreet = (line) => Rig.holding(HELLO).script(line).run().installation.now;
    expect(new Rig().script("speed 2.5").workstation.speed).toBe(2.5);
    expect(timeToGreet("speed max")).toBe(timeToGreet("speed real"));
    expect(timeToGreet("devices fast")).toBeLessThan(timeToGreet("devices real") / 50);
  });

  test("restore goes back to what was saved", () => {
    expect(results("set A 1\nsave m\nmachine h316\nrestore m\nshow A")).toEqual(["A=000001"]);
  });

  test("status tells what the machine waits for", () => {
    const statusOf = (source, first = "") => Rig.holding(source).script(`${first}\nstart\nwait 1s\nstatus`).results[0];
    expect(statusOf(PARROT)).toBe("Waiting for you to type");
    expect(statusOf("INA 4; JMP *-1", "teletype mode=local")).toMatch(/not switched to LINE$/);
    expect(statusOf("INA 4; JMP *-1", "press reader-start")).toMatch(/teletype's empty reader/);
    expect(statusOf("IRS 100; NOP; JMP *-2")).toBe("Running");
    expect(statusOf("JMP *")).toBe("Waiting in a loop at 01000 for something that no device will do");
  });

  test("echo prints, and help lists every command", () => {
    expect(results('echo "a # b" c')).toEqual(["a # b c"]);
    expect(results("help").map((line) => line.split(" ")[0])).toEqual([...COMMANDS.keys()]);
  });
});

describe("the panel", () => {
  test("set, deposit, show, check and clear", () => {
    const script =
      "set a 17\nset X '5\ndeposit 100 1 177777\ncheck @101 177777\nshow A X @0 @100 C\nclear\nshow A @100";
    expect(results(script).join(" ")).toBe("A=000017 X=000005 @0=000005 @100=000001 C=0 A=000000 @100=000001");
  });

  test("sense turns the others off", () => {
    expect(["sense 1\nsense 2 4", "sense 1\nsense"].map((script) => new Rig().script(script).machine.sense)).toEqual([
      [2, 4],
      [],
    ]);
  });

  test("time passes only in commands that wait or step, whose counts are decimal", () => {
    const rig = Rig.holding("AOA; JMP *-1").script(
      "start\nshow A\nstop\nwait 1s\nshow A\nstep\nshow A\nstep 20\nshow A",
    );
    expect(rig.results).toEqual(["A=000000", "A=000000", "A=000001", "A=000013"]);
    expect(rig.machine.processor.running).toBe(false);
  });

  test("step ends at a halt, and start goes on from there or from an address", () => {
    const rig = Rig.holding("HLT; AOA; HLT").script("step 5\nshow P\nstart\nwait halt\nstart 1001\nwait halt\nshow A");
    expect(rig.results).toEqual(["P=01001", "A=000002"]);
  });
});

describe("tape", () => {
  test("mount, rewind, unmount, blank and tear", () => {
    const rig = Rig.holding(COPIER);
    rig.files.in = Uint8Array.of(0, 1, 255);
    rig.script(
      "blank punch\nstart\nmount reader in\nwait 9s\ntear punch first\nrewind reader 1\nwait 1s\ntear punch second",
    );
    expect([rig.files.first, rig.files.second]).toEqual([Uint8Array.of(0, 1, 255), Uint8Array.of(1, 255)]);
    expect(rig.script("unmount reader").installation.readers.reader.head.tape).toBeNull();
  });

  test("a text file is mounted byte for byte, with a remark, unless it is asked for as text", () => {
    const rig = new Rig({ note: "hi\n" });
    const mounted = (line) => rig.script(line).installation.readers["asr-reader"].head.tape.frames.find(Boolean);
    expect([mounted("mount asr-reader note"), mounted("mount asr-reader note as=text")]).toEqual([0o150, 0o310]);
    expect(rig.notes).toEqual([expect.stringContaining("add as=text")]);
  });

  test("feed runs out tape with a legible title", () => {
    const { files } = new Rig().script('blank asr-punch\nfeed asr-punch "T"\ntear asr-punch out');
    expect([...files.out.filter(Boolean)]).toEqual([1, 1, 0o177, 1, 1]);
  });
});

describe("the teletype", () => {
  const saying = (text) => Rig.holding(`${say(text)}; HLT; ${TELETYPE_ROUTINES}`).script("start");

  test("type returns once the last key is taken", () => {
    expect(Rig.holding(PARROT).script('start\ntype "hi\\r"').printed).toBe("?HI\r");
  });

  test("wait returns at the text, and finds it only after the last match", () => {
    const rig = saying("ABABX").script('wait "AB"');
    expect(rig.printed).toBe("AB");
    expect(rig.script('wait "AB"').printed).toBe("ABAB");
    expect(() => rig.script('wait "B"')).toThrow("can no longer come");
  });

  test("wait disregards controls but line feed, and the length of a run of blanks", () => {
    expect(saying("A   \x07B\r\x7f\nC D!").script('wait "a B\\nC    D"').printed).toMatch(/D$/);
  });

  test("wait lets a duration pass, running or not", () => {
    expect(new Rig().script("wait 40ms\nwait 250us").installation.now).toBe(milliseconds(40.25));
  });

  test("teletype changes only the settings named", () => {
    const rig = new Rig().script(
      'teletype duplex=full answer-back="me"\nteletype eighth-bit=even tape-control=manual line-pause=2s',
    );
    const settings = {
      mode: "line",
      duplex: "full",
      eighthBit: "even",
      tapeControl: "manual",
      answerBack: "ME",
      linePause: 2000,
    };
    expect(rig.installation.teletype.settings).toEqual(settings);
  });
});

/** A program that never ends, and takes little work to run for hours. */
const MOTOR_ON_AND_OFF = "deposit 1000 30002 70002 3001 30102 3000";

test.each([
  ["check A 1", "check failed: A is 000000, not 000001"],
  ['start\nwait "BYE"', 'the text "BYE" can no longer come. Halted at 01012. Last printed: "HELLO"'],
  ['start\nwait "LO" within=250ms', 'the text "LO" did not come within 250ms. Running. Last printed: "HE"'],
  ["deposit 1000 3000\nstart\nwait halt", "a halt can no longer come. Waiting in a loop at 01000"],
  [`${MOTOR_ON_AND_OFF}\nblank punch\nstart\nwait halt`, "a halt did not come within 2h"],
  ['type "A"', "the program's request for the next key can no longer come. Halted at 01000. Nothing has been printed"],
  ["step 999 within=10us", "steps were left after 10us"],
])("the work of %j fails", (script, message) => {
  const fault = faultOf(() => Rig.holding(HELLO).script(script));
  expect(fault).toBeInstanceOf(WorkFailed);
  expect(fault.message).toContain(message);
});

test.each([
  ["launch", 'there is no command "launch"; the commands are machine, '],
  ["set A", "something is missing; write set REGISTER VALUE"],
  ["clear now", '"now" does not belong here'],
  ["boot tape speed=2", '"speed=2" does not belong here'],
  ["set Q 1", 'there is no register "Q"; choose A, B, X, P or C'],
  ["set A 8", 'the value for A "8" is not an octal number'],
  ["set C 2", "too large; the most is 1"],
  ["start 100000", "the address 100000 is too large"],
  ["deposit 77777 1 2", "32k of memory end at 77777"],
  ["sense 5", "there is no sense switch 5"],
  ["step -1", "not a whole decimal number"],
  ["press panic", 'there is no button "panic"'],
  ["switch mode fast", "choose MA, SI or RUN"],
  ["power sideways", "choose fail, restore, off or on"],
  ["mount punch tape", "choose reader or asr-reader"],
  ["mount reader nowhere", "nowhere: there is no such file"],
  ["feed punch", "the punch has no tape"],
  ['feed punch "?"', "a title can have only"],
  ["wait READY", "text in quotes"],
  ["wait 5", "is not a duration"],
  ["wait 99999h", "the longest duration is"],
  ['wait "\\r"', "nothing in it that prints"],
  ['type "A~"', 'column 2 of the text: a teletype cannot send "~"'],
  ['type "A', "column 6 has no closing quote"],
  ['boot "C:\\Tapes"', "write a backslash as \\\\"],
  [`teletype answer-back=${"A".repeat(21)}`, "holds 20 characters"],
  ["machine h316 memory=3k", "cannot have 3k"],
])("%j is refused, with its line", (line, message) => {
  const fault = faultOf(() => new Rig().script(`# A comment\n\n${line}`, "job.ops"));
  expect(fault).toBeInstanceOf(BadInput);
  expect(fault.message).toMatch(/^job\.ops:3: /);
  expect(fault.message).toContain(message);
});

test("a slip in the last line is found before the first is done", () => {
  const rig = new Rig();
  expect(() => rig.script('echo "begun"\nwiat halt')).toThrow("no command");
  expect(rig.results).toEqual([]);
});
