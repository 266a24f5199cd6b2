import { readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { CONTENT_SECURITY_POLICY } from "../../core/host/web/policy.ts";
import { isPrevented } from "./fake-electron.ts";
import { launch, showPage } from "./launch.ts";

const get = (fake, url, method = "GET") => fake.handlers.get("fanfold")({ url, method });

test("the page is confined, and comes from a scheme that has no more than it needs", async () => {
  const { fake, contents } = await launch();
  expect(fake.schemes).toEqual([
    { scheme: "fanfold", privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  expect(fake.window.options.webPreferences).toEqual({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webviewTag: false,
    spellcheck: false,
    preload: expect.any(String),
  });
  const page = await get(fake, contents.url);
  expect(page.headers.get("Content-Type")).toMatch(/^text\/html/);
  expect(page.headers.get("Content-Security-Policy")).toBe(CONTENT_SECURITY_POLICY);
  expect(await page.text()).toMatch(/^<!doctype html>/i);
});

test("every file of the built page is served with a known type", async () => {
  const { fake, installed, contents } = await launch();
  installed.write("dist/renderer/assets/a b.js", "export {};");
  const files = readdirSync(join(installed.root, "dist/renderer"), { recursive: true }).filter(extname);
  for (const file of files) {
    const { status, headers } = await get(fake, new URL(file, contents.url).href);
    expect(status, file).toBe(200);
    expect(headers.get("Content-Type"), file).toMatch(file.endsWith(".js") ? /^text\/javascript/ : /^(?!.*octet)/);
  }
});

test("nothing outside the page's folder is served", async () => {
  const { fake, installed } = await launch();
  installed.write("dist/renderer-private/note.json", "{}");
  const urls = [
    "fanfold://app/../../package.json",
    "fanfold://app/..%2f..%2fpackage.json",
    "fanfold://app/..%2frenderer-private/note.json",
    `fanfold://app/${installed.root}/package.json`,
    "fanfold://app/%E0%A4%A",
    "fanfold://app/index.html%00",
    "fanfold://other/index.html",
  ];
  for (const url of urls) expect((await get(fake, url)).status, url).toBe(404);
  expect((await get(fake, "fanfold://app/", "POST")).status).toBe(405);
});

test("only our page is permitted anything, and only to copy and to fill the screen", async () => {
  const { fake, contents } = await launch();
  const [check] = fake.defaultSession.setPermissionCheckHandler.mock.lastCall;
  const [request] = fake.defaultSession.setPermissionRequestHandler.mock.lastCall;
  const requested = (asker, permission) => {
    const answer = vi.fn();
    request(asker, permission, answer);
    expect(answer).toHaveBeenCalledOnce();
    return answer.mock.lastCall[0];
  };
  const asked = ["clipboard-read", "clipboard-sanitized-write", "fullscreen", "media", "openExternal", "serial", "usb"];
  for (const decide of [check, requested]) {
    const granted = (asker) => asked.filter((permission) => decide(asker, permission));
    expect(granted(contents)).toEqual(["clipboard-sanitized-write", "fullscreen"]);
    expect(granted({ getURL: () => "https://app/" })).toEqual([]);
    expect(granted(null)).toEqual([]);
  }
});

test("the page may reload, but not leave, open a window or embed another", async () => {
  const { contents } = await launch();
  const stops = (url, isMainFrame = true) => isPrevented(contents, "will-frame-navigate", { url, isMainFrame });
  expect(stops(contents.url)).toBe(false);
  expect(stops(contents.url, false)).toBe(true);
  expect(stops("https://fanfold.example/")).toBe(true);
  expect(stops("file:///tapes/dropped.ptp")).toBe(true);
  expect(isPrevented(contents, "will-attach-webview")).toBe(true);
  expect(contents.setWindowOpenHandler.mock.lastCall[0]({ url: contents.url })).toEqual({ action: "deny" });
});

test("only the top frame of our page is given a port", async () => {
  const app = await launch();
  const strangers = [null, { url: "other://app/" }, { url: "fanfold://other/" }, { url: "" }, { parent: {} }];
  for (const frame of strangers) showPage(app, frame).shell.requestPort();
  expect(app.fake.cores[0].messages).toEqual([]);
  showPage(app).shell.requestPort();
  expect(app.fake.cores[0].messages).toEqual([{ kind: "port" }]);
});
