import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { expect } from "vitest";
import { Scratch } from "../support/command.ts";
import { historicTape, SHARED, testWithShared as test } from "../support/needs.ts";

const BASIC = historicTape("basic-16");
const ALL_CASES_MS = 300_000;

function runCases(...args) {
  const how = { encoding: "utf8", timeout: ALL_CASES_MS };
  return spawnSync(process.execPath, [resolve(SHARED, "tools/run-cases.mjs"), ...args], how).stdout;
}

test("all 22 recorded cases pass through the built command", { timeout: ALL_CASES_MS }, () => {
  const lines = runCases().trim().split("\n");
  expect(lines.filter((line) => !line.startsWith("ok"))).toEqual(["cases: 22 passed, 0 failed"]);
});

test("AB16-CCT4 tells the models apart by timing them against the teletype", () => {
  const verdicts = ["ddp516", "h316"].map((model) => {
    const { stdout } = new Scratch().run(runCases("--script", "--machine", model, "vt-cct4"));
    return /CP IS +\d+/.exec(stdout)?.[0];
  });
  expect(verdicts).toEqual(["CP IS  516", "CP IS  316"]);
});

test("BASIC, with its input from a pipe, prints 42", () => {
  const { status, stdout } = new Scratch().fanfold(["boot", BASIC, "--speed", "max"], "NO\nYES\nPRINT 6*7\n");
  expect(status).toBe(0);
  expect(stdout).toMatch(/PRINT 6\*7\n+ *42 *\n/);
});

test.for([[[]], [["--fast-devices"]]])("a 4 KB BASIC program that is piped in lists back whole, with %j", ([flags]) => {
  const lines = Array.from({ length: 100 }, (_, n) => `${n + 100} PRINT "THE QUICK BROWN FOX NUMBER ${n + 1000}"`);
  const program = lines.join("\n");
  const { stdout } = new Scratch().fanfold(["boot", BASIC, "--speed", "max", ...flags], `NO\nYES\n${program}\nLIST\n`);
  expect(program.length).toBeGreaterThan(4096);
  expect(
    stdout
      .split("LIST")[1]
      .replace(/ +/g, " ")
      .match(/\d+ PRINT.*"/g),
  ).toEqual(lines);
});

test("piped input waits while BASIC computes, and is there for its INPUT", () => {
  const lines = ["NO", "YES", "10 FOR I=1 TO 9000", "20 NEXT I", "30 INPUT N", "40 PRINT N*N", "50 END", "RUN", "12"];
  expect(new Scratch().fanfold(["boot", BASIC, "--speed", "max"], lines.join("\n")).stdout).toMatch(/!12\n+ *144/);
});

test("BASIC loads a text file from the reader", () => {
  const scratch = new Scratch({ "sum.bas": "10 print 40+2\r\n20 end\r\n" });
  const { stdout } = scratch.fanfold(["boot", BASIC, "--speed", "max", "--reader", "sum.bas"], "NO\nYES\nLOAD\nRUN\n");
  expect(stdout).toMatch(/RUN\n+ *42/);
});
