/**
 * Emulated time, as an exact count of 5 ns ticks. That divides every machine's half cycle,
 * and a double counts ticks exactly for 521 days.
 */
export type Ticks = number & { readonly unit: "5 ns" };

export const ticks = (count: number): Ticks => count as Ticks;
export const nanoseconds = (count: number): Ticks => ticks(Math.round(count / 5));
export const microseconds = (count: number): Ticks => nanoseconds(count * 1e3);
export const milliseconds = (count: number): Ticks => nanoseconds(count * 1e6);
export const seconds = (count: number): Ticks => nanoseconds(count * 1e9);

export const NEVER = ticks(Number.POSITIVE_INFINITY);

export const later = (time: Ticks, delay: Ticks): Ticks => ticks(time + delay);
export const earliest = (first: Ticks, second: Ticks): Ticks => (first < second ? first : second);
export const inMilliseconds = (time: Ticks): number => time / 2e5;

const UNITS: Readonly<Record<string, Ticks>> = {
  h: seconds(3600),
  min: seconds(60),
  s: seconds(1),
  ms: milliseconds(1),
  us: microseconds(1),
};

/** Reads a duration such as `250us`, `40ms`, `1.5s`, `30min` or `2h`. */
export function parseDuration(text: string): Ticks | undefined {
  const match = /^(\d+(?:\.\d+)?)(us|ms|s|min|h)$/.exec(text.toLowerCase());
  return match ? ticks(Math.round(Number(match[1]) * UNITS[match[2]])) : undefined;
}

/** Writes a duration in the largest unit that it fills. */
export function formatDuration(time: Ticks): string {
  const [name, size] = Object.entries(UNITS).find(([, size]) => time >= size) ?? ["us", UNITS.us];
  return `${Number((time / size).toFixed(3))}${name}`;
}
