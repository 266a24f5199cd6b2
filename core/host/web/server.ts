import { type ChildProcess, fork } from "node:child_process";
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import sirv from "sirv";
import { type WebSocket, WebSocketServer } from "ws";
import { BadInput } from "../../sim/faults.ts";
import { MOST_MESSAGE_BYTES } from "../../workstation/protocol.ts";
import { packagePath } from "../home.ts";
import { type FromCore, Supervisor } from "../room/supervisor.ts";
import { CONTENT_SECURITY_POLICY } from "./policy.ts";

const LOOPBACK = "127.0.0.1";
/** Any port, because an SSH tunnel may come out at another. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;
const CLOSED_FOR_RESTART = 1012;
/** A window that leaves this much unread is cut off. It starts afresh when it comes back. */
const MOST_UNREAD_BYTES = 4 * MOST_MESSAGE_BYTES;

/** Serves the workstation to browsers on this computer. Everything lies under a path that is a secret. */
export class WebHost {
  private readonly secret = randomBytes(18).toString("base64url");
  private readonly files = sirv(packagePath("dist", "renderer"), { etag: true });
  private readonly server = createServer((request, response) => this.serveFile(request, response));
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
  private readonly windows = new Map<number, WebSocket>();
  private windowsSeen = 0;
  private supervisor?: Supervisor<ChildProcess>;

  /** Returns the address to open. Port 0 is any that is free. */
  async start(port: number, gaveUp: () => void): Promise<string> {
    this.server.on("upgrade", (request, socket, head) => this.upgrade(request, socket, head));
    try {
      await once(this.server.listen(port, LOOPBACK), "listening");
    } catch (error) {
      const cause = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "is in use" : "cannot be used";
      throw new BadInput(`port ${port} ${cause}; choose another, or leave out --port`);
    }
    this.supervisor = new Supervisor({
      start: (path, args) => this.startCore(path, args),
      // A core that has just died is noticed by its exit.
      send: (core, message) => core.send(message, () => {}),
      restarted: () => this.closeWindows(),
      gaveUp,
    });
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}/${this.secret}/`;
  }

  open(path: string): void {
    this.supervisor?.send({ kind: "open", path });
  }

  async stop(): Promise<void> {
    this.server.close();
    await this.supervisor?.quit();
    for (const socket of this.sockets.clients) socket.terminate();
    this.server.closeAllConnections();
  }

  private startCore(path: string, args: string[]): ChildProcess {
    const core = fork(path, args, { stdio: ["ignore", "ignore", "inherit", "ipc"], serialization: "advanced" });
    return core.on("message", (message) => {
      const { window, text } = message as FromCore;
      const socket = this.windows.get(window);
      if (socket && socket.bufferedAmount > MOST_UNREAD_BYTES) socket.terminate();
      else socket?.send(text);
    });
  }

  private closeWindows(): void {
    for (const socket of this.windows.values()) socket.close(CLOSED_FOR_RESTART);
    this.windows.clear();
  }

  /** The path below the secret, for a request that has it and comes from our own page on this computer. */
  private admit({ headers: { host = "", origin }, url = "" }: IncomingMessage): string | undefined {
    const offered = Buffer.from(url.slice(0, this.secret.length + 2));
    const expected = Buffer.from(`/${this.secret}/`);
    const knowsSecret = offered.length === expected.length && timingSafeEqual(offered, expected);
    const isOurs = LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`);
    return knowsSecret && isOurs ? url.slice(expected.length - 1) : undefined;
  }

  private serveFile(request: IncomingMessage, response: ServerResponse): void {
    const refuse = (status: number, text: string): void => {
      response.writeHead(status, { "Content-Type": "text/plain" }).end(`${text}\n`);
    };
    response.setHeader("Content-Security-Policy", CONTENT_SECURITY_POLICY);
    response.setHeader("Referrer-Policy", "no-referrer");
    response.setHeader("X-Content-Type-Options", "nosniff");
    request.url = this.admit(request);
    if (request.url === undefined) refuse(403, "Open the whole address that fanfold serve printed.");
    else if (request.method !== "GET" && request.method !== "HEAD") refuse(405, "Files can only be read.");
    else this.files(request, response, () => refuse(404, "There is no such file."));
  }

  private upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on("error", () => socket.destroy());
    if (this.admit(request) !== "/core") socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
    else this.sockets.handleUpgrade(request, socket, head, (webSocket) => this.relay(webSocket));
  }

  private relay(socket: WebSocket): void {
    const window = ++this.windowsSeen;
    this.windows.set(window, socket);
    this.supervisor?.send({ kind: "connect", window });
    socket.on("message", (data) => this.supervisor?.send({ kind: "text", window, text: data.toString() }));
    // After an oversized or broken frame, ws closes the socket by itself.
    socket.on("error", () => {});
    socket.on("close", () => {
      this.windows.delete(window);
      this.supervisor?.send({ kind: "disconnect", window });
    });
  }
}
