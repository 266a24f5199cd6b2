import { expect, test } from "vitest";
import { Pacer, parseSpeed } from "../../core/sim/pacer.ts";
import { inMilliseconds, NEVER, seconds } from "../../core/sim/time.ts";

/** A wall clock with one alarm, which moves only when told to. */
class FakeClock {
  time = 0;
  alarm = undefined;
  turns = 0;

  now() {
    return this.time;
  }

  after(delay, action) {
    this.alarm = { at: this.time + delay, action };
    return () => {
      this.alarm = undefined;
    };
  }

  pass(milliseconds) {
    const end = this.time + milliseconds;
    while (this.alarm && this.alarm.at <= end && this.time < end) {
      const { at, action } = this.alarm;
      this.alarm = undefined;
      this.time = Math.max(this.time, at);
      this.turns++;
      action();
    }
    this.time = Math.max(this.time, end);
  }
}

/** The host runs this machine a thousand times as fast as the real one. It works until it is given a `rest`. */
function paced(speed) {
  const clock = new FakeClock();
  const machine = {
    now: 0,
    speed,
    rest: 0,
    get nextActivity() {
      return Math.max(this.now, this.rest);
    },
    advance(limit) {
      if (this.now >= this.rest) clock.time += inMilliseconds(limit - this.now) / 1000;
      this.now = limit;
    },
  };
  const pacer = new Pacer(machine, clock);
  pacer.wake();
  /** Emulated milliseconds that go by in so many on the wall. */
  const gainIn = (milliseconds) => {
    const before = machine.now;
    clock.pass(milliseconds);
    return inMilliseconds(machine.now - before);
  };
  return { clock, machine, pacer, gainIn };
}

test.each([1, 0.01, 10, 250])("at %d times real speed it does not drift in a minute", (speed) => {
  expect(Math.abs(paced(speed).gainIn(60_000) / speed - 60_000)).toBeLessThan(10);
});

test("flat out it never sleeps, yet gives the host a turn every few milliseconds", () => {
  const { clock, gainIn } = paced("max");
  expect(gainIn(1000)).toBeGreaterThan(999_000);
  expect(clock.turns).toBeGreaterThan(100);
});

test("it keeps no timer while nothing can happen, and does not make up for that time afterwards", () => {
  const { clock, machine, pacer, gainIn } = paced(1);
  clock.pass(100);
  machine.rest = NEVER;
  expect(gainIn(400)).toBe(0);
  expect(clock.alarm).toBeUndefined();
  machine.rest = 0;
  pacer.wake();
  expect(gainIn(100)).toBeLessThanOrEqual(100);
});

test("it sleeps long while the machine waits for a distant event", () => {
  const { clock, machine, gainIn } = paced(1);
  machine.rest = seconds(60);
  expect(gainIn(10_000)).toBeGreaterThan(9950);
  expect(clock.turns).toBeLessThanOrEqual(401);
});

test("it makes up for a short stall, but does not race after the host was suspended", () => {
  const { clock, gainIn } = paced(1);
  clock.pass(100);
  clock.time += 300;
  expect(gainIn(100)).toBeGreaterThan(390);
  clock.time += 3_600_000;
  expect(gainIn(100)).toBeLessThanOrEqual(100);
});

test("a change of speed, or a machine restored to an earlier time, counts from then on", () => {
  const { clock, machine, gainIn } = paced(1);
  clock.pass(300);
  machine.speed = 10;
  expect(gainIn(1000) / 10_000).toBeCloseTo(1, 1);
  machine.now -= seconds(2);
  expect(gainIn(1000) / 10_000).toBeCloseTo(1, 1);
});

test("once stopped it cannot be woken", () => {
  const { pacer, gainIn } = paced(1);
  pacer.stop();
  pacer.wake();
  expect(gainIn(1000)).toBe(0);
});

test("speeds are read", () => {
  expect(["real", "MAX", "10", "0.5", ".5", "4x"].map(parseSpeed)).toEqual([1, "max", 10, 0.5, 0.5, 4]);
  for (const text of ["0", "-1", "fast", "", "1e99"]) expect(() => parseSpeed(text)).toThrow("is not a speed");
});
