import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { hasSocat } from "../support/cable.js";
import { historicTape, SHARED, testNeeding } from "../support/needs.ts";
import { freshHome } from "../support/served.js";
import { ALL_BYTES, cableForTest, eventually, testWithCable, testWithCableAndTapes } from "./bench.ts";

const hasSimh = !spawnSync("h316", { input: "quit\n", timeout: 5000 }).error;
const testWithSimh = testNeeding(hasSocat && hasSimh && existsSync(SHARED), "Debian's socat and simh, and ../shared");

testWithCableAndTapes("one Fanfold, as the teletype, boots BASIC into another through its reader", async () => {
  const { cable, fanfold, script } = await cableForTest({ attended: false });
  const computer = script(`
    machine ddp516 memory=4k
    connect console ${cable.near} preset=asr33 baud=115200
    key-in via=asr
    start
    wait halt
    check P 7633
    clear
    start 1000
    wait halt`);
  await eventually(() => computer.stderr).toContain("The console is at");
  const teletype = fanfold("terminal", "--serial", cable.far, "--baud", "115200", "--feed", historicTape("basic-16"));
  await eventually(() => teletype.stdout + computer.stderr).toContain("(ANSWER YES OR NO)");
  teletype.child.stdin.end("no\nyes\nprint 6*7\nquit\n");
  expect([await computer.status, await teletype.status]).toEqual([0, 0]);
  expect(teletype.stdout).toMatch(/400 LOCATIONS[\s\S]* 42 /);
});

testWithSimh("Debian's SIMH is operated from our teletype", async () => {
  const commands = join(freshHome(), "basic.sim");
  writeFileSync(
    commands,
    `d stop_inst 0\nd stop_dev 0\nattach -b ptr ${historicTape("basic-16")}\nboot ptr\nreset all\n`,
  );
  const { cable, script } = await cableForTest({ farEnd: `exec:h316 ${commands},pty,setsid,ctty,stderr` });
  const teletype = script(
    String.raw`teletype duplex=full eighth-bit=space tape-control=manual
      connect computer ${cable.near} baud=9600
      type "\rgo 1000\r"
      wait "\n!" within=20s
      type "NO\r"
      wait "\n!" within=20s
      type "YES\r"
      wait "\n?" within=20s
      type "PRINT 6*7\r"
      wait " 42" within=20s`,
  );
  expect([await teletype.status, teletype.stdout]).toEqual([0, expect.stringMatching(/PRINT 6\*7\s+42/)]);
});

testWithCable("all 256 byte values leave our reader and reach our punch, and BREAK is sent", async () => {
  const { cable, script, file } = await cableForTest();
  writeFileSync(file("all.ptp"), Uint8Array.from(ALL_BYTES));
  const run = script(`
    teletype duplex=full tape-control=manual
    blank asr-punch
    press punch-on
    connect computer ${cable.near} baud=115200
    type "?"
    wait "<>" within=20s
    tear asr-punch heard.ptp
    mount asr-reader all.ptp
    press reader-start
    wait 1s
    press break
    wait 100ms`);
  await eventually(() => cable.text).toBe("?");
  await cable.send([...ALL_BYTES, ...Buffer.from("<>")]);
  expect(await run.status).toBe(0);
  expect([...readFileSync(file("heard.ptp"))].slice(0, 256)).toEqual(ALL_BYTES);
  // A pseudo-terminal cannot be held open, so BREAK goes as a character of all zeros.
  await eventually(() => cable.received).toEqual([0o277, ...ALL_BYTES, 0]);
});

testWithCable("X-ON from the computer starts our reader, which overruns X-OFF as the real one does", async () => {
  const { cable, fanfold, file } = await cableForTest();
  writeFileSync(file("two.txt"), "one\ntwo\n");
  const run = fanfold("terminal", "--serial", cable.near, "--baud", "9600", "--reader", "two.txt", "--monitor");
  await eventually(() => run.stderr).toContain("The computer is at");
  await cable.send([0o221]);
  await eventually(() => cable.text.replaceAll("\0", "")).toBe("ONE\r\x13\x7f");
  await cable.send([0o221]);
  await eventually(() => cable.text.replaceAll("\0", "")).toBe("ONE\r\x13\x7f\nTWO\r\x13\x7f");
  expect(run.stderr).toMatch(/^< 221\n[\s\S]*^> .*377/m);
});
