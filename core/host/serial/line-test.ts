import { setTimeout as sleep } from "node:timers/promises";
import { BadInput, Fault, WorkFailed } from "../../sim/faults.ts";
import { type LineChoice, type LineSettings, wireTime } from "../../workstation/line-settings.ts";
import type { LineTest } from "../../workstation/ports.ts";
import { prepareOutlet } from "./adapters.ts";
import type { Channel } from "./channel.ts";

// A port that opens proves nothing: many adapters accept 110 baud and run at some other speed. These tests write
// without pacing, so that the port's own speed is what shows.

const TEST_MS = 2000;
const FEWEST_BYTES = 20;
const MOST_BYTES = 2000;
const SILENCE_MS = 1500;
/** A teletype's receiver stands a few per cent of error; the rest allows for our own timing. */
const TOLERANCE = 0.1;

interface Arrivals {
  readonly bytes: number[];
  /** When the first and the latest piece came, and how many bytes the first held. */
  first?: { at: number; count: number };
  latest: number;
}

/** Returns what was found. A test that finds the line wanting fails. */
export async function testLine(
  test: LineTest,
  path: string,
  choice: LineChoice,
  remark: (text: string) => void,
): Promise<string> {
  const { outlet, settings } = await prepareOutlet(path, "console", choice, remark);
  const arrivals: Arrivals = { bytes: [], latest: performance.now() };
  const received = (bytes: Uint8Array): void => {
    arrivals.latest = performance.now();
    arrivals.first ??= { at: arrivals.latest, count: bytes.length };
    if (arrivals.bytes.length <= MOST_BYTES) arrivals.bytes.push(...bytes);
  };
  const channel = await outlet.open({ received, gone: () => {} });
  try {
    if (!channel) throw new BadInput("only a serial port has a speed to test");
    return await (test === "pattern" ? sendPattern(channel, settings) : loopBack(channel, settings, arrivals));
  } catch (error) {
    throw (error instanceof Fault ? error : new WorkFailed("the port went during the test")).at(path);
  } finally {
    await channel?.close();
    outlet.close();
  }
}

async function loopBack(channel: Channel, settings: LineSettings, arrivals: Arrivals): Promise<string> {
  const length = Math.min(Math.max(Math.round(TEST_MS / wireTime(settings)), FEWEST_BYTES), MOST_BYTES);
  // An odd step visits every value, and changes many bits each time.
  const sent = Uint8Array.from({ length }, (_, index) => (0o125 + index * 0o151) % 2 ** settings.dataBits);
  arrivals.latest = performance.now();
  await channel.write(sent);
  while (arrivals.bytes.length < length && performance.now() - arrivals.latest < SILENCE_MS + wireTime(settings))
    await sleep(20);

  const { bytes, first, latest } = arrivals;
  if (!first)
    throw new WorkFailed("nothing came back; for this test, join the port's transmit and receive pins (2 and 3)");
  const wrong = sent.filter((byte, index) => bytes[index] !== byte).length;
  if (wrong > 0)
    throw new WorkFailed(
      `${wrong} of ${length} bytes came back wrong or not at all; check the wiring, and the data bits`,
    );
  return `All ${length} bytes came back right. ${judgeSpeed(settings, length - first.count, latest - first.at)}`;
}

async function sendPattern(channel: Channel, settings: LineSettings): Promise<string> {
  const characters = Array.from({ length: 64 }, (_, index) => String.fromCharCode(0o040 + index)).join("");
  // U and * are each other's complement, so any error of timing shows.
  const pattern = Buffer.from(["", "U*".repeat(36), characters, ""].join("\r\n\0\0"), "latin1");
  const began = performance.now();
  await channel.write(pattern);
  await channel.drain();
  return `The terminal should show a line of U* and one of all 64 characters. ${judgeSpeed(settings, pattern.length, performance.now() - began)}`;
}

function judgeSpeed(settings: LineSettings, count: number, milliseconds: number): string {
  const ratio = (count * wireTime(settings)) / milliseconds;
  if (Math.abs(ratio - 1) <= TOLERANCE)
    return `The port runs at ${Math.round(ratio * settings.baud)} baud, as it should.`;
  const found =
    ratio < 100 ? `runs at about ${Math.round(ratio * settings.baud)} baud` : "took no time that can be measured";
  throw new WorkFailed(
    `the port is set to ${settings.baud} baud, but ${found}. Many USB adapters do not go below 300 baud, and some ` +
      "report bytes as sent while they still hold them; try the loop-back test, another adapter, or a converter with the preset adapter",
  );
}
