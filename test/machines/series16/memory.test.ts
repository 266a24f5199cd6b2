import { expect, test } from "vitest";
import { Rig } from "../../support/rig.ts";

const run = (source, configuration = {}, registers = {}) => Rig.holding(source, configuration).set(registers).run();

test.each([4, 8, 12, 16, 20, 24, 28, 32])(
  "%dK of memory ends there: beyond, it reads zero and does not wrap",
  (memoryK) => {
    const rig = run(
      `       EXA
     PROBE: LDA PLACE; ADD STEP; SPL; JMP DONE; STA PLACE; STA* PLACE; LDA* PLACE; SNZ; JMP DONE; IRS FOUND; JMP PROBE
     DONE:  HLT
     PLACE: OCT -1; STEP: OCT 2000; FOUND: OCT 0`,
      { memoryK },
    );
    expect(rig.word("FOUND")).toBe(memoryK);
    expect(rig.word(0o1777)).toBe(0o1777);
  },
);

test("a program cannot store into the key-in loader, and the operator can", () => {
  const stores = "STA 1; STA 17; IRS 2; IMA 3; STX 4; LDA 5; STA 20; JST 16";
  const rig = Rig.holding(`${stores}; ORG 5; OCT 55`).set({ A: 7, X: 9 }).run();
  expect([1, 2, 3, 4, 5, 0o16, 0o17, 0o20].map((address) => rig.word(address))).toEqual([0, 0, 0, 0, 0o55, 0, 0, 0o55]);
  expect(rig.registers.P).toBe(0o20);
});

test("X is location 0", () => {
  expect(run("STA 0; IRS 0; HLT", {}, { A: 5 }).registers.X).toBe(6);
  expect(run("LDX K; HLT; K: OCT 7").word(0)).toBe(7);
});

test("in normal mode each level of indirection has its own index bit", () => {
  const rig = run("LDA* 100,1; HLT; ORG 102; DAC* 200,1; ORG 202; DAC 300,1; ORG 302; OCT 42", {}, { X: 2 });
  expect(rig.registers.A).toBe(0o42);
});

test("in extended mode a link has 15 bits, and the index is added last", () => {
  const rig = run("EXA; LDA* 100,1; HLT; ORG 100; DAC* 200; ORG 200; DAC 70000; ORG 70002; OCT 42", {}, { X: 2 });
  expect(rig.registers.A).toBe(0o42);
});

test("EXA acts at once and DXA at the next JMP", () => {
  const rig = run(
    "EXA; DXA; LDA* 100; IAB; JMP *+1; LDA* 100; HLT; ORG 100; OCT 42000; ORG 2000; OCT 1; ORG 42000; OCT 2",
  );
  expect(rig.registers).toMatchObject({ B: 2, A: 1 });
});

test("without extended addressing EXA is harmless", () => {
  expect(run("EXA; LDA* 100; HLT; ORG 100; OCT 42000; ORG 2000; OCT 1", { options: [] }).registers.A).toBe(1);
});

test("a program in the upper 16K has its own sector 0 and image of X", () => {
  const rig = run("ORG 41000; LDA 100; STA 0; HLT; ORG 100; OCT 1; ORG 40100; OCT 2");
  expect([rig.registers.X, rig.word(0o40000), rig.word(0)]).toEqual([2, 2, 0]);
});

test("JST replaces only the address bits of its link", () => {
  expect(run("JST 100; ORG 100; OCT 177777").word(0o100)).toBe(0o141001);
  expect(run("EXA; JST 100; ORG 100; OCT 177777").word(0o100)).toBe(0o101002);
});

test("an indirect chain with no end halts at its instruction, and says why", () => {
  const rig = run("NOP; LDA* 100; ORG 100; DAC* 101; DAC* 100").script("status");
  expect(rig.results).toEqual(["Halted at 01001: its indirect address leads round in a circle"]);
});
