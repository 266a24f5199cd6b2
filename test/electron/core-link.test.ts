import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { RealCore } from "./fake-cores.ts";
import { launch, showPage } from "./launch.ts";

const soon = (check) => vi.waitFor(check, { timeout: 20_000 });

/** Asks for a port, and uses it as the page does. */
function connect({ shell, posted }) {
  shell.requestPort();
  const [port] = posted.at(-1).ports;
  const heard = [];
  port.on("message", (text) => {
    heard.push(JSON.parse(text));
    if (heard.at(-1).type === "frame") port.postMessage('"ack"');
  });
  let lastId = 0;
  async function command(text) {
    const id = ++lastId;
    port.postMessage(JSON.stringify({ id, request: { type: "command", text } }));
    const reply = await soon(() => heard.find((message) => message.id === id) ?? expect.fail("no reply"));
    expect(reply.error).toBeUndefined();
    return reply.result;
  }
  return { heard, command };
}

test("a tape named on the command line boots in the real core, and the page hears of it", async () => {
  const { heard } = connect(showPage(await launch({ Core: RealCore, packaged: false, args: ["nim"] })));
  await soon(() => expect(heard.flatMap((frame) => frame.paper?.lines ?? []).join("")).toMatch(/N I M/));
});

test("the machine outlasts a reload and a killed core, and is saved before the app ends", async () => {
  const app = await launch({ Core: RealCore });
  const { fake, home } = app;
  const saved = () => readFileSync(join(home, "machines", "Room 1.fanfold"), "utf8");
  await connect(showPage(app)).command("deposit 1000 123456");

  const reloaded = showPage(app);
  expect(await connect(reloaded).command("show @1000")).toEqual([expect.stringMatching(/=123456$/)]);

  // The first save may have come before the deposit, so wait for another.
  const before = await soon(saved);
  await connect(reloaded).command("deposit 1001 7");
  await soon(() => expect(saved()).not.toBe(before));
  const restarted = new Promise((resolve) => reloaded.shell.onCoreRestarted(resolve));
  fake.cores[0].kill();
  await restarted;
  const recovered = connect(reloaded);
  expect(await recovered.command("show @1000")).toEqual([expect.stringMatching(/=123456$/)]);
  await soon(() => expect(JSON.stringify(recovered.heard)).toMatch(/stopped unexpectedly/));

  await recovered.command("deposit 1002 54321");
  fake.window.destroy();
  fake.app.emit("window-all-closed");
  expect(fake.exitStatus).toBeUndefined();
  await soon(() => expect(fake.exitStatus).toBe(0));
  expect(fake.cores).toHaveLength(2);

  const next = connect(showPage(await launch({ Core: RealCore, home })));
  expect(await next.command("show @1002")).toEqual([expect.stringMatching(/=054321$/)]);
});

test("a core that keeps dying is reported, and ends the app", async () => {
  const { fake } = await launch();
  for (let deaths = 0; deaths < 5; deaths++) fake.cores.at(-1).kill();
  expect(fake.dialog.showErrorBox).toHaveBeenCalledWith(expect.any(String), expect.stringMatching(/keeps stopping/));
  expect(fake.exitStatus).toBe(1);
});

test("logging off from Windows saves the machine", async () => {
  const { fake } = await launch({ platform: "win32" });
  fake.window.emit("session-end");
  expect(fake.cores[0].messages).toEqual([{ kind: "quit" }]);
  fake.cores[0].emit("exit", 0);
  await soon(() => expect(fake.exitStatus).toBe(0));
});
