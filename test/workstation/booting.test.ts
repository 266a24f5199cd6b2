import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CATALOGUE } from "../../core/media/catalogue.ts";
import { legibleFrames } from "../../core/media/legible.ts";
import { BadInput, WorkFailed } from "../../core/sim/faults.ts";
import { boot } from "../../core/workstation/booting.ts";
import { historicTape, testWithShared } from "../support/needs.ts";
import { COPIER, HELLO } from "../support/programs.ts";
import { faultOf, Rig } from "../support/rig.ts";
import { bytesOf, CUT_SHORT_FOR_ITS_LOADER, keyInTape, objectTape, tapeOf } from "../support/tapes.ts";

const booted = (frames, rig = new Rig()) => ({ rig, ...rig.perform(boot(rig.workstation, { name: "t.ptp", frames })) });

test("an unknown tape that fills the usual address is started there", () => {
  const { rig, summary, needsAttention } = booted(tapeOf(HELLO));
  expect([summary, needsAttention]).toEqual(["t.ptp is loaded at 1000-1040 and started at 1000", false]);
  expect(rig.settle().printed).toBe("HELLO\r\n");
});

test("one that does not is left stopped, with word of what went where, unless an address is given", () => {
  const tape = tapeOf(`ORG 2000; ${HELLO}; ORG 100; OCT 1`);
  const rig = new Rig({ tape }).script("boot tape");
  expect(rig.notes).toEqual([
    "tape is loaded at 100, 2000-2040, but not started: it put nothing at the usual address, 1000",
  ]);
  expect(rig.machine.processor.running).toBe(false);
  expect(rig.script("boot tape start=2000\nwait halt").printed).toBe("HELLO\r\n");
});

test("a legible title is passed over", () => {
  const { rig } = booted(Uint8Array.from([...legibleFrames("HELLO"), ...tapeOf(HELLO)]));
  expect(rig.settle().printed).toBe("HELLO\r\n");
});

test("a machine that was not asked for grows to fit the tape; one that was, refuses it", () => {
  const tape = tapeOf(HELLO, 0o47600);
  const rig = new Rig({ tape });
  rig.workstation.fit({ model: "h316", memoryK: 4, options: [] }, false);
  expect(rig.script("boot tape\nwait halt").printed).toBe("HELLO\r\n");
  expect(rig.installation.configuration).toEqual({ model: "h316", memoryK: 20, options: ["extended"] });
  expect(() => rig.script("machine h316 memory=16k\nboot tape")).toThrow(
    "needs 20k of memory, and the machine has 16k",
  );
});

test("the tape that was in the reader is there again for the program", () => {
  const { rig } = booted(tapeOf(COPIER), new Rig().mount("reader", Uint8Array.of(7, 8)).script("blank punch"));
  expect(rig.settle().installation.punches.punch.head.frames).toEqual([7, 8]);
});

test("a tape with a loader of its own may start itself, or halt and be started", () => {
  expect(booted(keyInTape("IRS 100; JMP *-1"))).toMatchObject({
    started: true,
    summary: "t.ptp has loaded and started itself",
  });
  const { rig, summary } = booted(keyInTape("LDA STOP; STA* PLACE; STOP: OCT 12; PLACE: DAC 1000"));
  expect(summary).toBe("t.ptp is loaded at about 20-1000 and started at 1000");
  expect(rig.settle().registers.P).toBe(0o1001);
});

test("one that starts itself needs no trailer", () => {
  const { rig, started } = booted(keyInTape("INA 1004; JMP *-1; OCT 12").subarray(0, -18));
  expect([started, rig.machine.awaitingKey]).toEqual([true, true]);
});

test("load leaves the loader's halt as it is, and can use the teletype's reader", () => {
  const rig = new Rig({ tape: keyInTape("LDA K; OCT 12; NOP; K: OCT 7070") }).script("load tape via=asr");
  expect(rig.registers).toMatchObject({ A: 0o7070, P: 0o23 });
  expect(rig.word(2)).toBe(0o030004);
});

test.each([
  ["this is an object tape, not a self-loading tape; boot a linking loader", objectTape([[0o1400]])],
  ["this is a text file, not a self-loading tape; boot the program that reads it", bytesOf("10 END\n")],
  ["its loader got stuck at 0002", CUT_SHORT_FOR_ITS_LOADER],
  ["its loader had not finished after", Uint8Array.from([...keyInTape("IRS 100; NOP; JMP *-2"), 1])],
  ["its loader halted too soon", tapeOf(HELLO).with(83, 0o000).with(84, 0o012)],
])("a tape that will not load is refused: %s", (message, frames) => {
  const rig = new Rig();
  const fault = faultOf(() => booted(frames, rig));
  expect(fault).toBeInstanceOf(BadInput);
  expect(fault.message).toContain(`t.ptp: ${message}`);
  expect([rig.machine.processor.running, rig.workstation.loading]).toEqual([false, undefined]);
});

test("a load that is given too little time fails without blaming the tape", () => {
  expect(faultOf(() => new Rig({ tape: tapeOf(HELLO) }).script("load tape within=100ms"))).toBeInstanceOf(WorkFailed);
});

test("loading is at full speed, until it ends or is abandoned", () => {
  const { workstation } = new Rig();
  const faults = [];
  const booting = boot(workstation, { name: "tape", frames: tapeOf(HELLO) });
  const abandon = workstation.begin(booting, null, (fault) => faults.push(fault.message));
  expect(workstation.speed).toBe("max");
  abandon();
  expect([workstation.speed, faults]).toEqual([1, ["stopped by the operator"]]);
});

testWithShared("each historic tape gets the options, registers and start that the catalogue gives", () => {
  for (const { name, start, needs, registers = {} } of CATALOGUE) {
    const { rig, needsAttention } = booted(readFileSync(historicTape(name)));
    expect([name, needsAttention, rig.registers.P.toString(8)]).toEqual([name, false, start]);
    expect(rig.registers.A.toString(8)).toBe(registers.A ?? "0");
    expect(rig.installation.configuration.options).toEqual(expect.arrayContaining(needs));
  }
});

testWithShared("a halt in a historic program is explained, and so is an option that it lacks", () => {
  const rig = new Rig({
    loader: readFileSync(historicTape("ldr-apm-pal-ap")),
    test: readFileSync(historicTape("o16-11t1")),
  });
  rig.script("boot loader\nwait halt\nstatus\nmachine h316 options=none\nboot test");
  expect(rig.results).toEqual(["Halted at 76445: put an object tape in the reader and press Start"]);
  expect(rig.notes).toEqual([expect.stringContaining("this machine lacks what it needs: hsa")]);
});
