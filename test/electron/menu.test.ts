import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { launch, menuItems, showPage } from "./launch.ts";

/** Outside macOS these bring no accelerator, or one that is not Ctrl and a letter. */
const HARMLESS_ROLES = ["help", "about", "zoomIn", "zoomOut", "resetZoom", "togglefullscreen"];

test.each(["linux", "win32"])("on %s the menus leave every letter key to the page", async (platform) => {
  const items = menuItems((await launch({ platform })).fake.menu);
  const claimsKey = ({ accelerator, role, registerAccelerator = true }) =>
    registerAccelerator && (accelerator || (role && !HARMLESS_ROLES.includes(role)));
  expect(items.filter(claimsKey)).toEqual([]);
  expect(items.filter(({ label }) => label?.includes("&"))).toEqual([]);
  expect(items.map(({ label }) => label)).toContain("Quit");
});

test("on macOS text fields have their editing keys, and Control is left alone", async () => {
  const items = menuItems((await launch({ platform: "darwin" })).fake.menu);
  const editing = ["appMenu", "undo", "cut", "copy", "paste", "selectAll"];
  expect(items.map(({ role }) => role)).toEqual(expect.arrayContaining(editing));
  expect(items.flatMap(({ accelerator }) => accelerator ?? [])).toEqual(["Command+O"]);
});

test("every action of the page is on a menu, and arrives as a gesture of the user's", async () => {
  const [union] = /type MenuAction =[^;]*/.exec(readFileSync("renderer/shell.ts", "utf8"));
  const actions = [...union.matchAll(/"(.+?)"/g)].map(([, action]) => action);
  const app = await launch();
  const heard = [];
  showPage(app).shell.onMenu((action) => heard.push(action));
  const shellsOwn = ["Open…", "Quit", "Clear Menu", "Reload the Window"];
  for (const { label, click } of menuItems(app.fake.menu)) if (!shellsOwn.includes(label)) await click?.();
  expect(heard.sort()).toEqual(actions.sort());
  expect(app.contents.executeJavaScript.mock.calls).toEqual(actions.map(() => ["undefined", true]));
});
