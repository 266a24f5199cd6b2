// A served workstation with a home of its own. Plain JavaScript, so that benchmarks and scripts can use it too.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { WebSocket } from "ws";

const LONGEST_LIFE_MS = 15 * 60_000;
/** Unless a test sets up a mirror, an address that cannot be fetched stands in, so that nothing reaches the network. */
const NO_MIRROR = "offline://raw.githubusercontent.com";

const homes = [];
process.on("exit", () => {
  for (const home of homes) rmSync(home, { recursive: true, force: true });
});

export function freshHome() {
  homes.push(mkdtempSync(join(tmpdir(), "fanfold-home-")));
  return homes.at(-1);
}

export async function serve({ home = freshHome(), args = [], env = {} } = {}) {
  const server = spawn(process.execPath, [resolve("dist/node/fanfold.js"), "serve", "--no-open", ...args], {
    env: { ...process.env, FANFOLD_HOME: home, FANFOLD_TAPE_MIRROR: NO_MIRROR, ...env },
    stdio: ["ignore", "pipe", "inherit"],
    timeout: LONGEST_LIFE_MS,
  });
  const exited = once(server, "exit");
  const [url] = await Promise.race([once(createInterface(server.stdout), "line"), exited]);
  if (typeof url !== "string") throw new Error(`fanfold serve ended with status ${url}`);
  return {
    url,
    home,
    pid: server.pid,
    corePid: () => Number(execFileSync("pgrep", ["-P", String(server.pid)], { encoding: "utf8" })),
    async stop() {
      server.kill();
      return (await exited)[0];
    },
  };
}

/** A window without a page: it speaks the protocol, and keeps the latest of all that it is told. */
export async function connect(url, { acknowledges = true, keepsPaper = true } = {}) {
  const socket = new WebSocket(`${url.replace("http", "ws")}core`);
  const replies = new Map();
  const window = { socket, frames: 0, notices: [], lines: [], firstLine: 0 };
  socket.on("message", (data) => {
    const { type, id, paper, notices = [], ...rest } = JSON.parse(data);
    if (type === "reply") return replies.get(id)(rest);
    Object.assign(window, rest).frames++;
    window.notices.push(...notices.map(({ text }) => text));
    if (paper) window.currentLine = paper.from + paper.lines.length - 1;
    if (paper?.fresh) Object.assign(window, { lines: [], firstLine: paper.from });
    if (paper && keepsPaper) window.lines.splice(paper.from - window.firstLine, Infinity, ...paper.lines);
    if (acknowledges) socket.send('"ack"');
  });
  window.ask = (request) =>
    new Promise((resolve) => {
      replies.set(replies.size, resolve);
      socket.send(JSON.stringify({ id: replies.size - 1, request }));
    });
  window.command = async (text) => {
    const { result, error } = await window.ask({ type: "command", text });
    if (error) throw new Error(error);
    return result;
  };
  await once(socket, "message");
  return window;
}
