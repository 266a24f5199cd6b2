import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, dropFile, press, typeAtTeletype } from "../support/browser.js";
import { downloadedBy, eventually, inRealBrowser, paperOf, statusOf } from "./room.js";

const open = inRealBrowser();
const station = (page, title) => page.locator("ff-station", { hasText: title });

test("a tape punched off line, with a slip rubbed out, is carried to the reader and read back", async () => {
  const { page, server } = await open();
  const punch = station(page, "Teletype punch");
  const framesPunched = (count) =>
    eventually(() => punch.locator(".heading").textContent()).toContain(`${count} frames`);
  await press(page, "Flat out");
  await press(page, "LOCAL");
  await press(page, "Load tape: Teletype punch");
  await press(page, "On");
  await typeAtTeletype(page, "CAX");
  await framesPunched(3);
  await press(page, "B.Sp.: Teletype punch");
  await press(page, "RUB OUT");
  await typeAtTeletype(page, "T ");
  await framesPunched(5);
  await press(page, "Off");
  await press(page, "To reader: Teletype punch");
  await framesPunched(0);
  await station(page, "Teletype reader").getByRole("button", { name: "Start" }).click();
  await paperOf(page).toContain("CAXT CAT");
  expect([...readFileSync(join(server.home, "tapes", "punched.ptp"))]).toEqual([0o303, 0o301, 0o377, 0o324, 0o240]);
});

test("a legible title is punched and saved", async () => {
  const { page } = await open();
  await press(page, "Load tape: High-speed punch");
  await press(page, "Title: High-speed punch");
  await page.getByLabel("Title to punch").fill("l");
  await press(page, "Punch");
  const saved = readFileSync(await downloadedBy(page, () => press(page, "Save: High-speed punch")));
  expect([...saved.filter(Boolean)]).toEqual([0o177, 0o100, 0o100, 0o100, 0o100]);
});

test("tape is dragged, inspected, mended, cut and spliced, with undo, and its original is untouched", async () => {
  const { page, server } = await open();
  const original = Array.from({ length: 200 }, (_, index) => index);
  const edited = () => [...readFileSync(join(server.home, "tapes", "count-edited.ptp"))];
  await dropFile(page, "count.ptp", original, "[data-reader=reader]");
  const strip = page.getByRole("slider", { name: "Tape in the high-speed reader" });
  const { x, y, height } = await strip.boundingBox();
  await page.mouse.move(x + 200, y + 20);
  await page.mouse.down();
  // Two inches, on tape that is one inch wide.
  await page.mouse.move(x + 200 - 2 * height, y + 20, { steps: 4 });
  await page.mouse.up();
  await eventually(() => strip.getAttribute("aria-valuenow")).toBe("20");

  await press(page, "Inspect: High-speed reader");
  const frame = page.getByRole("slider", { name: "Frame" });
  const shows = (text) => eventually(() => frame.getAttribute("aria-valuetext")).toContain(text);
  await shows("Frame 20 of 200: 024");
  await press(page, "Channel 8");
  await shows("Frame 20 of 200: 224");
  await frame.press("Shift+ArrowUp");
  await press(page, "Cut 2 frames");
  await shows("Frame 19 of 198: 025");
  await page.getByLabel("Tape to splice in").selectOption("count.ptp");
  await press(page, "Splice it in");
  await shows("of 398");
  expect(edited()).toEqual([...original.slice(0, 19), ...original, ...original.slice(21)]);
  for (const text of ["of 198", "of 200"]) {
    await press(page, "Undo");
    await shows(text);
  }
  await press(page, "Undo");
  await eventually(edited).toEqual(original);
  expect([...readFileSync(join(server.home, "tapes", "count.ptp"))]).toEqual(original);
});

test("the loader is toggled in by the switches, and loads a tape", async () => {
  const { page } = await open({ page: { reducedMotion: "reduce" } });
  await press(page, "Toggle in");
  // By hand, following the marks, up to the third word; then the guide works the switches itself.
  while (!(await page.locator("ff-guide .step").textContent()).includes("store it in 3")) {
    await page.locator(".next-move").click();
  }
  await press(page, "Reset");
  await press(page, "Bit 2");
  await press(page, "Do the rest");
  await eventually(() => page.locator("ff-guide").textContent()).toContain("The loader is in");
  await statusOf(page).toContain("Halted at 00001");
  await press(page, "Flat out");
  await page.locator("ff-panel").getByRole("button", { name: "Start" }).click();
  await statusOf(page).toContain("Reading from an empty reader");
  await command(page, "mount reader nim");
  await paperOf(page).toContain("TAKE 1, 2 OR 3?");
});

test("lamps glow by duty cycle, and the plug can be pulled", async () => {
  const { page } = await open();
  // CMA, a jump, CMA, two jumps: A is all ones for two cycles in five.
  await command(page, "deposit 1000 140401 3002 140401 3004 3000");
  await command(page, "start 1000");
  const duty = () =>
    page
      .locator(".lamp")
      .first()
      .evaluate((lamp) => Number(lamp.style.getPropertyValue("--duty")));
  await eventually(duty).toBeCloseTo(0.4, 0.6);
  await press(page, "Pull the plug");
  await statusOf(page).toContain("The power is off");
  await eventually(duty).toBe(0);
  await press(page, "Power");
  await press(page, "Plug it in");
  await statusOf(page).toContain("The power is off");
  await press(page, "Power");
  await page.locator(".invitation button").click();
  await paperOf(page).toContain("N I M");
});

test("another machine is chosen, and the panel follows its description", async () => {
  const { page } = await open();
  await page.getByRole("tab", { name: "Machine" }).click();
  await press(page, "H316");
  await page.getByRole("combobox", { name: "Memory" }).selectOption("8");
  await press(page, "Fit a new machine");
  await eventually(() => page.locator(".badge").textContent()).toMatch(/H316\s+8K core/);
});
