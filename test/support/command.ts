import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const FANFOLD = resolve("dist/node/fanfold.js");

/** A folder that lasts for one test, in which to run the built command. Its home folder is inside. */
export class Scratch {
  folder = mkdtempSync(join(tmpdir(), "fanfold-test-"));
  options = { cwd: this.folder, env: { ...process.env, FANFOLD_HOME: join(this.folder, "home") } };

  constructor(files = {}) {
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    writeFileSync(this.path(name), content);
  }

  read(name) {
    return new Uint8Array(readFileSync(this.path(name)));
  }

  text(name) {
    return readFileSync(this.path(name), "utf8");
  }

  fanfold(args, input = "") {
    const how = { ...this.options, input, encoding: "utf8", timeout: 50_000, killSignal: "SIGKILL" };
    const { status, stdout, stderr } = spawnSync(process.execPath, [FANFOLD, ...args], how);
    return { status, stdout, stderr };
  }

  /** Runs the text of a script. */
  run(script) {
    this.write("test.ops", script);
    return this.fanfold(["run", "test.ops"]);
  }
}
