import { expect, test } from "vitest";
import * as z from "zod";
import { byteList, bytes, words16 } from "../../core/sim/schema.ts";
import { StateStore } from "../../core/sim/state.ts";

function withPart() {
  const store = new StateStore();
  const schema = z.object({ memory: words16(2), tape: bytes, punched: byteList });
  const initial = { memory: Uint16Array.of(1, 0xfffe), tape: Uint8Array.of(0, 255), punched: [7] };
  return { store, part: store.declare("part", schema, initial) };
}

test("a snapshot shares nothing with the live state, before or after it is restored", () => {
  const { store, part } = withPart();
  const snapshot = store.snapshot();
  part.punched.push(8);
  store.restore(snapshot);
  part.punched.push(9);
  expect([snapshot.part.punched, part.punched]).toEqual([[7], [7, 9]]);
});

test("restoring refills memory, so the processor may hold on to it", () => {
  const { store, part } = withPart();
  const { memory } = part;
  const snapshot = store.snapshot();
  memory[0] = 99;
  store.restore(snapshot);
  expect(part.memory).toBe(memory);
  expect(memory[0]).toBe(1);
});

test("arrays are stored as hexadecimal, and checked when they come back", () => {
  const { store } = withPart();
  const part = { memory: "0001fffe", tape: "00ff", punched: "07" };
  expect(store.codec.encode(store.snapshot())).toEqual({ part });
  expect(store.codec.parse({ part })).toEqual(store.snapshot());
  for (const damage of [{ memory: "0001" }, { tape: "0" }, { punched: "zz" }]) {
    expect(store.codec.safeParse({ part: { ...part, ...damage } }).success).toBe(false);
  }
});
