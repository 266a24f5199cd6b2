// Makes the installers for the system that it runs on: Forge packages the app, and electron-builder wraps the result.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";

const { platform, arch } = process;
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a package's command through Node itself, which needs no shell on any system. */
function run(packageName, command, args) {
  const folder = join("node_modules", packageName);
  const { bin, engines } = manifestOf(folder);
  const [needed] = /[\d.]+/.exec(engines.node);
  if (process.versions.node.localeCompare(needed, "en", { numeric: true }) < 0) {
    fail(`${command} needs Node ${needed} or later, and this is ${process.versions.node}.`);
  }
  const { status } = spawnSync(process.execPath, [join(folder, bin[command]), ...args], { stdio: "inherit" });
  if (status !== 0) fail(`${command} failed, so no installer was made.`);
}

const { productName } = manifestOf(".");
const packaged = join("out", `${productName}-${platform}-${arch}`);
const app = platform === "darwin" ? join(packaged, `${productName}.app`) : packaged;

run("@electron-forge/cli", "electron-forge", ["package", `--platform=${platform}`, `--arch=${arch}`]);
// The folder began as a private temporary one, and its mode goes into the Linux packages.
chmodSync(packaged, 0o755);
run("electron-builder", "electron-builder", ["--prepackaged", app, `--${arch}`, "--publish", "never"]);
console.error(`The installers are in ${join("out", "installers")}.`);
