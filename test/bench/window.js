// How the window feels, in a real browser with no graphics processor.
import { dropFile, openRoom, press } from "../support/browser.js";
import { ENDLESS_PRINTING, percentile, report, sleep, withRoom } from "./measure.js";

const CHARACTER_MS = 100;
const FRAMES_SCROLLED = 240;
/** Scrolling counts as smooth if its slow frames are no slower than this many times those of a short paper or tape. */
const SMOOTH = 1.5;

async function firstPaint({ server, browser }) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    const page = await (await browser.newContext({ viewport: { width: 1280, height: 720 } })).newPage();
    await page.addInitScript(() => {
      const look = () => {
        if (!document.querySelector(".invitation")) requestAnimationFrame(look);
        else requestAnimationFrame(() => Object.assign(window, { roomPainted: performance.now() }));
      };
      look();
    });
    await page.goto(server.url);
    times.push(await (await page.waitForFunction("window.roomPainted")).jsonValue());
    await page.context().close();
  }
  const time = percentile(times, 0.5);
  report("first paint of the whole room", `${time.toFixed(0)} ms, with an empty cache`, "under 1000 ms", time < 1000);
}

async function keyToInk(page, operator) {
  await operator.command('speed max\nboot nim\nwait "3? "\nspeed real\nteletype mode=local');
  await page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    let awaited;
    window.delays = [];
    addEventListener("keydown", ({ key, timeStamp }) => (awaited = { key: key.toUpperCase(), timeStamp }), true);
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
      if (text === awaited?.key) window.delays.push(performance.now() - awaited.timeStamp);
      if (text === awaited?.key) awaited = undefined;
      fillText.call(this, text, ...place);
    };
  });
  await page.getByLabel("Teletype keyboard").focus();
  await sleep(1500);
  // Characters that are not on the paper yet.
  for (const key of "bdfgjpquxyz456789#$%") {
    await page.keyboard.press(key);
    await sleep(400);
  }
  const delays = (await page.evaluate("delays")).map((delay) => delay - CHARACTER_MS);
  const [usual, worst] = [percentile(delays, 0.5), percentile(delays, 1)];
  const figure = `${usual.toFixed(0)} ms, at worst ${worst.toFixed(0)}, beyond the teletype's 100`;
  report("key to ink", figure, "under 50 ms", worst < 50 && delays.length === 20);
  await operator.command("teletype mode=line");
}

/** Turns the wheel once a frame. Returns the time that the slowest twentieth of the frames reach. */
async function scrollingFrameMs(page, selector, look) {
  const before = await look();
  const intervals = await page.locator(selector).evaluate(async (element, frames) => {
    const times = [];
    for (let frame = 0; frame <= frames; frame++) {
      const deltaY = element.localName === "canvas" ? 120 : -120;
      element.dispatchEvent(new WheelEvent("wheel", { deltaY, wheelDeltaY: -deltaY, bubbles: true, cancelable: true }));
      times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, index) => time - times[index]);
  }, FRAMES_SCROLLED);
  if (before === (await look())) throw new Error(`${selector} did not scroll`);
  return percentile(intervals, 0.95);
}

async function scrolling(page, operator) {
  const pictureOf = (selector) => () => page.locator(selector).evaluate((canvas) => canvas.toDataURL());
  const paperOf = async (lines) => {
    await operator.command(`speed max\n${ENDLESS_PRINTING}\nwait ${Math.ceil(lines * 6.6)}s\nstop`);
    await page.reload();
    await sleep(1000 + lines / 10);
    if (operator.currentLine < lines) throw new Error(`only ${operator.currentLine} lines were printed`);
    return scrollingFrameMs(page, ".xterm-screen", pictureOf(".sheet canvas"));
  };
  const tapeOf = async (length) => {
    await dropFile(
      page,
      `${length}.ptp`,
      Uint8Array.from({ length }, (_, at) => (at * at) % 251),
      "[data-reader=reader]",
    );
    await sleep(1500);
    await press(page, "Inspect: High-speed reader");
    return scrollingFrameMs(page, "ff-bench canvas", pictureOf("ff-bench canvas"));
  };
  const compare = (name, short, long) => {
    const figure = `${(long / short).toFixed(2)} x a short one (slow frames ${long.toFixed(0)} ms, ${short.toFixed(0)} ms)`;
    report(name, figure, `at most ${SMOOTH}`, long / short <= SMOOTH);
  };
  const [shortPaper, shortTape] = [await paperOf(1000), await tapeOf(10_000)];
  compare("scrolling 100,000 lines of paper", shortPaper, await paperOf(100_000));
  compare("scrolling a 1 MB tape", shortTape, await tapeOf(2 ** 20));
}

export const measure = () =>
  withRoom(async (room) => {
    await firstPaint(room);
    const page = await openRoom(room.browser, room.server.url);
    await keyToInk(page, room.operator);
    await scrolling(page, room.operator);
  });
