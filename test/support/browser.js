import { chromium } from "playwright-core";

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--mute-audio"];

/** On Linux, the Chromium that comes from npm. Elsewhere, the Chrome or Edge that is installed. */
export async function launchBrowser() {
  if (process.platform !== "linux" || process.arch !== "x64") {
    const launch = (channel) => chromium.launch({ channel, args: QUIET });
    return launch("chrome").catch(() => launch("msedge"));
  }
  const { default: packaged } = await import("@sparticuz/chromium");
  return chromium.launch({ executablePath: await packaged.executablePath(), args: [...QUIET, "--disable-gpu"] });
}

/** Opens the workstation. `page.problems` collects its errors, which include breaches of the security policy. */
export async function openRoom(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
  const page = await context.newPage();
  page.problems = [];
  page.on("pageerror", (error) => page.problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.problems.push(message.text()));
  await page.goto(url);
  await page.waitForSelector(".xterm-accessibility-tree", { state: "attached" });
  return page;
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

export async function command(page, text) {
  await page.getByLabel("Command", { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

export async function typeAtTeletype(page, text) {
  await page.getByLabel("Teletype keyboard").focus();
  await page.keyboard.type(text);
}

/** The paper in view, as a screen reader is given it. */
export const paperText = async (page) =>
  (await page.locator(".xterm-accessibility-tree > *").allTextContents()).join("\n").replaceAll("\u00a0", " ");

export async function dropFile(page, name, bytes, target = "main") {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(bytes).toString("base64")],
  );
  await page.dispatchEvent(target, "drop", { dataTransfer });
}
