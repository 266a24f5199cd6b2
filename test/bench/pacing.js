// Emulated time against the wall clock over a minute, with a window open.
import { openRoom } from "../support/browser.js";
import { report, sleep, withRoom } from "./measure.js";

const WATCH_MS = 60_000;
/** IRS and JMP: four cycles of 0.96 microseconds. Each overflow adds another IRS. */
const MS_PER_COUNT = 4 * 0.00096;
const MS_PER_OVERFLOW = 3 * 0.00096;

export const measure = () =>
  withRoom(async ({ server, browser, operator }) => {
    await openRoom(browser, server.url);
    await operator.command("deposit 1000 25004 3000 25005 3000 0 0\nstart 1000");
    const look = async () => {
      await sleep(100);
      const [low, high] = (await operator.command("show @1004 @1005")).map((line) =>
        Number.parseInt(line.split("=")[1], 8),
      );
      return { wall: performance.now(), emulated: (high * 65_536 + low) * MS_PER_COUNT + high * MS_PER_OVERFLOW };
    };
    await sleep(2000);
    const first = await look();
    await sleep(WATCH_MS);
    const last = await look();
    const ratio = (last.emulated - first.emulated) / (last.wall - first.wall);
    report("pacing over a minute", `${ratio.toFixed(5)} x the wall clock`, "within 0.1 %", Math.abs(ratio - 1) < 0.001);
  });
