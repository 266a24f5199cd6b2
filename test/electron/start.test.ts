// The bare `fanfold` command, in a copy of the package whose `electron` and `open` are stand-ins.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { scratchPackage } from "./scratch-package.ts";

const soon = (check) => vi.waitFor(check, { timeout: 20_000 });
const NOTE = 'const note = (name, text = "") => process.getBuiltinModule("fs").writeFileSync(name, text);';
const INSTALLER = "node_modules/electron/install.js";

/** Stand-ins leave notes of what they were asked in the working folder. */
function withStandIns() {
  const installed = scratchPackage();
  installed.addModule("open", `${NOTE} export default async (url) => note("browsed", url);`);
  return installed;
}

function withElectron({ node = ">= 20.0.0", installer = "process.exit(1);", binary } = {}) {
  const installed = withStandIns();
  installed.addModule("electron", 'throw new Error("electron was imported");', { engines: { node } });
  installed.write(INSTALLER, `${NOTE} note("installer-ran"); ${installer}`);
  if (binary === undefined) return installed;
  installed.write("node_modules/electron/path.txt", "fake.js");
  installed.write("node_modules/electron/dist/fake.js", `#!${process.execPath}\n${NOTE} ${binary}`);
  return installed;
}

function fanfold({ folder, root, home }, args = [], env = { DISPLAY: ":fake" }) {
  const child = spawn(process.execPath, [join(root, "dist/node/fanfold.js"), ...args], {
    cwd: folder,
    env: { FANFOLD_HOME: home, ...env },
    timeout: 40_000,
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (text) => {
      output[stream] += text;
    });
  }
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  const stop = () => {
    child.kill();
    return ended;
  };
  onTestFinished(stop);
  const hasNote = (name) => existsSync(join(folder, name));
  const note = (name) => soon(() => readFileSync(join(folder, name), "utf8") || expect.fail("not yet written"));
  return { ended, stop, hasNote, note };
}

/** Checks that the browser was served in place of the window, and returns the reason given. */
async function fallback(command) {
  const url = await command.note("browsed");
  expect((await fetch(url)).status).toBe(200);
  const { status, stdout, stderr } = await command.stop();
  expect({ status, stdout }).toEqual({ status: 0, stdout: `${url}\n` });
  const oneLine = /^The window cannot open, because (.*)\. Serving the workstation to a browser instead\.\n$/;
  expect(stderr).toMatch(oneLine);
  return oneLine.exec(stderr)[1];
}

// Windows cannot run a script as the stand-in binary.
describe.skipIf(process.platform === "win32")("fanfold", () => {
  test.runIf(process.platform === "linux")("with no display, serves a browser and downloads nothing", async () => {
    const command = fanfold(withElectron(), [], {});
    expect(await fallback(command)).toBe("there is no display");
    expect(command.hasNote("installer-ran")).toBe(false);
  });

  test("does not try Electron's installer under a Node too old for it", async () => {
    const command = fanfold(withElectron({ node: ">= 100.2.0" }));
    expect(await fallback(command)).toMatch(/^Electron's installer needs Node 100.2.0 or later, and this is \d/);
    expect(command.hasNote("installer-ran")).toBe(false);
  });

  const dying = (words) => ({
    binary: `console.error(${JSON.stringify(words)}); process.kill(process.pid, "SIGKILL");`,
  });

  test.each([
    ["the download fails", { installer: 'throw new Error("offline");' }, /^Electron could not be downloaded/],
    ["the installer leaves nothing", { installer: "" }, /^Electron's binary is missing$/],
    [
      "the sandbox is refused",
      dying("[1:FATAL:host.cc] The SUID sandbox helper binary was found\n"),
      /^this system does not let Electron start its sandbox$/,
    ],
    ["Electron complains", dying("noise\n[1:ERROR:x11.cc] No X server"), /^Electron stopped at once \(No X server\)$/],
    ["Electron fails silently", { binary: "process.exit(3);" }, /^Electron stopped at once \(status 3\)$/],
  ])("serves a browser when %s", async (_, electron, reason) => {
    expect(await fallback(fanfold(withElectron(electron)))).toMatch(reason);
  });

  test("serves a browser when Electron is not installed", async () => {
    expect(await fallback(fanfold(withStandIns()))).toBe("the electron package is not installed");
  });

  test("serves a browser when the binary cannot be run", async () => {
    const installed = withElectron({ binary: "" });
    chmodSync(join(installed.root, "node_modules/electron/dist/fake.js"), 0o644);
    expect(await fallback(fanfold(installed))).toBe("Electron's binary cannot be run (EACCES)");
  });

  test("fetches Electron, runs it on the package and the file, and ends quietly when it closes", async () => {
    const binary = `console.error("chatter");
      note("ran", JSON.stringify({ args: process.argv.slice(2), asNode: process.env.ELECTRON_RUN_AS_NODE }));`;
    const installed = withElectron({ binary });
    const record = installed.write("node_modules/electron/path.txt", "gone");
    installed.write(INSTALLER, `${NOTE} note(${JSON.stringify(record)}, "fake.js");`);
    const command = fanfold(installed, ["nim"], { DISPLAY: ":fake", ELECTRON_RUN_AS_NODE: "1" });
    expect(await command.ended).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(JSON.parse(await command.note("ran"))).toEqual({ args: [installed.root, "nim"] });
  });

  test("needs no installer for a binary that is there, and when stopped waits for it to save", async () => {
    const binary = `process.on("SIGTERM", () => setTimeout(() => process.exit(void note("saved")), 200));
      setTimeout(() => {}, 40_000);
      note("running", "yes");`;
    const command = fanfold(withElectron({ node: ">= 100.2.0", binary }));
    await command.note("running");
    expect(await command.stop()).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(command.hasNote("saved")).toBe(true);
  });
});
