import { expect, test } from "vitest";
import { HELLO } from "../../support/programs.ts";
import { Rig } from "../../support/rig.ts";
import { tapeOf } from "../../support/tapes.ts";

test("following the guide enters the key-in loader, which then loads a tape", () => {
  const rig = new Rig().set({ A: 0o777, P: 0o4321 }).script("switch address P+1");
  for (const { control, position } of rig.workstation.description.loaderGuide.flatMap(({ moves }) => moves)) {
    rig.script(position === undefined ? `press ${control}` : `switch ${control} ${position}`);
  }
  const words = Array.from({ length: 15 }, (_, index) => rig.word(index + 1).toString(8));
  expect(words.join(" ")).toBe(
    "10057 30001 131001 2003 101040 2003 10000 131001 2010 41470 130001 2013 110000 24000 100040",
  );
  rig.mount("reader", tapeOf(HELLO)).script("press start\nwait halt\npress clear\nstart 1000\nwait halt");
  expect(rig.printed).toBe("HELLO\r\n");
});

test.each([
  ["A", "A"],
  ["B", "B"],
  ["X", "X"],
  ["P/Y", "P"],
])("at position %s the lamps show that register, and their buttons change it", (position, name) => {
  const rig = new Rig().set({ [name]: 0o123 }).script(`switch register ${position}`);
  expect(rig.machine.panel.lamps).toBe(0o123);
  expect(rig.script("press reset\npress bit-2\npress bit-16").registers[name]).toBe(0o40001);
});

test("the buttons do not disturb a running program", () => {
  expect(Rig.holding("JMP *").set({ A: 5 }).script("start\npress reset\npress bit-1").registers.A).toBe(5);
});

test("memory access fetches the word at P, or moves on first", () => {
  const rig = Rig.holding("OCT 11,22").script("switch mode MA\nswitch register M\npress start");
  expect(rig.machine.panel.lamps).toBe(0o11);
  rig.script("switch address P+1\npress start");
  expect([rig.machine.panel.lamps, rig.registers.P]).toEqual([0o22, 0o1001]);
});

test("a store beyond the memory fitted is lost", () => {
  const rig = new Rig().script("machine h316 memory=4k\nset P 10000\nswitch mode MA\nswitch access STORE");
  expect(rig.script("switch register M\npress bit-16\npress start").word(0o10000)).toBe(0);
});

test("SI stops the machine, and then each START executes one instruction", () => {
  const rig = Rig.holding("AOA; JMP *-1").script("start\nswitch mode SI\nwait 1ms");
  expect(rig.registers.A).toBe(0);
  rig.script("press start\nwait halt\n".repeat(3));
  expect([rig.registers.A, rig.registers.P, rig.machine.panel.positions.mode]).toEqual([2, 0o1001, "SI"]);
});

test("OP shows C and the modes, and master clear ends them but keeps memory and sense switches", () => {
  const rig = Rig.holding("SCB; ENB; EXA; DBL; HLT").run().script("switch register OP\nsense 2");
  expect(rig.machine.panel.lamps).toBe(0o630);
  rig.script("press clear");
  expect([rig.machine.panel.lamps, rig.registers.P, rig.word(0o1001), rig.machine.sense]).toEqual([0, 0, 0o401, [2]]);
});
