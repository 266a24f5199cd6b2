import { describe, expect, test } from "vitest";
import { textOf } from "../../../core/peripherals/asr33/strikes.ts";
import { Teletype } from "../../../core/peripherals/asr33/teletype.ts";
import { MOST_QUEUED_KEYS } from "../../../core/peripherals/asr33/typist.ts";
import { Line } from "../../../core/peripherals/line.ts";
import { Simulation } from "../../../core/sim/simulation.ts";
import { inMilliseconds, NEVER } from "../../../core/sim/time.ts";
import { bytesOf } from "../../support/tapes.ts";

/** A teletype with no Honeywell behind it: the other end of its line takes whatever comes. */
class Loop {
  simulation = new Simulation();
  line = new Line();
  teletype = new Teletype(this.simulation, this.line);
  listening = true;
  full = false;
  codes = [];
  times = [];

  constructor(settings = {}) {
    this.line.computer = this;
    this.teletype.configure(settings);
    this.teletype.punch.head.loadBlankTape();
  }

  begin() {}

  receive(code) {
    this.codes.push(code);
    this.times.push(inMilliseconds(this.simulation.scheduler.now));
    this.teletype.acknowledge(true);
  }

  get heard() {
    return String.fromCharCode(...this.codes.map((code) => code & 0o177));
  }

  get paper() {
    return this.teletype.paper.linesFrom(0).map(textOf).join("\n");
  }

  get punched() {
    return String.fromCharCode(...this.teletype.punch.head.frames);
  }

  settle() {
    while (this.simulation.scheduler.nextEvent !== NEVER) this.simulation.advance({ running: false }, NEVER);
    return this;
  }

  send(text) {
    for (const code of bytesOf(text)) this.teletype.receive(code);
    return this.settle();
  }

  type(keys) {
    this.teletype.type(keys);
    return this.settle();
  }

  press(button) {
    this.teletype.press(button);
    return this.settle();
  }

  mount(text) {
    this.teletype.reader.mount({ name: "tape", frames: bytesOf(text) }, 0);
    return this.settle();
  }
}

const [WRU, X_ON, TAPE, X_OFF, DC4, RUB_OUT] = "\x05\x11\x12\x13\x14\x7f";

describe("the line", () => {
  test("carries ten characters a second", () => {
    expect(new Loop().type("ABC").times).toEqual([100, 200, 300]);
  });

  test.each([
    ["mark", [0o301, 0o303]],
    ["space", [0o101, 0o103]],
    ["even", [0o101, 0o303]],
  ])("gets the eighth bit as %s", (eighthBit, codes) => {
    expect(new Loop({ eighthBit }).type("AC").codes).toEqual(codes);
  });

  test.each([
    [{ duplex: "half" }, "A", "AB"],
    [{ duplex: "full" }, "A", "B"],
    [{ mode: "local", duplex: "full" }, "", "A"],
    [{ mode: "off" }, "", ""],
  ])("with %j, typing A and being sent B passes on %j and prints %j", (settings, heard, paper) => {
    expect(new Loop(settings).type("A").send("B")).toMatchObject({ heard, paper });
  });

  test("is opened by BREAK, which reads as all zeros", () => {
    expect(new Loop().press("break").codes).toEqual([0]);
  });

  test("is shared by reader and keyboard, which together get ten characters a second", () => {
    const loop = new Loop().mount("RR");
    loop.teletype.press("reader-start");
    expect(loop.type("KK")).toMatchObject({ heard: "RRKK", times: [120, 220, 320, 420] });
  });
});

describe("the keyboard", () => {
  test("holds its keys until the computer listens, and they can be cancelled", () => {
    const loop = Object.assign(new Loop(), { listening: false }).type("WRONG");
    expect([loop.heard, loop.teletype.backlog]).toEqual(["", 5]);
    loop.teletype.cancelTyping();
    loop.type("RIGHT").listening = true;
    loop.teletype.invite();
    expect([loop.settle().heard, loop.teletype.backlog]).toEqual(["RIGHT", 0]);
  });

  test("can rest after each line", () => {
    expect(new Loop({ linePause: 500 }).type("A\rB").times).toEqual([100, 200, 800]);
  });

  test("refuses more than it can queue, and keeps what it had", () => {
    const loop = new Loop({ mode: "off" }).type("KEPT");
    expect(() => loop.type("A".repeat(MOST_QUEUED_KEYS))).toThrow("send the text in parts");
    expect(loop.teletype.backlog).toBe(4);
  });
});

describe("the printer", () => {
  test("ignores the eighth bit, and folds small letters", () => {
    expect(new Loop().send("\xc8i\xe1{").paper).toBe("HIA[");
  });

  test("neither prints nor moves for a function, and cannot back-space", () => {
    expect(new Loop().send("A\0\x07\b\t\f\x1b|~\x7fB").paper).toBe("AB");
  });

  test("reports the bell to whoever listens", () => {
    const loop = new Loop();
    const codes = [];
    loop.teletype.printed.observe((code) => codes.push(code));
    loop.send("\x87");
    expect(codes).toEqual([0o007]);
  });
});

describe("the answer-back drum", () => {
  test("is tripped by HERE IS, or by WRU from the line but not from its own keyboard", () => {
    const loop = () => new Loop({ answerBack: "\r\nASR" });
    expect([loop().press("here-is").heard, loop().send(WRU).heard, loop().type(WRU).heard]).toEqual([
      "\r\nASR",
      "\r\nASR",
      WRU,
    ]);
  });

  test("goes round once, however often it is tripped meanwhile", () => {
    expect(new Loop({ answerBack: "ASR" }).send(WRU + WRU).heard).toBe("ASR");
  });
});

describe("the reader", () => {
  test("starts a moment after X-ON, and sends all eight bits as punched", () => {
    expect(new Loop().mount("\x41\xc1\0").send(X_ON)).toMatchObject({
      codes: [0o101, 0o301, 0],
      times: [120, 220, 320],
    });
  });

  test("overruns X-OFF by two frames, or by one if that is RUB OUT, and goes on at the next X-ON", () => {
    const loop = new Loop().mount(`A${X_OFF}BCD${X_OFF}${RUB_OUT}E`);
    expect(loop.send(X_ON).heard).toBe(`A${X_OFF}BC`);
    expect(loop.send(X_ON).heard).toBe(`A${X_OFF}BCD${X_OFF}${RUB_OUT}`);
  });

  test("obeys only its lever under manual control", () => {
    const loop = new Loop({ tapeControl: "manual" }).mount(`${X_OFF}ABCD`);
    expect(loop.send(X_ON).heard).toBe("");
    expect(loop.press("reader-start").heard).toBe(`${X_OFF}ABCD`);
  });

  test("stops at WRU on a stock machine, but not on Honeywell's, whose binary tapes may hold that code", () => {
    const read = (tapeControl) => new Loop({ tapeControl }).mount(`A${WRU}B`).send(X_ON).heard;
    expect([read("standard"), read("honeywell")]).toEqual([`A${WRU}`, `A${WRU}B`]);
  });

  test("shows that it is empty, and goes on with the next tape", () => {
    const loop = new Loop().mount("A").send(X_ON);
    expect(loop.teletype.reader.starved).toBe(true);
    expect(loop.mount("B").heard).toBe("AB");
  });

  test("makes a copy through the punch in LOCAL", () => {
    const loop = new Loop({ mode: "local" }).press("punch-on").mount("\xc1\0B").press("reader-start");
    expect(loop).toMatchObject({ punched: "\xc1\0B", heard: "" });
  });
});

describe("the punch", () => {
  test.each([
    ["honeywell", `B${DC4}C${X_OFF}D`],
    ["standard", `${RUB_OUT}B${DC4}`],
    ["manual", ""],
  ])("under %s control punches %j", (tapeControl, punched) => {
    expect(new Loop({ tapeControl }).send(`A${TAPE}${RUB_OUT}B${DC4}C${X_OFF}DE`).punched).toBe(punched);
  });

  test("takes all that the printer gets, with its eighth bit, from ON to OFF", () => {
    expect(new Loop().press("punch-on").send("\x07A").type("B").press("punch-off").send("C").punched).toBe("\x07A\xc2");
  });

  test("can only add holes after a back-space", () => {
    const loop = new Loop().press("punch-on").send("AB").press("punch-backspace").press("punch-backspace");
    expect(loop.send("\x02\xffC").punched).toBe("C\xffC");
  });
});
