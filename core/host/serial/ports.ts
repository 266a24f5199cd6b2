import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { BadInput } from "../../sim/faults.ts";
import type { PortView } from "../../workstation/protocol.ts";

// The part of serialport's binding that is used. Its own typings cannot be reached through its package's exports.
interface Found {
  readonly path: string;
  readonly manufacturer?: string;
  readonly friendlyName?: string;
  readonly vendorId?: string;
  readonly productId?: string;
  readonly serialNumber?: string;
}

export interface OpenPort {
  readonly isOpen: boolean;
  readonly openOptions: { readonly path: string };
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
  drain(): Promise<void>;
  get(): Promise<{ cts: boolean }>;
  set(lines: { dtr: boolean; rts: boolean; brk: boolean }): Promise<void>;
  getBaudRate(): Promise<unknown>;
  close(): Promise<void>;
}

interface Binding {
  list(): Promise<Found[]>;
  open(options: {
    path: string;
    baudRate: number;
    dataBits: number;
    stopBits: number;
    rtscts: boolean;
  }): Promise<OpenPort>;
}

/** The native module is loaded only here, and only when a port is wanted, so all else works without it. */
export async function loadBinding(): Promise<Binding> {
  try {
    return (await import("serialport")).SerialPort.binding;
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0];
    throw new BadInput(
      `serial ports cannot be used, because the serialport module does not load (${cause}); install Fanfold again`,
    );
  }
}

export interface Port extends PortView {
  /** The same for an adapter whichever socket it is in, if it has a serial number. */
  readonly identity: string;
}

export async function listPorts(): Promise<Port[]> {
  const binding = await loadBinding();
  // On Linux serialport lists by running udevadm, which small systems lack. The kernel tells the same.
  const found = process.platform === "linux" ? listFromKernel() : await binding.list();
  return found.map(({ path, manufacturer, vendorId, productId, serialNumber, friendlyName }) => ({
    path,
    name: friendlyName ?? manufacturer ?? "",
    usb: vendorId && `${vendorId}:${productId}`,
    identity: vendorId && serialNumber ? `usb:${vendorId}:${productId}:${serialNumber}` : path,
  }));
}

export function listFromKernel(ttys = "/sys/class/tty"): Found[] {
  const read = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, "utf8").trim() : undefined);
  return (existsSync(ttys) ? readdirSync(ttys) : []).flatMap((name): Found[] => {
    // Virtual terminals have no device, and a UART that is not fitted has type 0.
    if (!existsSync(`${ttys}/${name}/device`) || read(`${ttys}/${name}/type`) === "0") return [];
    const device = realpathSync(`${ttys}/${name}/device`);
    const usb = [`${device}/..`, `${device}/../..`].find((folder) => existsSync(`${folder}/idVendor`));
    if (!usb) return [{ path: `/dev/${name}` }];
    const [vendorId, productId, serialNumber, maker, product] = [
      "idVendor",
      "idProduct",
      "serial",
      "manufacturer",
      "product",
    ].map((fact) => read(`${usb}/${fact}`));
    return [
      { path: `/dev/${name}`, vendorId, productId, serialNumber, manufacturer: [maker, product].join(" ").trim() },
    ];
  });
}

/** Whether some program holds the lock that serialport takes. Only Linux tells. */
export function isLocked(path: string): boolean {
  if (!existsSync("/proc/locks")) return false;
  const { dev, ino } = statSync(path);
  const device = [(dev >> 8) & 0xfff, (dev & 0xff) | ((dev >> 12) & 0xfff00)].map((part) =>
    part.toString(16).padStart(2, "0"),
  );
  return readFileSync("/proc/locks", "utf8").includes(` ${device.join(":")}:${ino} `);
}

/** The group that may use a device: dialout on most systems, uucp on some. */
function groupOf(path: string): string {
  const id = String(statSync(path, { throwIfNoEntry: false })?.gid);
  const groups = existsSync("/etc/group") ? readFileSync("/etc/group", "utf8").split("\n") : [];
  const name = groups.map((line) => line.split(":")).find((fields) => fields[2] === id)?.[0];
  return name === undefined || name === "root" ? "dialout" : name;
}

export const cureForPermission = (path: string): string =>
  `you may not use this port; run "sudo usermod -aG ${groupOf(path)} $USER", then log out and in again`;

/** Turns the system's words for a port that will not open into the cure. */
export function cureFor(path: string, { message }: Error): string {
  if (/no such (file|device)|file not found/i.test(message)) {
    return 'there is no such port; plug the adapter in, and see "fanfold ports" for its name';
  }
  // Windows says that access is denied when it means that the port is busy.
  if (/lock|busy|access denied/i.test(message)) {
    return "another program has this port; close it (another Fanfold, screen, minicom, or ModemManager on Linux)";
  }
  if (/permission denied|not permitted/i.test(message)) return cureForPermission(path);
  if (/inappropriate ioctl|is a directory/i.test(message)) return 'this is not a serial port; see "fanfold ports"';
  if (/baud|invalid argument|parameter/i.test(message)) {
    return "the port refuses these settings; many USB adapters stop at 300 baud, and need a converter and the preset adapter";
  }
  return `the port does not open: ${message}`;
}
