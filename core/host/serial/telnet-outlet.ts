import { once } from "node:events";
import { createServer, type Server, type Socket } from "node:net";
import { BadInput } from "../../sim/faults.ts";
import type { Channel, ChannelListener, Outlet } from "./channel.ts";

// RFC 854, with the options of RFCs 856 to 858.
const [SE, BREAK, SB, WILL, WONT, DO, DONT, IAC] = [240, 243, 250, 251, 252, 253, 254, 255];
const [BINARY, ECHO, SUPPRESS_GO_AHEAD] = [0, 1, 3];
const [NUL, LINE_FEED, RETURN] = [0, 10, 13];

/** Eight bits both ways, a character at a time, with any echo left to this end. */
const WE_WILL = [BINARY, ECHO, SUPPRESS_GO_AHEAD];
const THEY_MAY = [BINARY, SUPPRESS_GO_AHEAD];

export const isTelnet = (path: string): boolean => /^telnet:/i.test(path);

/** Listens on loopback for one telnet client at a time. Its name is `telnet:PORT`. */
export class TelnetOutlet implements Outlet {
  private server?: Server;
  private client?: Socket;
  private taken = false;

  constructor(readonly name: string) {}

  async open(listener: ChannelListener): Promise<Channel | undefined> {
    this.server ??= await this.listen();
    if (!this.client || this.taken) return undefined;
    this.taken = true;
    return new TelnetChannel(this.client, listener);
  }

  close(): void {
    this.server?.close();
    this.client?.destroy();
  }

  private async listen(): Promise<Server> {
    const port = Number(/^telnet:(\d{1,5})$/i.exec(this.name)?.[1]);
    if (!(port >= 1 && port <= 65_535)) throw new BadInput("write telnet and a port, like telnet:2323").at(this.name);
    const server = createServer({ noDelay: true }, (socket) => this.accept(socket));
    await once(server.listen(port, "127.0.0.1"), "listening").catch(() => {
      throw new BadInput("this port is in use, or not allowed; choose another above 1023").at(this.name);
    });
    return server;
  }

  private accept(socket: Socket): void {
    socket.on("error", () => socket.destroy());
    if (this.client) {
      socket.write("This line is busy.\r\n");
      socket.destroySoon();
      return;
    }
    [this.client, this.taken] = [socket, false];
    socket.on("close", () => {
      this.client = undefined;
    });
  }
}

class TelnetChannel implements Channel {
  private state: "data" | "after return" | "command" | "subnegotiation" | "ending subnegotiation" | number = "data";
  private receivesBinary = false;

  constructor(
    private readonly socket: Socket,
    listener: ChannelListener,
  ) {
    let isFirst = true;
    socket.on("close", listener.gone).on("data", (bytes) => {
      // Any web page can make a browser call here. It does not get to type.
      if (isFirst && /^[A-Z]+ \S+ HTTP\//.test(bytes.toString("latin1"))) socket.destroy();
      else listener.received(Uint8Array.from([...bytes].flatMap((byte) => this.decode(byte))));
      isFirst = false;
    });
    socket.write(Uint8Array.from([...WE_WILL.flatMap((option) => [IAC, WILL, option]), IAC, DO, BINARY]));
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.put([...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte)));
  }

  async drain(): Promise<void> {}

  async clearToSend(): Promise<boolean> {
    return true;
  }

  async setReaderRun(): Promise<boolean> {
    return false;
  }

  async sendBreak(): Promise<boolean> {
    await this.put([IAC, BREAK]);
    return true;
  }

  async close(): Promise<void> {
    this.socket.destroySoon();
  }

  private put(bytes: number[]): Promise<void> {
    return new Promise((resolve, reject) =>
      this.socket.write(Uint8Array.from(bytes), (error) => (error ? reject(error) : resolve())),
    );
  }

  /** Returns the data that a byte completes, if any. A state that is a number is a verb awaiting its option. */
  private decode(byte: number): number[] {
    const { state } = this;
    this.state = "data";
    if (typeof state === "number") return this.negotiate(state, byte);
    if (state === "command") return this.obey(byte);
    if (state === "subnegotiation") this.state = byte === IAC ? "ending subnegotiation" : state;
    else if (state === "ending subnegotiation") this.state = byte === SE ? "data" : "subnegotiation";
    else if (byte === IAC) this.state = "command";
    else if (state === "data" || (byte !== NUL && byte !== LINE_FEED)) {
      // Outside binary mode, the Enter key comes as RETURN and one of those two.
      if (byte === RETURN && !this.receivesBinary) this.state = "after return";
      return [byte];
    }
    return [];
  }

  private obey(command: number): number[] {
    if (command === IAC) return [IAC];
    if (command === SB) this.state = "subnegotiation";
    else if (command >= WILL) this.state = command;
    return command === BREAK ? [NUL] : [];
  }

  private negotiate(verb: number, option: number): number[] {
    if (option === BINARY && (verb === WILL || verb === WONT)) this.receivesBinary = verb === WILL;
    if (verb === DO && !WE_WILL.includes(option)) this.socket.write(Uint8Array.of(IAC, WONT, option));
    if (verb === WILL && !THEY_MAY.includes(option)) this.socket.write(Uint8Array.of(IAC, DONT, option));
    return [];
  }
}
