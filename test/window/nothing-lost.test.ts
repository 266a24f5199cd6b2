import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { command, press, typeAtTeletype } from "../support/browser.js";
import { connect } from "../support/served.js";
import { eventually, inRealBrowser, noticesOf, paperOf, statusOf } from "./room.js";

const open = inRealBrowser();

test("a reload and a killed core process in mid-run lose nothing", async () => {
  const { page, server } = await open();
  const lastSave = join(server.home, "machines", "Room 1.fanfold");
  await page.locator(".invitation button").click();
  await paperOf(page).toContain("WHOEVER");
  await page.reload();
  await paperOf(page).toContain("WHOEVER TAKES THE LAST");
  await eventually(() => existsSync(lastSave) && readFileSync(lastSave, "utf8")).toContain("WHOEVER");

  process.kill(server.corePid(), "SIGKILL");
  await noticesOf(page).toContain("The core process stopped unexpectedly");
  await press(page, "Flat out");
  await typeAtTeletype(page, "2");
  await paperOf(page).toMatch(/WHOEVER TAKES THE LAST MATCH LOSES\.\s+(! ){14}!\s+TAKE 1, 2 OR 3\? 2 {3}I TAKE 1/);
});

test("a named machine is saved and restored from the shelf", async () => {
  const { page } = await open();
  await command(page, "set p 1234");
  await page.getByLabel("Name for this machine").fill("Monday");
  await press(page, "Save this one");
  await command(page, "clear");
  await statusOf(page).not.toContain("01234");
  await press(page, "Restore Monday");
  await statusOf(page).toContain("Halted at 01234");
});

test("an exhibit hides the tools, and resets itself after a quiet spell", async () => {
  const { page, server } = await open();
  const staff = await connect(server.url);
  await staff.ask({ type: "prefer", preferences: { quietSeconds: 2 } });
  await staff.command('speed max\nboot nim\nwait "3? "');
  await press(page, "Exhibit");
  await eventually(() => page.locator(".drawer").isVisible()).toBe(false);
  await typeAtTeletype(page, "3");
  await paperOf(page).toContain("I TAKE");
  await paperOf(page).toMatch(/^(?![\s\S]*I TAKE)[\s\S]*TAKE 1, 2 OR 3\?/);
  await typeAtTeletype(page, "1");
  await page.keyboard.press("Alt+Shift+X");
  await eventually(() => page.locator(".drawer").isVisible()).toBe(true);
  await eventually(() => staff.lines.at(-1)).toBe("TAKE 1, 2 OR 3? ");
  await paperOf(page).not.toContain("I TAKE");
});
