import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BadInput } from "../../sim/faults.ts";
import type { LineSettings } from "../../workstation/line-settings.ts";
import type { Channel, ChannelListener, Outlet } from "./channel.ts";
import { cureFor, isLocked, listPorts, loadBinding, type OpenPort } from "./ports.ts";

/** An unplugged port can look open until it is next written to, so it is asked how it is. */
const PRESENCE_MS = 250;
const READ_BYTES = 64 * 1024;

export async function identityOf(path: string): Promise<string> {
  return (await listPorts()).find((port) => port.path === path)?.identity ?? path;
}

export class SerialOutlet implements Outlet {
  constructor(
    readonly name: string,
    /** Finds the adapter again if it comes back under another name. */
    private readonly identity: string,
    private readonly settings: LineSettings,
  ) {}

  async open(listener: ChannelListener): Promise<Channel> {
    const { baud: baudRate, dataBits, stopBits, flow } = this.settings;
    const binding = await loadBinding();
    // An adapter that is plugged in again may get another name.
    const moved =
      this.identity === this.name ? undefined : (await listPorts()).find((port) => port.identity === this.identity);
    const path = moved?.path ?? this.name;
    try {
      if (process.platform !== "win32" && !statSync(path).isCharacterDevice()) throw new Error("inappropriate ioctl");
      // serialport sets a port up before it tries the lock, and would spoil it for its owner.
      if (isLocked(path)) throw new Error("busy");
      // The system's own X-ON and X-OFF handling stays off: those codes work the reader.
      const options = { path, baudRate, dataBits, stopBits, rtscts: flow === "rts-cts" };
      return new SerialChannel(await binding.open(options), this.settings, listener);
    } catch (error) {
      throw new BadInput(cureFor(path, error as Error)).at(path);
    }
  }

  close(): void {}
}

class SerialChannel implements Channel {
  private readonly presence: NodeJS.Timeout;
  /** serialport sets all the control lines at once. */
  private readonly lines = { dtr: true, rts: true, brk: false };

  constructor(
    private readonly port: OpenPort,
    private readonly settings: LineSettings,
    listener: ChannelListener,
  ) {
    this.presence = setInterval(() => this.checkPresence().catch(listener.gone), PRESENCE_MS);
    this.read(listener).catch(listener.gone);
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.port.write(Buffer.from(bytes));
  }

  drain(): Promise<void> {
    return this.port.drain();
  }

  clearToSend(): Promise<boolean> {
    return this.port.get().then(
      ({ cts }) => cts,
      () => true,
    );
  }

  setReaderRun(on: boolean): Promise<boolean> {
    return this.setLine(this.settings.readerRun === "rts" ? "rts" : "dtr", on);
  }

  async sendBreak(milliseconds: number): Promise<boolean> {
    const could = await this.setLine("brk", true);
    if (could) await sleep(milliseconds);
    await this.setLine("brk", false);
    return could;
  }

  async close(): Promise<void> {
    clearInterval(this.presence);
    if (this.port.isOpen) await this.port.close().catch(() => {});
  }

  private async read(listener: ChannelListener): Promise<void> {
    const buffer = Buffer.alloc(READ_BYTES);
    while (this.port.isOpen) {
      const { bytesRead } = await this.port.read(buffer, 0, buffer.length);
      listener.received(Uint8Array.from(buffer.subarray(0, bytesRead)));
    }
  }

  /** macOS cannot be asked for the speed, but there the device's file goes with it. */
  private async checkPresence(): Promise<unknown> {
    return process.platform === "darwin" ? statSync(this.port.openOptions.path) : this.port.getBaudRate();
  }

  private setLine(line: keyof SerialChannel["lines"], on: boolean): Promise<boolean> {
    this.lines[line] = on;
    return this.port.set(this.lines).then(
      () => true,
      () => false,
    );
  }
}
