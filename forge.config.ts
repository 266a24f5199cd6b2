import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, sep } from "node:path";
import { FuseV1Options, FuseVersion } from "@electron/fuses";
import { FusesPlugin } from "@electron-forge/plugin-fuses";
import type { ForgeConfig } from "@electron-forge/shared-types";
import { FILE_TYPES } from "./electron/file-types.ts";
import { APP_ID, LINUX_EXECUTABLE } from "./electron-builder.ts";

const ROOT = import.meta.dirname;

/** Adds the folder of package `name`, as Node would find it from `user`, and those of all that it depends on. */
function collect(name: string, user: string, folders: Set<string>): Set<string> {
  const places = createRequire(join(user, "package.json")).resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find((candidate) => existsSync(candidate));
  if (folder === undefined) throw new Error(`${name} is not installed; run "npm run setup"`);
  if (folders.has(folder)) return folders;
  folders.add(folder);
  const { dependencies = {} } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  for (const dependency of Object.keys(dependencies)) collect(dependency, folder, folders);
  return folders;
}

/** Everything else that the app uses is bundled into dist. */
const MODULES = [...collect("serialport", ROOT, new Set())].map((folder) => relative(ROOT, folder));
const SHIPPED = ["package.json", "LICENSE", "dist", "assets", ...MODULES].map(
  (path) => `/${path.replaceAll(sep, "/")}/`,
);

/** `path` is "" for the project and "/dist" below it. A folder on the way to something shipped must pass too. */
function isShipped(path: string): boolean {
  const closed = `${path}/`;
  return SHIPPED.some((shipped) => closed.startsWith(shipped) || shipped.startsWith(closed));
}

const config: ForgeConfig = {
  packagerConfig: {
    ignore: (path: string) => !isShipped(path),
    // Pruning would decide for itself which packages to keep, whatever `ignore` says.
    prune: false,
    // A native module cannot be loaded from within the archive.
    asar: { unpackDir: "node_modules" },
    icon: join(ROOT, "assets", "icon"),
    ...(process.platform === "linux" && { executableName: LINUX_EXECUTABLE }),
    appBundleId: APP_ID,
    appCategoryType: "public.app-category.education",
    // On macOS file associations are part of the app, which electron-builder does not alter.
    extendInfo: {
      CFBundleDocumentTypes: FILE_TYPES.map(({ name, extensions }) => ({
        CFBundleTypeName: name,
        CFBundleTypeExtensions: extensions,
        CFBundleTypeRole: "Viewer",
      })),
    },
  },
  // serialport comes with binaries that suit every Electron, which the rebuilder would not recognise.
  rebuildConfig: { onlyModules: [] },
  plugins: [
    new FusesPlugin({
      version: FuseVersion.V1,
      [FuseV1Options.RunAsNode]: false,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
      [FuseV1Options.EnableNodeCliInspectArguments]: false,
      [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: true,
      [FuseV1Options.OnlyLoadAppFromAsar]: true,
      [FuseV1Options.GrantFileProtocolExtraPrivileges]: false,
      // There are no cookies, and on macOS their encryption needs a signed app.
      [FuseV1Options.EnableCookieEncryption]: false,
      // With this on, Electron stops at once for want of a file that we do not have.
      [FuseV1Options.LoadBrowserProcessSpecificV8Snapshot]: false,
    }),
  ],
};

export default config;
