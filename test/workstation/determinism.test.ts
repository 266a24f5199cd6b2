import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { INSTRUCTIONS } from "../../core/machines/series16/instructions.ts";
import { replay } from "../../core/sim/input-log.ts";
import { microseconds, milliseconds, seconds } from "../../core/sim/time.ts";
import { Installation } from "../../core/workstation/installation.ts";
import { juggling, Rig, stateOf } from "../support/rig.ts";

const model = fc.constantFrom("ddp516", "h316");
const text = fc.stringMatching(/^[A-Z]{1,6}$/);
const word = fc.integer({ min: 0, max: 0o177777 });

const codesOf = (form) => INSTRUCTIONS.filter((each) => each.form === form).map(({ code }) => code);
const fields = (...parts) => fc.tuple(...parts).map((values) => values.reduce((bits, value) => bits | value));

/** Mostly real instructions that stay within the first 100 words, so that a program loops and rewrites itself. */
const instruction = fc.oneof(
  {
    weight: 6,
    arbitrary: fields(fc.constantFrom(...codesOf("memory")), fc.nat(0o77), fc.constantFrom(0, 0, 0, 0o100000, 0o40000)),
  },
  { weight: 4, arbitrary: fc.constantFrom(...codesOf("generic").filter((code) => code !== 0)) },
  {
    weight: 3,
    arbitrary: fields(
      fc.constantFrom(...codesOf("io")),
      fc.constantFrom(0, 0o100, 0o1000, 0o1400),
      fc.constantFrom(1, 2, 4, 0o20),
    ),
  },
  { weight: 1, arbitrary: word },
);

const chaos = fc.record({
  model,
  options: fc.subarray(["hsa", "extended", "clock", "lockout", "power-fail"]),
  words: fc.array(instruction, { minLength: 0o100, maxLength: 0o100 }),
  A: word,
});

function runningChaos({ words, A, ...configuration }) {
  const rig = new Rig();
  rig.workstation.fit({ ...configuration, memoryK: 4 }, false);
  rig.operate({ kind: "deposit", address: 0, words: [...words, 0o2020, 0o2020, 0o2020] }).set({ A, P: 0o20 });
  return rig
    .mount("reader", Uint8Array.of(1, 2, 3))
    .operate({ kind: "type", keys: "AB" })
    .script("devices fast\nblank punch\nstart");
}

/** A limit one tick away lets the processor execute one instruction, and neither burst nor skip. */
function singleStepUntil(installation, time) {
  while (installation.now < time)
    installation.advance(installation.machine.processor.running ? installation.now + 1 : time);
}

describe("the hot loop and the skipping of idle loops give exactly the state and time of single steps", () => {
  test("with every device at work", () => {
    fc.assert(
      fc.property(model, text, text, fc.nat(milliseconds(70)), (model, tape, keys, time) => {
        const [free, stepped] = [0, 1].map(() => juggling(tape, keys, { model, fast: true }).installation);
        free.runUntil(time);
        singleStepUntil(stepped, time);
        expect(stateOf(free)).toEqual(stateOf(stepped));
      }),
      { numRuns: 25 },
    );
  });

  test("in random programs", () => {
    fc.assert(
      fc.property(chaos, (program) => {
        const [free, stepped] = [0, 1].map(() => runningChaos(program).installation);
        for (let time = 0; time < milliseconds(4); time += microseconds(900)) {
          free.runUntil(time);
          singleStepUntil(stepped, time);
          expect(stateOf(free)).toEqual(stateOf(stepped));
          for (const installation of [free, stepped]) installation.apply({ kind: "start" });
        }
      }),
      { numRuns: 200 },
    );
  });
});

test("an idle loop is passed over in one go", () => {
  const { installation } = Rig.holding("INA 1004; JMP *-1").script("start\nwait 1ms");
  const year = seconds(365 * 24 * 3600);
  installation.advance(year);
  expect([installation.now >= year, installation.settled]).toEqual([true, true]);
});

test("where a run is sliced makes no difference", () => {
  const end = seconds(8);
  fc.assert(
    fc.property(model, text, text, fc.array(fc.nat(end), { size: "medium" }), (model, tape, keys, cuts) => {
      const [whole, sliced] = [0, 1].map(() => juggling(tape, keys, { model }));
      whole.installation.runUntil(end);
      for (const cut of [...cuts.toSorted((one, other) => one - other), end]) sliced.installation.runUntil(cut);
      expect(stateOf(sliced.installation)).toEqual(stateOf(whole.installation));
      expect(sliced.printed).toBe(`${tape}${keys}\r\nDONE`);
    }),
    { numRuns: 25 },
  );
});

describe("replaying the input log gives the same state", () => {
  function replayed({ workstation }, time) {
    const copy = new Installation(workstation.installation.configuration);
    replay(workstation.log, copy, time);
    return stateOf(copy);
  }

  const command = fc.constantFrom(
    ...["start", "start 20", "stop", "step 3", "clear", "press start", "sense 1 3", "set A 123", "deposit 30 2030"],
    ...["rewind reader", "blank punch", "cancel", "devices real", "teletype mode=local", "press here-is"],
    "power fail\nwait 300us\npower restore\nwait 1ms",
  );

  test("at the end, and at every moment on the way", () => {
    fc.assert(
      fc.property(chaos, fc.array(fc.tuple(command, fc.integer({ min: 1, max: 2000 }))), (program, acts) => {
        const rig = runningChaos(program);
        const moments = acts.map(([line, pause]) => {
          rig.script(line);
          const moment = stateOf(rig.installation);
          rig.installation.runUntil(rig.installation.now + microseconds(pause));
          return moment;
        });
        for (const moment of [...moments, stateOf(rig.installation)]) {
          expect(replayed(rig, moment.time.now)).toEqual(moment);
        }
      }),
      { numRuns: 60 },
    );
  });

  test("when the operator acts straight after a halt in an endless indirect chain", () => {
    const rig = Rig.holding("NOP; LDA* 100; ORG 100; DAC* 100").run().script("deposit 100 200\nwait 1ms");
    expect(replayed(rig, rig.installation.now)).toEqual(stateOf(rig.installation));
  });
});
