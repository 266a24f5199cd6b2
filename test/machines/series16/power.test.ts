import fc from "fast-check";
import { expect, test } from "vitest";
import { Rig } from "../../support/rig.ts";

/** A sum that needs A, B, X, C and double precision to survive, with a routine that saves and restores them. */
const SURVIVOR = `
        LDX COUNT
  LOOP: ADD SEED; ACA; LLR 3; MPY SEED; DBL; ADD PAIR; STA PAIR; SGL; ERA PAIR+1; ENB; IRS 0; JMP LOOP
        HLT
  FAIL: OCT 0; STX KEPTX; IMA KEPTA; INK; SGL; STA KEYS; IAB; STA KEPTB; LDA GO; STA 0; IRS FAILS; HLT
  GO:   JMP* 100
  BACK: LDX KEPTX; LDA KEPTB; IAB; LDA KEYS; OTK; IMA KEPTA; JMP* FAIL
  COUNT: OCT -14; SEED: OCT 52525; KEPTA: OCT 0; KEPTB: OCT 0; KEPTX: OCT 0; KEYS: OCT 0; FAILS: OCT 0
        ORG 60; DAC FAIL; ORG 100; DAC BACK; ORG 200; PAIR: OCT 1,2`;
const INSTRUCTIONS_RUN = 1 + 12 * 12 - 1;

const survivor = (model = "ddp516") => Rig.holding(SURVIVOR, { model, options: ["hsa", "power-fail"] });
const answerOf = (rig) => ({ ...rig.registers, pair: [rig.word(0o200), rig.word(0o201)] });

test("power pulled at each instruction in turn gives the answer of an undisturbed run", () => {
  const undisturbed = answerOf(survivor().run());
  for (let count = 0; count <= INSTRUCTIONS_RUN; count++) {
    const rig = survivor().script(`step ${count}\nstart\npower fail\nwait 1s\npower restore\nwait halt`);
    expect([count, answerOf(rig), rig.word("FAILS")]).toEqual([count, undisturbed, 1]);
  }
});

test("so do several failures, however short", () => {
  const undisturbed = answerOf(survivor().run());
  const failure = fc.tuple(fc.integer({ min: 20, max: 50 }), fc.nat(3000));
  fc.assert(
    fc.property(fc.array(failure, { minLength: 1, maxLength: 4 }), (failures) => {
      const rig = survivor().script("start");
      for (const [running, dark] of failures) {
        // The supply holds up for a millisecond, and the restart comes no sooner.
        rig.script(`wait ${running}us\npower fail\nwait ${dark}us\npower restore`);
        if (dark < 1000) rig.installation.runUntil(rig.installation.simulation.scheduler.nextEvent);
      }
      expect([answerOf(rig.script("wait halt")), rig.word("FAILS")]).toEqual([undisturbed, failures.length]);
    }),
    { numRuns: 40 },
  );
});

test("the routine has a millisecond, whatever the mask and INH; then only core is left", () => {
  const rig = Rig.holding("INH; JMP *; FAIL: OCT 0; IRS 100; JMP *-1; ORG 60; DAC FAIL", { options: ["power-fail"] });
  rig.set({ A: 5 }).script("start\nwait 1ms\npower fail\nwait 1s\nstatus");
  expect(rig.word("FAIL")).toBe(0o1001);
  expect(rig.word(0o100)).toBe(260);
  expect(rig.registers).toEqual({ A: 0, B: 0, X: 0, P: 0, C: 0 });
  expect(rig.results).toEqual(["The power is off. Core memory keeps what it holds"]);
});

test("without the option the machine just stops, and stays stopped with its core intact", () => {
  const rig = Rig.holding("IRS 100; JMP *-1; ORG 60; DAC 200", { options: [] }).script("start\nstep 6\nstart");
  rig.script("power fail\nwait 1s\npower restore\nwait 1s");
  expect([rig.machine.processor.running, rig.word(0o100), rig.word(0o200)]).toEqual([false, 3, 0]);
});

test("a machine that was stopped does not restart", () => {
  expect(survivor().script("power fail\nwait 1s\npower restore").machine.processor.running).toBe(false);
});

test("without power the panel is dead, and cannot spoil the restart", () => {
  const rig = survivor().script("start\nwait 30us\npower fail\nwait 1s");
  for (const command of ["start", "step", "press start", "set P 5"]) {
    expect(() => rig.script(command)).toThrow("the power is off");
  }
  rig.operate({ kind: "press", button: "clear" }).operate({ kind: "start" }).set({ P: 5 });
  expect([rig.machine.processor.running, rig.machine.panel.lamps]).toEqual([false, 0]);
  expect(answerOf(rig.script("power restore\nwait halt"))).toEqual(answerOf(survivor().run()));
});
