import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { cableForTest, testWithCable } from "../serial/bench.ts";
import { command, dropFile, press, typeAtTeletype } from "../support/browser.js";
import { eventually, inRealBrowser, noticesOf, paperOf, statusOf } from "./room.js";

const open = inRealBrowser();

async function choose(page, path, farEnd) {
  await page.getByRole("tab", { name: "Serial" }).click();
  await page.getByLabel("Port", { exact: true }).fill(path);
  await page.getByRole("combobox", { name: "At the far end" }).selectOption({ label: farEnd });
  await page.getByRole("combobox", { name: /^Line/ }).selectOption("glass");
}

testWithCable(
  "a real terminal is connected, monitored, unplugged, and connected again after the core is killed",
  async () => {
    const { cable } = await cableForTest();
    const { page, server } = await open();
    await choose(page, cable.near, "A terminal");
    await press(page, "Connect");
    await noticesOf(page).toContain("9600 baud 8N1");
    await command(page, "connect console /no/such/port");
    await noticesOf(page).toContain("there is no such port");
    await command(page, "boot nim");
    await eventually(() => cable.text).toContain("OR 3? ");
    await cable.send("2");
    await paperOf(page).toContain("3? 2   I TAKE 1");
    await eventually(() => page.locator(".monitor .received").textContent()).toContain("062");

    await cable.unplug();
    await statusOf(page).toContain("Waiting for the console to be connected");
    await eventually(() => readFileSync(join(server.home, "machines/Room 1.fanfold"), "utf8")).toContain("I TAKE 1");
    process.kill(server.corePid(), "SIGKILL");
    await noticesOf(page).toContain("Nothing is there yet");
    await (await cable.plug()).attend();
    await statusOf(page).toBe("Waiting for you to type");
    await cable.send("3");
    await eventually(() => cable.text).toContain("3? 3   I TAKE");
  },
);

testWithCable("the teletype works a real computer, and a real tape is captured to the shelf", async () => {
  const { cable } = await cableForTest();
  const { page, server } = await open();
  await choose(page, cable.near, "A computer");
  await press(page, "Connect");
  await statusOf(page).toContain("on line to the computer");
  await typeAtTeletype(page, "hi");
  await eventually(() => cable.text).toBe("HI");
  await cable.send(" there");
  await paperOf(page).toContain("HI THERE");
  await press(page, "Disconnect");

  await choose(page, cable.near, "A tape reader");
  await press(page, "Capture a tape");
  await noticesOf(page).toContain("start the reader");
  await cable.send([1, 200, 255]);
  await statusOf(page).toContain("3 frames");
  await noticesOf(page).toContain("Kept 3 frames");
  expect([...readFileSync(join(server.home, "tapes/captured-1.ptp"))]).toEqual([1, 200, 255]);

  await dropFile(page, "gift.ops", Buffer.from(`connect console ${cable.near}`));
  await noticesOf(page).toContain("cannot use serial ports");
});
