import { describe, expect, test } from "vitest";
import { INSTRUCTIONS } from "../../../core/machines/series16/instructions.ts";
import { nanoseconds } from "../../../core/sim/time.ts";
import { wordOf } from "../../support/assembler.ts";
import { Rig } from "../../support/rig.ts";

/** Executes one instruction at 1000, with `M` in location 100. `skipped` counts the words passed over. */
function execute(statement, { M = 0, ...registers }) {
  const rig = Rig.holding(`${statement}; ORG 100; OCT ${M.toString(8)}`).set(registers);
  rig.script("step");
  return { ...rig.registers, M: rig.word(0o100), skipped: rig.registers.P - 0o1001 };
}

test.each([
  ["LDA 100", { M: 0o123456 }, { A: 0o123456 }],
  ["STA 100", { A: 0o7070 }, { M: 0o7070 }],
  ["ANA 100", { A: 0o14, M: 0o12 }, { A: 0o10 }],
  ["ERA 100", { A: 0o14, M: 0o12 }, { A: 0o6 }],
  ["IMA 100", { A: 1, M: 2 }, { A: 2, M: 1 }],
  ["LDX 100", { M: 5, X: 3 }, { X: 5 }],
  ["STX 100", { X: 5 }, { M: 5 }],
  ["JMP 100", {}, { P: 0o100 }],
  ["JST 100", {}, { M: 0o1001, P: 0o101 }],
  ["IRS 100", { M: 0o77777 }, { M: 0o100000, skipped: 0, C: 0 }],
  ["IRS 100", { M: 0o177777 }, { M: 0, skipped: 1 }],
  ["CAS 100", { A: 1, M: 0o177777 }, { skipped: 0 }],
  ["CAS 100", { A: 5, M: 5 }, { skipped: 1 }],
  ["CAS 100", { A: 0o100000, M: 0o77777 }, { skipped: 2 }],
  // C is overflow, not carry.
  ["ADD 100", { A: 0o177777, M: 1, C: 1 }, { A: 0, C: 0 }],
  ["ADD 100", { A: 0o77777, M: 1 }, { A: 0o100000, C: 1 }],
  ["SUB 100", { A: 0, M: 0o100000 }, { A: 0o100000, C: 1 }],
  ["SUB 100", { A: 0o177777, M: 0o100000 }, { A: 0o77777, C: 0 }],
  ["AOA", { A: 0o77777 }, { A: 0o100000, C: 1 }],
  ["ACA", { A: 5, C: 1 }, { A: 6, C: 0 }],
  ["TCA", { A: 5 }, { A: 0o177773 }],
  ["CMA", { A: 5 }, { A: 0o177772 }],
  ["CRA", { A: 5, C: 1 }, { A: 0, C: 1 }],
  ["CHS", { A: 5 }, { A: 0o100005 }],
  ["SSP", { A: 0o100005 }, { A: 5 }],
  ["SSM", { A: 5 }, { A: 0o100005 }],
  ["CSA", { A: 0o100005 }, { A: 5, C: 1 }],
  ["SCB", {}, { C: 1 }],
  ["RCB", { C: 1 }, { C: 0 }],
  ["CAL", { A: 0x1234 }, { A: 0x0034 }],
  ["CAR", { A: 0x1234 }, { A: 0x1200 }],
  ["ICL", { A: 0x1234 }, { A: 0x0012 }],
  ["ICR", { A: 0x1234 }, { A: 0x3400 }],
  ["ICA", { A: 0x1234 }, { A: 0x3412 }],
  ["IAB", { A: 1, B: 2 }, { A: 2, B: 1 }],
  ["LGR 4", { A: 0x8008 }, { A: 0x0800, C: 1 }],
  ["ARS 4", { A: 0x8000 }, { A: 0xf800, C: 0 }],
  ["ARR 4", { A: 0x1238 }, { A: 0x8123, C: 1 }],
  ["LGL 4", { A: 0x1234 }, { A: 0x2340, C: 1 }],
  ["ALS 2", { A: 0xa000 }, { A: 0x8000, C: 1 }],
  ["ALR 4", { A: 0x1234 }, { A: 0x2341, C: 1 }],
  ["LRL 4", { A: 0x1234, B: 0x5678 }, { A: 0x0123, B: 0x4567, C: 1 }],
  ["LLR 4", { A: 0x1234, B: 0x5678 }, { A: 0x2345, B: 0x6781, C: 1 }],
  ["LRS 1", { A: 0x8001, B: 0 }, { A: 0xc000, B: 0x4000 }],
  ["LLS 1", { A: 0, B: 0xc000 }, { A: 1, B: 0x8000, C: 0 }],
  ["ARS 77", { A: 0x8000 }, { A: 0xffff, C: 1 }],
  // Skips combine: all of zero, even and C clear; and its reverse.
  ["OCT 100141", { A: 0 }, { skipped: 1 }],
  ["OCT 100141", { A: 0, C: 1 }, { skipped: 0 }],
  ["OCT 101141", { A: 2 }, { skipped: 1 }],
  ["SPN", {}, { skipped: 1 }],
  ["SMI", { A: 0o100000 }, { skipped: 1 }],
])("%s with %j gives %j", (statement, before, after) => {
  expect(execute(statement, before)).toMatchObject(after);
});

test("each sense switch has its own skips", () => {
  for (const on of [1, 2, 3, 4]) {
    const skips = (mnemonic) => Rig.holding(mnemonic).script(`sense ${on}\nstep`).registers.P === 0o1002;
    expect([1, 2, 3, 4].filter((number) => skips(`SS${number}`))).toEqual([on]);
    expect([skips(`SR${on}`), skips("SSS"), skips("SSR")]).toEqual([false, true, false]);
  }
});

test("of the words 0 to 1777, exactly the even ones halt", () => {
  const rig = Rig.holding("NOP", { options: ["hsa", "extended", "lockout"] });
  for (let word = 0; word <= 0o1777; word++) {
    rig.operate({ kind: "clear" }).operate({ kind: "deposit", address: 0, words: [word] });
    rig.operate({ kind: "start" }).installation.runUntil(rig.installation.now + 1);
    expect([rig.machine.processor.running, rig.registers.P]).toEqual([word % 2 === 1, 1]);
  }
});

test("the table has the codes that the manuals print", () => {
  const printed = { NRM: 0o101, SCA: 0o41, SGL: 0o5, DBL: 0o7, AOA: 0o141206, "SMK 20": 0o170020, "LGL 10": 0o41470 };
  for (const [statement, word] of Object.entries(printed)) expect(wordOf(statement)).toBe(word);
});

describe.each([
  ["ddp516", 960],
  ["h316", 1600],
])("times on the %s", (model, cycleNanoseconds) => {
  function cyclesOf(source, registers = {}) {
    const rig = Rig.holding(`${source}; ORG 100; DAC 200; DAC* 100; ORG 200; OCT 3`, { model }).set(registers);
    return rig.script(`step ${source.split(";").length}`).installation.now / nanoseconds(cycleNanoseconds);
  }

  test("every instruction takes the cycles in the table", () => {
    for (const { mnemonic, form, cycles } of INSTRUCTIONS) {
      const statement = form === "memory" ? `${mnemonic} 200` : mnemonic;
      const normalized = mnemonic === "NRM" ? { A: 0o40000 } : {};
      expect([mnemonic, cyclesOf(statement, normalized)]).toEqual([mnemonic, cycles]);
    }
  });

  test.each([
    [1, ["JMP 200", "SZE", "CRA", "IAB", "ENB", "SCA", "SGL"]],
    [1.5, ["HLT", "TCA", "LGR 1"]],
    [2, ["LDA 200", "STA 200", "ANA 200", "ERA 200", "ADD 200", "SUB 200", "STX 200", "LDA 200,1", "JMP* 100"]],
    [2, ["OCP 4", "SKS 4", "INA 4", "OTA 4", "SMK 20"]],
    [3, ["JST 200", "CAS 200", "IRS 200", "IMA 200", "LDX 200", "LDA* 100"]],
    [4, ["LDA* 101", "LDX* 100", "DBL; LDA 200", "DBL; STA 200", "DBL; ADD 200", "DBL; SUB 200"]],
    [5.5, ["MPY 200"]],
    [10.5, ["DIV 200"]],
    [17, ["NRM"]],
    [32.5, ["LLR 77"]],
  ])("%d cycles: %j", (cycles, sources) => {
    expect(sources.map((source) => cyclesOf(source))).toEqual(sources.map(() => cycles));
  });

  test("a division that must undo its last step takes 11 cycles", () => {
    expect(cyclesOf("DIV 200", { A: 0o177777, B: 0o77774 })).toBe(11);
  });
});
