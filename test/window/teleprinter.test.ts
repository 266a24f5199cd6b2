import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { command, paperText, press, typeAtTeletype } from "../support/browser.js";
import { testNeeding } from "../support/needs.ts";
import { downloadedBy, eventually, inRealBrowser, noticesOf, paperOf, pasteAtTeletype } from "./room.js";

const open = inRealBrowser();
const testWithPoppler = testNeeding(!spawnSync("pdftotext", ["-v"]).error, "Debian's poppler-utils");

async function openOffLine() {
  const { page } = await open();
  await press(page, "Flat out");
  await press(page, "LOCAL");
  return page;
}

/** How much ink there is in each of the 72 columns of the line at the type head. */
const inkByColumn = (page) =>
  page.locator(".sheet canvas").evaluate((canvas) => {
    const cell = canvas.width / 80;
    const top = canvas.height - 1.8 * cell;
    return Array.from({ length: 72 }, (_, column) => {
      const { data } = canvas.getContext("2d").getImageData((column + 4) * cell, top, cell, 1.8 * cell);
      return data.reduce((ink, value, index) => (index % 4 === 3 ? ink + value : ink), 0);
    });
  });

test("overstrike and the pile-up at the margin show in the ink", async () => {
  const page = await openOffLine();
  await typeAtTeletype(page, `OOX${" ".repeat(67)}IABCDEFG\n X`);
  await paperOf(page).toMatch(/OXX +IG/);
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const ink = await inkByColumn(page);
  expect(ink[1]).toBeGreaterThan(1.25 * Math.max(ink[0], ink[2]));
  expect(ink[30]).toBe(0);
  expect(ink[71]).toBeGreaterThan(1.5 * ink[0]);
  expect(await page.locator(".type-head").evaluate((head) => head.style.getPropertyValue("--column"))).toBe("2");
});

test("an escape sequence is only printed, on paper and on glass", async () => {
  const page = await openOffLine();
  await command(page, 'type "KEPT\\u001b[2J\\u001bc"');
  await paperOf(page).toContain("KEPT[2JC");
  await press(page, "Glass");
  await eventually(() => page.locator(".xterm-rows").textContent()).toContain("KEPT[2JC");
  await eventually(async () => Math.max(...(await inkByColumn(page)))).toBe(0);
});

test("the keys on screen shift, send the answer-back and repeat", async () => {
  const page = await openOffLine();
  const keys = page.locator("ff-keyboard");
  const strike = async (...names) => {
    for (const name of names) await keys.getByRole("button", { name, exact: true }).first().click();
  };
  await command(page, 'teletype answer-back="ME"');
  await strike("A", "SHIFT", "1", "SHIFT", "N", "SHIFT", "P", "CTRL", "G", "RUB OUT", "BREAK", "HERE IS", "REPT", "Z");
  await paperOf(page).toContain("A!↑@MEZZZZ");
  await strike("REPT");
  expect(await keys.locator('[aria-pressed="true"]').count()).toBe(0);
});

test("a paste shows its backlog, can be cancelled, and names a character that cannot be sent", async () => {
  const { page } = await open();
  await pasteAtTeletype(page, "12345\n".repeat(500));
  await eventually(() => page.locator(".backlog").textContent()).toContain("3,000 keys waiting");
  await press(page, "Cancel the waiting keys");
  await eventually(() => page.locator(".backlog").textContent()).not.toContain("waiting");
  await pasteAtTeletype(page, "fine\nnot {fine}");
  await noticesOf(page).toContain("line 2, column 5");
});

test("text far up the paper can be found, and the ink scrolls with it", async () => {
  const page = await openOffLine();
  await command(page, `type "NEEDLE${"\\r\\n".repeat(200)}${"#".repeat(72)}"`);
  await paperOf(page).toContain("####");
  expect(await paperText(page)).not.toContain("NEEDLE");
  await press(page, "Find");
  await page.getByLabel("Find on the paper").fill("needle");
  await page.keyboard.press("Enter");
  await paperOf(page).toContain("NEEDLE");
  await eventually(async () => (await inkByColumn(page))[40]).toBe(0);
});

testWithPoppler("the paper tears off as text, PNG and PDF", async () => {
  const page = await openOffLine();
  const tearOffAs = async (format) => {
    await command(page, 'type "TOTAL (1) 2^3\\r\\nBOLD\\rBOLD\\r\\n"');
    await paperOf(page).toContain("BOLD");
    await press(page, "Tear off the paper");
    const path = await downloadedBy(page, () => press(page, format));
    await paperOf(page).not.toContain("TOTAL");
    return path;
  };
  expect(readFileSync(await tearOffAs("Text"), "utf8")).toBe("TOTAL (1) 2^3\nBOLD\n\n");
  const picture = readFileSync(await tearOffAs("PNG"));
  expect([picture.toString("latin1", 1, 4), picture.readUInt32BE(16)]).toEqual(["PNG", 960]);
  const document = execFileSync("pdftotext", ["-raw", await tearOffAs("PDF"), "-"], { encoding: "utf8" });
  expect(document).toMatch(/TOTAL \(1\) 2 ?↑ ?3\s+BOLD/);
});
