import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inMilliseconds } from "../../../core/sim/time.ts";
import { statusOf } from "../../../core/workstation/status.ts";
import { COPIER, PARROT } from "../../support/programs.ts";
import { Rig } from "../../support/rig.ts";
import { bytesOf } from "../../support/tapes.ts";

const elapsed = (rig) => inMilliseconds(rig.installation.now);
const punched = (rig) => rig.installation.punches.punch.head.frames;

describe("the high-speed reader and punch", () => {
  test.each([
    ["keeps the tape moving", COPIER],
    [
      "starts and stops the reader for each frame",
      "OCP 2; READ: OCP 1; INA 1001; JMP *-1; OCP 101; OTA 2; JMP *-1; JMP READ",
    ],
  ])("copy any tape byte for byte, when the program %s", (_, source) => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), fc.boolean(), (frames, fast) => {
        const rig = Rig.holding(source).operate({ kind: "devices", fast }).mount("reader", frames);
        expect(punched(rig.script("blank punch\nstart").settle())).toEqual([...frames]);
      }),
      { numRuns: 20 },
    );
  });

  test("read 300 frames a second, or a hundred times that when devices are fast", () => {
    const reading = (devices) => {
      const rig = Rig.holding("OCP 1; INA 1001; JMP *-1; IRS N; JMP *-3; OCP 101; HLT; N: OCT -454");
      return elapsed(rig.mount("reader", new Uint8Array(300)).script(`devices ${devices}`).run());
    };
    expect(reading("real")).toBeCloseTo(1000, 0);
    expect(reading("fast")).toBeCloseTo(10, 0);
  });

  test("punch 110 frames a second, once the motor is up to speed", () => {
    const rig = Rig.holding("OCP 2; OTA 2; JMP *-1; IRS N; JMP *-3; HLT; N: OCT -156").script("blank punch").run();
    expect(elapsed(rig)).toBeCloseTo(6000, -1);
  });

  test("say when they have no tape, and go on when they get some", () => {
    const rig = Rig.holding(COPIER).script("start");
    const waitingFor = () => statusOf(rig.settle().workstation).text;
    expect(waitingFor()).toBe("Reading from an empty reader: mount a tape");
    rig.mount("reader", Uint8Array.of(1, 2));
    expect(waitingFor()).toBe("Waiting for the punch, which has no tape: load blank tape");
    rig.script("blank punch");
    expect(waitingFor()).toBe("Reading from an empty reader: mount a tape");
    expect(punched(rig.mount("reader", Uint8Array.of(3)).settle())).toEqual([1, 2, 3]);
  });

  test("the punch stays ready after its power goes off", () => {
    const rig = Rig.holding("OCP 2; OTA 2; JMP *-1; OCP 102; SKS 2; JMP *-1; SKS 102; HLT; JMP *");
    expect(rig.script("blank punch").run().registers.P).toBe(0o1010);
  });

  test("INA ORs the frame into A, unless it clears A first", () => {
    const read = (code) =>
      Rig.holding(`OCP 1; INA ${code}; JMP *-1; HLT`).set({ A: 0o401 }).mount("reader", Uint8Array.of(2));
    expect([read(1).run().registers.A, read(1001).run().registers.A]).toEqual([0o403, 2]);
  });
});

describe("the teletype interface", () => {
  test("takes 100 ms a character, and a halt does not stop the last one", () => {
    const rig = Rig.holding("OCP 104; OTA 4; JMP *-1; OTA 4; JMP *-1; HLT").set({ A: 0o301 }).run();
    expect(rig.printed).toBe("AA");
    expect(elapsed(rig)).toBeCloseTo(200, 1);
  });

  test("sends and takes six bits", () => {
    const sent = (A) => Rig.holding("OCP 104; OTA 204; JMP *-1; HLT").set({ A }).run().printed;
    expect([sent(0o01), sent(0o61)]).toEqual(["A", "1"]);
    const taken = (code) => Rig.holding(`INA ${code}; JMP *-1; HLT`).script('start\ntype "A"\nwait halt').registers.A;
    expect([taken(1004), taken(1204)]).toEqual([0o301, 0o01]);
  });

  test("tells X-OFF from other characters", () => {
    const haltAfter = (key) =>
      Rig.holding("INA 4; JMP *-1; SKS 504; HLT; HLT").operate({ kind: "type", keys: key }).run();
    expect([haltAfter("\x13").registers.P, haltAfter("A").registers.P]).toEqual([0o1004, 0o1005]);
  });

  test("lets a program start the teletype's reader with X-ON, and miss nothing", () => {
    const rig = Rig.holding("OCP 104; OTA 4; JMP *-1; SKS 104; JMP *-1; OCP 4; INA 1004; JMP *-1; HLT");
    expect(rig.set({ A: 0o221 }).mount("asr-reader", bytesOf("Z\x13\x7fQ")).run().registers.A).toBe(0o132);
    expect(rig.printed).toBe("\x11Z\x13\x7f");
  });
});

describe("no typed key is lost or doubled", () => {
  const line = fc.stringMatching(/^[A-Z0-9 ]{0,12}$/);

  test("whenever it is typed, with the machine stopped and started meanwhile", () => {
    const act = fc.record({ line, pause: fc.nat(1500), stop: fc.boolean() });
    fc.assert(
      fc.property(fc.array(act, { maxLength: 6 }), fc.constantFrom("real", "fast"), (acts, devices) => {
        const rig = Rig.holding(PARROT).script(`devices ${devices}\nstart`);
        for (const { line, pause, stop } of acts) {
          rig.operate({ kind: "type", keys: `${line}\r` }).script(`wait ${pause}ms`);
          if (stop) rig.script("stop\nwait 300ms\nstart");
        }
        expect(rig.settle().printed).toBe(`${acts.map(({ line }) => `?${line}\r\n=${line}\r\n`).join("")}?`);
      }),
      { numRuns: 50 },
    );
  });

  test("by a program that takes keys on interrupts", () => {
    const rig = Rig.holding(
      `SMK 20; ENB; JMP *; INT: OCT 0; INA 1004; HLT; STA 200,1; IRS 0; ENB; JMP* INT; ORG 63; DAC INT`,
    );
    rig.set({ A: 0o40 }).script('start\ntype "ABC"').settle();
    expect([0o200, 0o201, 0o202, 0o203].map((address) => rig.word(address))).toEqual([0o301, 0o302, 0o303, 0]);
  });

  test("by a program that turns to output while a key is on its way", () => {
    const rig = Rig.holding("INA 4; NOP; OCP 104; OTA 4; JMP *-1; SKS 104; JMP *-1; OCP 4; INA 1004; JMP *-1; HLT");
    rig.set({ A: 0o252 }).operate({ kind: "type", keys: "K" }).run();
    expect([rig.printed, rig.registers.A]).toEqual(["*K", 0o313]);
  });

  test("when master clear empties the interface before the program has looked", () => {
    const rig = Rig.holding("INA 1004; JMP *-1; HLT")
      .script("start\nwait 1ms\nstop")
      .operate({ kind: "type", keys: "K" });
    expect(rig.settle().script("clear\nset P 1000").run().registers.A).toBe(0o313);
  });
});

describe("a key that a stopped program has not read", () => {
  const unread = () => Rig.holding(PARROT).script("start\nwait 1s\nstop").operate({ kind: "type", keys: "K" }).settle();

  test("does not jam the keyboard in LOCAL", () => {
    expect(unread().script('teletype mode=local\ntype "OFF"').printed).toBe("?KOFF");
  });

  test("does not come back once it is cancelled", () => {
    expect(unread().script("cancel\nclear\nstart 1000").settle().printed).toBe("?K?");
  });
});
