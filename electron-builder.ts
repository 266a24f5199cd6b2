// electron-builder only wraps what Forge has packaged (see scripts/package.js), so files, archive and fuses are not set here.
import type { Configuration } from "electron-builder";
import { FILE_TYPES } from "./electron/file-types.ts";

export const APP_ID = "example.fanfold.workstation";
/** The Debian package links this into /usr/bin, where "fanfold" would clash with the command line. */
export const LINUX_EXECUTABLE = "fanfold-desktop";

const config: Configuration = {
  appId: APP_ID,
  directories: { output: "out/installers", buildResources: "assets" },
  // biome-ignore lint/suspicious/noTemplateCurlyInString: electron-builder fills these in
  artifactName: "${name}-${version}-${os}-${arch}.${ext}",
  publish: null,
  // One extension to an entry, because the Linux MIME file is written wrongly from a list.
  fileAssociations: FILE_TYPES.flatMap(({ name, extensions, mimeType }) =>
    extensions.map((ext) => ({ ext, name: `Fanfold.${ext}`, description: name, mimeType })),
  ),
  linux: {
    // No AppImage: its launcher turns the sandbox off where the system refuses it. The deb brings an AppArmor profile.
    target: ["deb", "tar.gz"],
    executableName: LINUX_EXECUTABLE,
    // Paths, where the default is URLs.
    executableArgs: ["%F"],
    syncDesktopName: true,
    category: "System;Emulator",
    icon: "assets/icon.png",
  },
  mac: { target: "dmg", icon: "assets/icon.icns" },
  win: { target: "nsis", icon: "assets/icon.ico" },
  // File associations need an installation for all users.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
};

export default config;
