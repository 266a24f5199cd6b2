import { expect, test } from "vitest";
import { formatDuration, nanoseconds, parseDuration, seconds } from "../../core/sim/time.ts";

test.each([
  ["250us", 250e-6],
  ["40ms", 0.04],
  ["1.5s", 1.5],
  ["30min", 1800],
  ["2h", 7200],
])("%s is read and written", (text, length) => {
  expect(parseDuration(text)).toBe(seconds(length));
  expect(formatDuration(seconds(length))).toBe(text);
});

test.each(["", "2", "s", "-1s", "2 s", "1e3s", "2days"])("%j is not a duration", (text) => {
  expect(parseDuration(text)).toBeUndefined();
});

test("both half cycles are whole ticks, and still count exactly after a year", () => {
  const year = seconds(366 * 24 * 3600);
  expect([nanoseconds(480), nanoseconds(800)]).toEqual([96, 160]);
  expect(Number.isSafeInteger(year + 1)).toBe(true);
});
