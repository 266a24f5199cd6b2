import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cureFor, listFromKernel } from "../../core/host/serial/ports.ts";
import { lookUp } from "../../core/media/catalogue.ts";
import { mergePasses } from "../../core/media/merge.ts";
import { recognise } from "../../core/media/recognise.ts";
import { historicTape, testWithShared } from "../support/needs.ts";
import { freshHome } from "../support/served.js";
import { ALL_BYTES, cableForTest, eventually, testWithCable, testWithCableAndTapes } from "./bench.ts";

const TAPE = [0, 0, 0, ...ALL_BYTES, ...ALL_BYTES.toReversed(), 0, 0];
const prompts = (run) => run.stderr.match(/start the reader/g)?.length;

testWithCable("a tape is captured byte for byte, with the reader run by X-ON and X-OFF", async () => {
  const { cable, fanfold, file } = await cableForTest();
  const run = fanfold(
    "tape",
    "capture",
    "--serial",
    cable.near,
    "--reader-run",
    "x-on",
    "--quiet",
    "500ms",
    "-o",
    "got.ptp",
  );
  await eventually(() => cable.received).toEqual([0o021]);
  await cable.send(TAPE);
  expect(await run.status).toBe(0);
  expect([...readFileSync(file("got.ptp"))]).toEqual(TAPE);
  await eventually(() => cable.received).toEqual([0o021, 0o023]);
});

testWithCableAndTapes(
  "three passes with different errors are merged into the right tape, and checked as they come",
  async () => {
    const { cable, fanfold, file } = await cableForTest();
    const tape = [...readFileSync(historicTape("basic-16"))];
    const passes = [
      tape.toSpliced(3000, 1).with(9000, tape[9001] ^ 2),
      tape.with(700, tape[700] ^ 4).slice(7),
      tape.toSpliced(5000, 0, 6).toSpliced(9004, 2),
    ];
    const run = fanfold("tape", "capture", "got.ptp", "--serial", cable.near, "--passes", "3", "--quiet", "700ms");
    for (const [index, pass] of passes.entries()) {
      await eventually(() => prompts(run)).toBe(index + 1);
      await cable.send(pass);
    }
    expect(await run.status).toBe(0);
    expect([...readFileSync(file("got.ptp"))]).toEqual(tape);
    expect(run.stderr).toMatch(/Pass 2 of 3: (wrong checksum in block|block \d+ is damaged)[\s\S]*Pass 3 of 3: put/);
    expect(run.stderr).toMatch(/frame 700: the passes read \d+ \| \d+ \| \d+: out-voted/);
  },
);

testWithCable("a capture that is interrupted, or cannot be written, keeps what it read", async () => {
  const { cable, fanfold, file } = await cableForTest();
  const run = fanfold("tape", "capture", cable.near, "--passes", "3", "--quiet", "300ms", "-o", "no/such/folder.ptp");
  await eventually(() => prompts(run)).toBe(1);
  await cable.send(TAPE);
  await eventually(() => prompts(run)).toBe(2);
  run.child.kill("SIGINT");
  expect([await run.status, run.stderr]).toEqual([1, expect.stringContaining("on the shelf as captured.ptp")]);
  expect([...readFileSync(file("tapes/captured.ptp"))]).toEqual(TAPE);
});

testWithCable("a tape is sent byte for byte", async () => {
  const { cable, fanfold, file } = await cableForTest();
  writeFileSync(file("out.ptp"), Uint8Array.from(TAPE));
  expect(await fanfold("tape", "send", "out.ptp", "--serial", cable.near, "--preset", "glass").status).toBe(0);
  await eventually(() => cable.received).toEqual(TAPE);
});

testWithCable("a real reader and a real punch stand in for the high-speed ones", async () => {
  const reader = await cableForTest();
  const punch = await cableForTest();
  // Copies the reader to the punch.
  reader.script(`
    connect reader ${reader.cable.near} baud=9600 reader-run=x-on
    connect punch ${punch.cable.near} baud=9600
    deposit 1000 30001 30002 131001 3002 170002 3004 3002
    start 1000
    wait halt`);
  await eventually(() => reader.cable.received).toEqual([0o021]);
  await reader.cable.send(TAPE);
  await eventually(() => punch.cable.received).toEqual(TAPE);
  await eventually(() => reader.cable.received).toEqual([0o021, 0o023, 0o021]);
});

/** Returns each byte after the time that a port of the given true speed would take. */
function loopBackAt(cable, baud) {
  let due = 0;
  cable.port.on("data", (bytes) => {
    for (const byte of bytes) {
      due = Math.max(due, performance.now()) + 11_000 / baud;
      setTimeout(() => cable.send([byte]), due - performance.now());
    }
  });
}

testWithCable(
  "the loop-back test finds an adapter that runs at another speed than it was told, and an open loop",
  async () => {
    const { cable, fanfold } = await cableForTest();
    const unjoined = fanfold("ports", "test", cable.near);
    expect([await unjoined.status, unjoined.stderr]).toEqual([1, expect.stringContaining("nothing came back")]);
    loopBackAt(cable, 260);
    const fast = fanfold("ports", "test", cable.near, "--baud", "110");
    expect([await fast.status, fast.stderr]).toEqual([
      1,
      expect.stringMatching(/set to 110 baud, but runs at about \d+ baud/),
    ]);
    const right = fanfold("ports", "test", cable.near, "--baud", "260");
    expect([await right.status, right.stdout]).toEqual([0, expect.stringContaining("All 47 bytes came back right")]);
  },
);

testWithCable("the test pattern is sent, and a port that takes no time over it is not believed", async () => {
  const { cable, fanfold } = await cableForTest();
  const run = fanfold("ports", "test", cable.near, "--pattern");
  expect([await run.status, run.stderr]).toEqual([1, expect.stringContaining("set to 110 baud, but")]);
  await eventually(() => cable.text).toMatch(/(U\*){36}\r\n\0\0 !"#.*XYZ\[\\\]\^_\r\n/);
});

test("three readings with errors in different places merge into the tape itself", () => {
  const stretch = fc.oneof(
    fc.uint8Array({ minLength: 30, maxLength: 60 }).map((bytes) => [...bytes]),
    fc.nat(30).map((blanks) => new Array(blanks).fill(0)),
  );
  const slip = fc.record({
    pass: fc.nat(2),
    lost: fc.nat(2),
    gained: fc.array(fc.nat(255), { maxLength: 2 }),
    offset: fc.nat(60),
  });
  // Each part of the tape is misread by one pass, and is set off from the next by frames that do not repeat.
  const parts = fc.array(fc.record({ stretches: fc.array(stretch, { minLength: 1, maxLength: 2 }), slip }), {
    minLength: 1,
    maxLength: 8,
  });
  const between = ALL_BYTES.slice(100, 130);
  fc.assert(
    fc.property(parts, (chosen) => {
      const reading = (pass) =>
        chosen.flatMap(({ stretches, slip }) => {
          const frames = stretches.flat();
          return [
            ...between,
            ...(slip.pass === pass ? frames.toSpliced(slip.offset, slip.lost, ...slip.gained) : frames),
            ...between,
          ];
        });
      const { frames, disputes } = mergePasses([0, 1, 2].map((pass) => Uint8Array.from(reading(pass))));
      expect([...frames]).toEqual(reading(-1));
      expect(disputes.every(({ settled }) => settled)).toBe(true);
    }),
    { numRuns: 500 },
  );
});

testWithShared("a real tape with thirty errors in each of three passes, and a fourth pass cut short, is mended", () => {
  const tape = [...readFileSync(historicTape("basic-16"))];
  const slips = fc.uniqueArray(fc.integer({ min: 3, max: 1270 }), { minLength: 90, maxLength: 90 });
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(slips)), (places) => {
      const slip = (frames, place, kind) =>
        frames.toSpliced(place * 10, kind === 0 ? 0 : 1, ...(kind === 1 ? [] : [frames[place * 10] ^ 0o104]));
      const own = (pass) => places.filter((_, index) => index % 3 === pass).sort((one, other) => other - one);
      const passes = [0, 1, 2].map((pass) => own(pass).reduce((frames, place) => slip(frames, place, place % 3), tape));
      const { frames, setAside } = mergePasses([tape.slice(0, 5000), ...passes].map((pass) => Uint8Array.from(pass)));
      // Two passes that each lose a frame of the same blank gap do out-vote the third, and no harm is done.
      expect([lookUp(frames)?.name, recognise(frames).fault, setAside]).toEqual(["basic-16", undefined, [1]]);
    }),
    { numRuns: 10 },
  );
});

test("a lost frame between two changed ones is mended", () => {
  const tape = [...Buffer.from("THE QUICK BROWN FOX JUMPS OVER")];
  const { frames, disputes } = mergePasses(
    [tape.with(10, 67), tape.toSpliced(14, 1), tape.with(20, 75)].map((pass) => Uint8Array.from(pass)),
  );
  expect([[...frames], disputes.map(({ settled }) => settled)]).toEqual([tape, [true]]);
});

testWithCable("a capture whose port is lost in mid-tape waits for it, and says where the gap is", async () => {
  const { cable, fanfold, file } = await cableForTest();
  const run = fanfold("tape", "capture", cable.near, "--quiet", "1500ms", "--monitor", "-o", "got.ptp");
  await eventually(() => prompts(run)).toBe(1);
  await cable.send([1, 2, 3]);
  await eventually(() => run.stderr).toContain("003");
  await cable.unplug();
  await eventually(() => run.stderr).toContain("has gone");
  await (await cable.plug()).attend();
  await eventually(() => run.stderr).toContain("is connected");
  await cable.send([4]);
  expect([await run.status, run.stderr]).toEqual([1, expect.stringContaining("lost at frame 3")]);
  expect([...readFileSync(file("got.ptp"))]).toEqual([1, 2, 3, 4]);
});

testWithCable(
  "a script's capture keeps what it read when interrupted, and takes nothing from a console's settings",
  async () => {
    const { cable, script, file } = await cableForTest();
    const run = script(
      `connect console ${cable.near} flow=x-on\ndisconnect console\ncapture ${cable.near} got.ptp passes=2 quiet=300ms`,
    );
    await eventually(() => prompts(run)).toBe(1);
    await cable.send(TAPE);
    await eventually(() => prompts(run)).toBe(2);
    run.child.kill("SIGINT");
    await run.status;
    expect([...readFileSync(file("got.ptp"))]).toEqual(TAPE);
  },
);

test("neighbouring errors are out-voted frame by frame, and two passes that differ have no majority", () => {
  const tape = Uint8Array.from(ALL_BYTES.slice(1, 60));
  expect(mergePasses([tape.with(20, 0), tape.with(21, 0), tape.with(23, 0)])).toMatchObject({
    frames: tape,
    disputes: [{ frame: 20, settled: true }],
  });
  expect(mergePasses([tape, tape.with(9, 200)]).disputes).toEqual([
    { frame: 9, readings: [[10], [200]], settled: false },
  ]);
});

test.skipIf(process.platform === "win32")("Linux's ports are listed with their USB names, without udevadm", () => {
  const root = freshHome();
  const put = (path, text) => {
    mkdirSync(join(root, path, ".."), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  };
  const facts = {
    idVendor: "067b",
    idProduct: "2303",
    manufacturer: "Prolific",
    product: "USB-Serial",
    serial: "A1",
    "1.0/ttyUSB0/port": 0,
  };
  for (const [name, text] of Object.entries(facts)) put(`usb/${name}`, text);
  for (const [name, type] of Object.entries({ tty1: 4, ttyS0: 4, ttyS1: 0, ttyUSB0: 1 })) put(`tty/${name}/type`, type);
  for (const name of ["ttyS0", "ttyS1"]) put(`tty/${name}/device/id`, "");
  symlinkSync(join(root, "usb/1.0/ttyUSB0"), join(root, "tty/ttyUSB0/device"));
  expect(listFromKernel(join(root, "tty"))).toEqual([
    { path: "/dev/ttyS0" },
    {
      path: "/dev/ttyUSB0",
      vendorId: "067b",
      productId: "2303",
      serialNumber: "A1",
      manufacturer: "Prolific USB-Serial",
    },
  ]);
});

test("a lack of permission is cured by the port's group", () => {
  const refusal = new Error("Error: Permission denied, cannot open /dev/ttyUSB99");
  expect(cureFor("/dev/ttyUSB99", refusal)).toContain("sudo usermod -aG dialout $USER");
});

testWithCable("return-delay rests after a carriage return, whatever its eighth bit, and adds nothing", async () => {
  const { cable, fanfold, file } = await cableForTest();
  const frames = [0o301, 0o215, 0o302, 0o015, 0o303];
  writeFileSync(file("lines.ptp"), Uint8Array.from(frames));
  const run = fanfold("tape", "send", "lines.ptp", "--serial", cable.near, "--baud", "9600", "--return-delay", "1500");
  await eventually(() => cable.received).toEqual(frames.slice(0, 2));
  await eventually(() => cable.received).toEqual(frames.slice(0, 4));
  await eventually(() => cable.received).toEqual(frames);
  expect(await run.status).toBe(0);
});
