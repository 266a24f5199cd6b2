import { expect, test } from "vitest";
import { Scheduler } from "../../core/sim/scheduler.ts";
import { StateStore } from "../../core/sim/state.ts";
import { NEVER } from "../../core/sim/time.ts";

function withTimers(...names) {
  const store = new StateStore();
  const scheduler = new Scheduler(store);
  const fired = [];
  const timers = names.map((name) => scheduler.timer(name, () => fired.push(`${name}@${scheduler.now}`)));
  const pass = (time) => {
    scheduler.elapse(time);
    scheduler.fireDueEvents();
  };
  return { store, scheduler, fired, timers, pass };
}

test("events fire by deadline, ties in the order scheduled, and each sees its own deadline as the time", () => {
  const { scheduler, fired, timers, pass } = withTimers("a", "b", "c");
  timers[2].start(20);
  timers[0].start(20);
  timers[1].start(10);
  pass(9);
  expect(fired).toEqual([]);
  pass(16);
  expect(fired).toEqual(["b@10", "c@20", "a@20"]);
  expect([scheduler.now, scheduler.nextEvent]).toEqual([25, NEVER]);
});

test("a timer has one deadline, which can be moved or cancelled", () => {
  const { fired, timers, pass } = withTimers("moved", "cancelled");
  timers[0].start(5);
  timers[0].start(50);
  timers[1].start(7);
  timers[1].cancel();
  expect(timers.map(({ pending }) => pending)).toEqual([true, false]);
  pass(100);
  expect(fired).toEqual(["moved@50"]);
});

test("a periodic event does not drift when the clock overshoots it", () => {
  const { scheduler, pass } = withTimers();
  const pulse = scheduler.timer("pulse", () => pulse.start(10));
  pulse.start(10);
  for (let turn = 0; turn < 100; turn++) pass(7);
  expect(scheduler.nextEvent).toBe(710);
});

test("pending events are saved by name, and fire in the scheduler that restores them", () => {
  const [first, second] = [withTimers("a"), withTimers("a")];
  first.timers[0].start(30);
  first.pass(10);
  second.store.restore(first.store.snapshot());
  second.pass(20);
  expect([first.fired, second.fired]).toEqual([[], ["a@30"]]);
  expect(withTimers("other").store.codec.safeParse(first.store.snapshot()).success).toBe(false);
});

test("two timers cannot share a name", () => {
  expect(() => withTimers("a", "a")).toThrow("two timers are named a");
});
