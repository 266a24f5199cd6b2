import { describe, expect, test } from "vitest";
import { inMilliseconds } from "../../../core/sim/time.ts";
import { Rig } from "../../support/rig.ts";

/** Each link leads to a routine that halts, so its first word shows where the program was interrupted. */
const TRAPS = "ORG 62; DAC LOCK; DAC INT; ORG 700; LOCK: OCT 0; HLT; INT: OCT 0; HLT";
/** In output mode the teletype is ready at once. */
const REQUEST = "OCP 104; SMK 20";
const TELETYPE_BIT = 0o40;

const run = (source, A = 0, options = undefined) => Rig.holding(`${source}; ${TRAPS}`, { options }).set({ A }).run();

test("an interrupt comes one instruction after ENB, through location 63, and inhibits the next", () => {
  const rig = run(`${REQUEST}; ENB; NOP; HERE: NOP; HLT`, TELETYPE_BIT);
  expect(rig.word("INT")).toBe(rig.symbols.HERE);
  expect(rig.registers.P).toBe(rig.symbols.INT + 2);
});

test.each([
  ["its mask bit is clear", `${REQUEST}; ENB; NOP; NOP; HLT`, 0o177777 ^ TELETYPE_BIT],
  ["INH follows ENB", `${REQUEST}; ENB; INH; NOP; HLT`, TELETYPE_BIT],
  ["it is not ready", "SMK 20; ENB; NOP; NOP; HLT", TELETYPE_BIT],
])("a device does not interrupt when %s", (_, source, mask) => {
  expect(run(source, mask).word("INT")).toBe(0);
});

test("master clear clears the mask", () => {
  const rig = run("SMK 20; HLT; OCP 104; ENB; NOP; NOP; HLT", TELETYPE_BIT).script("clear\nset P 1002").run();
  expect([rig.word("INT"), rig.registers.P]).toEqual([0, 0o1007]);
});

test.each([
  ["reader", 1, 0o200],
  ["punch", 2, 0o100],
])("the %s interrupts under its own mask bit, and owns up to it", (_, device, A) => {
  const rig = Rig.holding(
    `OCP ${device}; SMK 20; ENB; JMP *; INT: OCT 0; SKS 40${device}; HLT; JMP *; ORG 63; DAC INT`,
  );
  rig.set({ A }).mount("reader", Uint8Array.of(1)).script("blank punch").run();
  expect(rig.word("INT")).toBe(0o1003);
});

test("an interrupt enters extended mode, and keeps the old mode for INK", () => {
  const keysAfter = (mode) =>
    Rig.holding(`${mode}; ${REQUEST}; ENB; JMP *; ORG 63; DAC 41000; ORG 41001; INK; HLT`).set({ A: 0o40 }).run();
  expect(keysAfter("NOP").registers).toMatchObject({ A: 0, P: 0o41003 });
  expect(keysAfter("EXA").registers.A).toBe(0o20000);
});

test("START interrupts a running program whatever the mask, but only if interrupts are enabled", () => {
  const pressed = (source) => Rig.holding(`${source}; ${TRAPS}`).script("start\nwait 1ms\npress start\nwait 1ms");
  expect(pressed("ENB; JMP *").word("INT")).toBe(0o1001);
  expect(pressed("NOP; JMP *").word("INT")).toBe(0);
});

test("an instruction for an absent device does nothing and does not skip", () => {
  const { registers } = Rig.holding("OCP 33; SKS 33; INA 1033; OTA 33").set({ A: 5 }).script("step 4");
  expect(registers).toMatchObject({ A: 5, P: 0o1004 });
});

describe("the real-time clock", () => {
  const counted = (source, options) => Rig.holding(source, { options }).script("start\nwait 100.001s").word(0o61);

  test("counts 60 a second in location 61, if it is fitted and started", () => {
    expect(counted("OCP 20; JMP *", ["clock"])).toBe(6000);
    expect(counted("OCP 20; JMP *", [])).toBe(0);
    expect(counted("OCP 20; OCP 220; JMP *", ["clock"])).toBe(0);
  });

  test("interrupts when the count reaches zero", () => {
    const rig = run("OCP 20; SMK 20; ENB; JMP *; ORG 61; OCT -36", 1);
    expect(rig.word("INT")).toBe(0o1003);
    expect(inMilliseconds(rig.installation.now)).toBeCloseTo(500, -2);
  });

  test("stands still during a halt, and goes on afterwards", () => {
    const rig = Rig.holding("OCP 20; HLT; JMP *").script("start\nwait 1s\nstart\nwait 1.001s");
    expect(rig.word(0o61)).toBe(60);
  });
});

describe("memory lockout", () => {
  /** Sector 0 is open and sector 1, with the program, is protected. Returns where it trapped, counted from ERM. */
  function restricted(source) {
    const rig = run(`SMK 1420; ERM; ${source}; NOP; NOP; HLT; KEPT: OCT 77`, 0o100000, ["hsa", "lockout"]);
    return { rig, after: rig.word("LOCK") - 0o1002 };
  }

  test.each([
    ["IMA KEPT", 1],
    ["IRS KEPT", 1],
    ["STA KEPT", 2],
    ["STX KEPT", 2],
    ["DBL; STA KEPT", 2],
    ["HLT", 2],
    ["INH", 2],
    ["OCP 4", 1],
    ["SMK 1420", 1],
  ])("%s traps through 62 after %d instructions, and changes no protected word", (source, count) => {
    const { rig, after } = restricted(source);
    expect([after, rig.word("KEPT")]).toEqual([count, 0o77]);
  });

  test("a store into an open sector happens", () => {
    expect(restricted("STA 100").rig.word(0o100)).toBe(0o100000);
  });

  test("a refused STX loads X from the word", () => {
    expect(restricted("STX KEPT").rig.registers.X).toBe(0o77);
  });

  test("an INA acts as its SKS, and if that skips leaves A all ones", () => {
    expect(restricted("INA 104").rig.registers.A).toBe(0o177777);
  });

  test("eight levels of indirection are followed, and a ninth traps", () => {
    const chain = (levels) => `LDA* 100; JMP ON; ORG 100; ${"DAC* *+1;".repeat(levels - 1)} DAC 200; ORG 1004; ON: HLT`;
    expect([restricted(chain(8)).after, restricted(chain(9)).after]).toEqual([4, 1]);
  });

  test("the base sector stands in for sector 0, and X follows it", () => {
    const rig = run("SMK 1320; STA 100; STA 0; HLT", 0o3000, ["lockout"]);
    expect([rig.word(0o3100), rig.word(0o100), rig.word(0), rig.registers.X]).toEqual([0o3000, 0, 0, 0o3000]);
  });

  test("without the option nothing is protected or moved", () => {
    const rig = run("SMK 1320; ERM; STA 100; HLT", 0o3000, []);
    expect([rig.word(0o100), rig.word("LOCK"), rig.registers.P]).toEqual([0o3000, 0, 0o1004]);
  });
});
