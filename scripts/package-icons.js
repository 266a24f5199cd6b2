// Draws assets/icon.svg into the three forms that the packagers need. Run it after changing the drawing.
import { readFileSync, writeFileSync } from "node:fs";
import bundledChromium from "@sparticuz/chromium";
import { chromium } from "playwright-core";

const ICO_SIZES = [16, 32, 48, 256];
/** Apple's name for each size. */
const ICNS_TYPES = { ic11: 32, ic07: 128, ic08: 256, ic09: 512, ic10: 1024 };

async function draw(page, size) {
  await page.setViewportSize({ width: size, height: size });
  return page.screenshot({ omitBackground: true });
}

/** A header, a directory of sixteen bytes an image, and then the images. */
async function windowsIcon(page) {
  const directory = Buffer.alloc(6 + 16 * ICO_SIZES.length);
  directory.writeUInt16LE(1, 2);
  directory.writeUInt16LE(ICO_SIZES.length, 4);
  const parts = [directory];
  for (const [index, size] of ICO_SIZES.entries()) {
    const png = await draw(page, size);
    const entry = directory.subarray(6 + 16 * index);
    // Width and height, where 0 means 256; no palette; one plane; 32 bits a pixel.
    entry.set([size % 256, size % 256, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(png.length, 8);
    entry.writeUInt32LE(Buffer.concat(parts).length, 12);
    parts.push(png);
  }
  return Buffer.concat(parts);
}

function icnsChunk(type, content) {
  const header = Buffer.alloc(8);
  header.write(type);
  header.writeUInt32BE(header.length + content.length, 4);
  return Buffer.concat([header, content]);
}

async function macIcon(page) {
  const chunks = [];
  for (const [type, size] of Object.entries(ICNS_TYPES)) chunks.push(icnsChunk(type, await draw(page, size)));
  return icnsChunk("icns", Buffer.concat(chunks));
}

const browser = await chromium.launch(
  process.platform === "linux" ? { executablePath: await bundledChromium.executablePath() } : { channel: "chrome" },
);
try {
  const page = await browser.newPage();
  await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${readFileSync("assets/icon.svg")}`);
  writeFileSync("assets/icon.png", await draw(page, 512));
  writeFileSync("assets/icon.ico", await windowsIcon(page));
  writeFileSync("assets/icon.icns", await macIcon(page));
} finally {
  await browser.close();
}
