import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { connect, freshHome, serve } from "../support/served.js";

async function visit(home = freshHome(), args = []) {
  const server = await serve({ home, args });
  onTestFinished(() => server.stop());
  return { server, home, window: await connect(server.url) };
}

const eventually = (look) => expect.poll(look, { timeout: 20_000 });

test("memory, tapes, paper and settings return at the next start", async () => {
  const { server, home, window } = await visit();
  await window.command(
    'speed max\nboot nim\nwait "3? "\nwait 1s\nblank punch\nfeed punch "A"\nteletype eighth-bit=even\nspeed 10',
  );
  await window.ask({ type: "prefer", preferences: { theme: "dark" } });
  await eventually(() => window.view.preferences.theme).toBe("dark");
  expect(await server.stop()).toBe(0);

  const next = (await visit(home)).window;
  const withoutSerials = (view) =>
    JSON.stringify(view, (key, value) => (key === "serial" || key === "status" ? undefined : value));
  expect(withoutSerials(next.view)).toBe(withoutSerials(window.view));
  expect(next.lines).toEqual(window.lines);
  await next.command('type "2"\nwait "I TAKE 1"');
});

test("two copies keep their work apart, and each finds its own again", async () => {
  const first = await visit();
  const second = await visit(first.home);
  await first.window.command("set a 1");
  await second.window.command("set a 2");
  await Promise.all([first.server.stop(), second.server.stop()]);
  const [one, two] = [await visit(first.home), await visit(first.home)];
  expect([await one.window.command("show a"), await two.window.command("show a")]).toEqual([
    ["A=000001"],
    ["A=000002"],
  ]);
});

test.for([
  ["cut short", "machines/Room 1.fanfold", (text) => text.slice(0, 5000), "damaged or cut short"],
  ["with a wrong field", "machines/Room 1.fanfold", (text) => text.replace(/"p":\d+/, '"p":-1'), "damaged at"],
  [
    "from a newer release",
    "machines/Room 1.fanfold",
    (text) => text.replace('"version":1', '"version":99'),
    "newer Fanfold",
  ],
  [
    "of settings from a newer release",
    "rooms/room-1.json",
    (text) => text.replace('"version": 1', '"version": 99'),
    "newer Fanfold",
  ],
])("a file %s is reported and left untouched", async ([, file, spoil, reason]) => {
  const { server, home, window } = await visit();
  await window.command("set a 7");
  await server.stop();
  const spoilt = spoil(readFileSync(join(home, file), "utf8"));
  writeFileSync(join(home, file), spoilt);

  const next = await visit(home);
  expect(next.window.notices.join()).toContain(reason);
  await next.window.command("set a 5");
  await next.server.stop();
  expect(readFileSync(join(home, file), "utf8")).toBe(spoilt);
  expect(await (await visit(home)).window.command("show a")).toEqual(["A=000005"]);
});

test("room settings of version 1 open whole", async () => {
  const home = freshHome();
  mkdirSync(join(home, "rooms"));
  cpSync("test/fixtures/room-v1.json", join(home, "rooms/room-1.json"));
  const { window } = await visit(home);
  const preferences = { theme: "dark", muted: true, glass: true, keyboard: false, quietSeconds: 600 };
  expect(window.view).toMatchObject({ preferences, speed: 10, exhibiting: false });
  expect((await window.ask({ type: "journal" })).result).toContain("\nmachine h316 memory=8k options=hsa\nset a 7\n");
});

test("a save that fails is reported, and tried again", async () => {
  const { home, window } = await visit();
  rmSync(join(home, "machines"), { recursive: true, force: true });
  writeFileSync(join(home, "machines"), "in the way");
  await window.command("set a 1234");
  await eventually(() => window.notices.join()).toContain("Your work is not being saved");
  rmSync(join(home, "machines"));
  await eventually(() => readdirSync(home, { recursive: true }).join()).toContain("Room 1.fanfold");
});

test("a wrong click loses nothing: the old machine, a replaced tape and a removed one are all kept", async () => {
  const { home, window } = await visit();
  await window.command('set a 4321\nblank punch\nfeed punch "I"\nblank punch\nmachine h316');
  expect([...readFileSync(join(home, "tapes/punched.ptp")).filter(Boolean)]).toEqual([0o101, 0o177, 0o101]);
  await window.command("set a 1");
  await window.command("boot nim");
  await eventually(() => window.shelf.machines.filter(({ rescued }) => rescued).length).toBe(2);
  const [beforeBoot, beforeChange] = window.shelf.machines.map(({ name }) => name);
  await window.ask({ type: "restore-machine", name: beforeBoot });
  expect(await window.command("show a")).toEqual(["A=000001"]);
  await window.ask({ type: "restore-machine", name: beforeChange });
  expect(await window.command("show a")).toEqual(["A=004321"]);
  await window.ask({ type: "shelf-remove", name: "punched.ptp" });
  expect(readdirSync(join(home, "trash"))).toEqual(["punched.ptp"]);
});

test("what the operator did, written down as a script, does it again", async () => {
  const { home, window } = await visit(freshHome(), ["nim"]);
  await window.command("speed max");
  await window.ask({ type: "keys", keys: "23" });
  await eventually(() => window.lines.filter((line) => line.includes("I TAKE")).length).toBe(2);
  await eventually(() => window.view.status.activity).toBe("awaiting-key");
  await window.ask({ type: "command", text: "set nothing 1" });
  await window.command("stop\nset b 17\nstep 3");
  const { result: script } = await window.ask({ type: "journal" });
  expect(script).toMatch(/^#.*\nmachine ddp516.*\nboot nim\ntype "23"\nwait \d+ms\nstop\nset b 17\nstep 3\n$/);

  writeFileSync(join(home, "again.ops"), script);
  const again = spawnSync(process.execPath, ["dist/node/fanfold.js", "run", join(home, "again.ops")], {
    encoding: "utf8",
    timeout: 20_000,
    env: { ...process.env, FANFOLD_HOME: home },
  });
  expect(again.stdout.replace(/ +$/gm, "").trimEnd()).toBe(window.lines.join("\n").trimEnd());
});

test("keys typed at a halted machine do not reach the next program", async () => {
  const { window } = await visit();
  await window.ask({ type: "keys", keys: "123" });
  await window.command("speed max");
  await window.command('boot nim\nwait "3? "\nwait 1s');
  await eventually(() => window.lines.at(-1)).toBe("TAKE 1, 2 OR 3? ");
  expect(window.lines.join()).not.toContain("I TAKE");
});

test("a script dropped on the window reaches only the shelf", async () => {
  const { home, window } = await visit();
  const precious = join(home, "precious.txt");
  writeFileSync(precious, "mine");
  const base64 = Buffer.from(`save ${JSON.stringify(precious)}`).toString("base64");
  expect((await window.ask({ type: "open", name: "gift.ops", base64 })).error).toContain("only to the shelf");
  expect(readFileSync(precious, "utf8")).toBe("mine");
});
