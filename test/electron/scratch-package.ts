import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that lasts as long as the test. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "fanfold-electron-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * A copy of the built package, out of reach of the real `electron`, which would start a download if it were imported.
 * It lies under a node_modules, so that Vitest leaves its loading to Node.
 */
export function scratchPackage() {
  const folder = scratchFolder();
  const root = join(folder, "node_modules", "fanfold");
  for (const part of ["package.json", "dist", "assets"]) cpSync(part, join(root, part), { recursive: true });
  const write = (name, content) => {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: 0o755 });
    return path;
  };
  const addModule = (name, source, manifest = {}) => {
    write(`node_modules/${name}/package.json`, JSON.stringify({ name, type: "module", main: "index.js", ...manifest }));
    write(`node_modules/${name}/index.js`, source);
  };
  return { folder, root, home: join(folder, "home"), write, addModule };
}
