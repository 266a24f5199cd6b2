/** An open way to the far end: a serial port, or a telnet connection. */
export interface Channel {
  write(bytes: Uint8Array): Promise<void>;
  /** Resolves when all that was written has left the port. */
  drain(): Promise<void>;
  clearToSend(): Promise<boolean>;
  /** These return whether the channel has the line to do it with. */
  setReaderRun(on: boolean): Promise<boolean>;
  sendBreak(milliseconds: number): Promise<boolean>;
  close(): Promise<void>;
}

export interface ChannelListener {
  received(bytes: Uint8Array): void;
  /** The channel has gone, for whatever reason. */
  gone(): void;
}

/** A place where channels can be opened, again and again as the far end comes and goes. */
export interface Outlet {
  readonly name: string;
  /** Throws a fault that names the cure. Gives undefined if there is simply nobody there yet. */
  open(listener: ChannelListener): Promise<Channel | undefined>;
  close(): void;
}
