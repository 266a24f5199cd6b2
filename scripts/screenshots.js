// Makes the pictures in docs/ from the built program: npm run screenshots
import { launchBrowser, openRoom, press } from "../test/support/browser.js";
import { connect, serve } from "../test/support/served.js";

const SCENE = `
  speed max
  boot nim
  blank asr-punch
  press punch-on
  type "233"
  wait "I TAKE"
  wait 1min
  type "3"
  wait "YOU WIN"
  wait "3? "
  type "2"
  wait 1min
  speed real
  blank punch
  feed punch "Hello"
  rewind reader 300
  mount asr-reader nim
  rewind asr-reader 70`;
const SETTLING_MS = 1000;

const [server, browser] = await Promise.all([serve(), launchBrowser()]);
try {
  await (await connect(server.url)).command(SCENE);
  for (const colorScheme of ["light", "dark"]) {
    const page = await openRoom(browser, server.url, { colorScheme, viewport: { width: 1920, height: 1080 } });
    if (colorScheme === "dark") await press(page, "Inspect: High-speed reader");
    await page.waitForTimeout(SETTLING_MS);
    await page.screenshot({ path: `docs/room-${colorScheme}.png` });
  }
} finally {
  await browser.close();
  await server.stop();
}
