import { lookUp } from "../media/catalogue.ts";
import { endOfHoles, type Segment, type SelfLoadingTape, type TapeContents } from "../media/contents.ts";
import { describeKind, recognise } from "../media/recognise.ts";
import { describeSpans, spansOf } from "../media/self-loading.ts";
import { CHARACTER_TIME } from "../peripherals/line.ts";
import type { Tape } from "../peripherals/tape.ts";
import { BadInput, WorkFailed } from "../sim/faults.ts";
import { earliest, formatDuration, later, milliseconds, seconds, type Ticks, ticks } from "../sim/time.ts";
import { formatAddress, parseAddress, parseNumber } from "./notation.ts";
import type { Procedure } from "./procedure.ts";
import { hasHalted, requirePower, USUAL_PATIENCE } from "./waits.ts";
import type { Workstation } from "./workstation.ts";

export type LoadDevice = "reader" | "asr-reader";

/** A load gets this long for each frame, and a little over. One that takes longer has gone astray. */
const FRAME_ALLOWANCE: Record<LoadDevice, Ticks> = {
  reader: milliseconds(5),
  "asr-reader": ticks(1.5 * CHARACTER_TIME),
};
const SPARE_TIME = seconds(10);
/** A loader that has not halted this long after the last frame has started its program. */
const HAND_OVER_TIME = milliseconds(50);

/** Zeros that an unknown loader stores change nothing, so gaps of up to a sector are not worth reporting. */
const UNSEEN_ZEROS = 0o1000;

const ADVICE: Record<Exclude<TapeContents["kind"], "self-loading">, string> = {
  object: "boot a linking loader such as LDR-APM and mount it for that",
  source: "boot the program that reads it, such as BASIC or DAP-16, and mount it for that",
  other: "choose the image of a paper tape, one byte to a frame",
};

/** Refuses any tape but a sound self-loading one. */
export function verified(tape: Tape): SelfLoadingTape {
  const contents = recognise(tape.frames);
  if (contents.kind !== "self-loading") {
    throw new BadInput(`this is ${describeKind(contents)}, not a self-loading tape; ${ADVICE[contents.kind]}`).at(
      tape.name,
    );
  }
  if (contents.fault) throw new BadInput(`${contents.fault}; read the tape again or get another copy`).at(tape.name);
  return contents;
}

/** The memory, in K, that holds the program and its loader. */
export function memoryNeededK({ pal }: SelfLoadingTape): number | undefined {
  const highest = pal && Math.max(pal.loaderAddress, spansOf(pal.segments).at(-1)?.last ?? 0);
  return highest === undefined ? undefined : (Math.floor(highest / 4096) + 1) * 4;
}

/**
 * The operator's own way: master clear, mount, key-in loader, run to the halt.
 * Returns false if there was no halt because the tape's loader went straight on into its program.
 */
export function* load(workstation: Workstation, tape: Tape, device: LoadDevice, within?: Ticks): Procedure<boolean> {
  const contents = verified(tape);
  const { configuration, model, readers } = workstation.installation;
  const neededK = memoryNeededK(contents) ?? 0;
  if (neededK > configuration.memoryK) {
    const message = `this tape needs ${neededK}k of memory, and the machine has ${configuration.memoryK}k; fit more`;
    throw new BadInput(message).at(tape.name);
  }
  requirePower(workstation);

  const loader = model.keyInLoader(device);
  workstation.program = lookUp(tape.frames);
  workstation.operate({ kind: "clear" });
  workstation.operate({ kind: "deposit", ...loader });
  workstation.operate({ kind: "set", register: model.description.programCounter, value: loader.address });
  if (device === "asr-reader") workstation.operate({ kind: "teletype-button", button: "reader-start" });
  workstation.operate({ kind: "mount", device, tape, position: contents.firstFrame });
  workstation.operate({ kind: "start" });

  const allowed = later(SPARE_TIME, ticks(tape.frames.length * FRAME_ALLOWANCE[device]));
  const patience = earliest(allowed, within ?? USUAL_PATIENCE);
  const lastHole = endOfHoles(tape.frames);
  const allRead = (): boolean => !contents.pal && readers[device].head.position >= lastHole;
  workstation.loading = { name: workstation.program?.title ?? tape.name, device };
  try {
    yield { deadline: later(workstation.now, patience), until: () => hasHalted(workstation) || allRead() };
    if (allRead()) yield { deadline: later(workstation.now, HAND_OVER_TIME), until: () => hasHalted(workstation) };
  } finally {
    workstation.loading = undefined;
  }
  if (hasHalted(workstation)) return true;
  if (allRead() && !readers[device].starved) return false;
  const trouble = workstation.installation.settled ? "got stuck" : `had not finished after ${formatDuration(patience)}`;
  throw loaderFailure(workstation, tape, device, trouble, patience === allowed || workstation.installation.settled);
}

function loaderFailure(
  workstation: Workstation,
  tape: Tape,
  device: LoadDevice,
  trouble: string,
  damaged: boolean,
): Error {
  const { machine, readers } = workstation.installation;
  const here = formatAddress(workstation.description, machine.register(workstation.description.programCounter));
  const place = `at ${here}, with frame ${readers[device].head.position} of ${tape.frames.length} in the reader`;
  const message = `${tape.name}: its loader ${trouble} ${place}`;
  workstation.operate({ kind: "stop" });
  return damaged ? new BadInput(`${message}; the tape may be damaged or cut short`) : new WorkFailed(message);
}

export interface BootReport {
  readonly started: boolean;
  /** It was not started, or may not work. */
  readonly needsAttention: boolean;
  /** What was loaded where, and what was done with it. */
  readonly summary: string;
  readonly instructions?: string;
}

/** The short cut: checks the tape, sees that the machine suits it, loads it and starts it. */
export function* boot(workstation: Workstation, tape: Tape, start?: number, within?: Ticks): Procedure<BootReport> {
  const contents = verified(tape);
  const entry = lookUp(tape.frames);
  if (!workstation.machineWasNamed) fitMachineFor(workstation, memoryNeededK(contents) ?? 0, entry?.needs ?? []);
  const { description, installation } = workstation;
  const { tape: previous, position } = installation.readers.reader.head;
  const before = memoryOf(workstation);
  const title = entry?.title ?? tape.name;
  if (!(yield* load(workstation, tape, "reader", within))) {
    return { started: true, needsAttention: false, summary: `${title} has loaded and started itself` };
  }

  const segments = contents.pal?.segments ?? changesSince(before, workstation);
  if (contents.pal && installation.readers.reader.head.position < (contents.blocks.at(-1)?.start ?? 0)) {
    throw loaderFailure(workstation, tape, "reader", "halted too soon", true);
  }
  workstation.operate({ kind: "clear" });
  workstation.operate({ kind: "mount", device: "reader", tape: previous, position });

  const { usualStart } = installation.model;
  const filledUsual = spansOf(segments).some(({ first, last }) => first <= usualStart && usualStart <= last);
  const address = start ?? (entry ? parseAddress(description, entry.start) : filledUsual ? usualStart : undefined);
  const where = contents.pal ? describeSpans(segments) : `about ${describeSpans(segments, UNSEEN_ZEROS)}`;
  const loaded = `${title} is loaded at ${where}`;
  if (address === undefined) {
    const usual = usualStart.toString(description.radix);
    const summary = `${loaded}, but not started: it put nothing at the usual address, ${usual}`;
    return { started: false, needsAttention: true, summary };
  }
  for (const [register, text = "0"] of Object.entries(entry?.registers ?? {})) {
    workstation.operate({
      kind: "set",
      register,
      value: parseNumber(description, text, description.wordBits, "value"),
    });
  }
  workstation.operate({ kind: "set", register: description.programCounter, value: address });
  workstation.operate({ kind: "start" });
  const lacking = entry?.needs.filter((option) => !installation.configuration.options.includes(option)) ?? [];
  const warning = lacking.length > 0 ? `, but this machine lacks what it needs: ${lacking.join(", ")}` : "";
  const summary = `${loaded} and started at ${address.toString(description.radix)}${warning}`;
  return { started: true, needsAttention: warning !== "", summary, instructions: entry?.instructions };
}

/** Keeps the present machine, and what is in its memory, unless the tape needs more. */
function fitMachineFor(workstation: Workstation, neededK: number, needs: readonly string[]): void {
  const { model, memoryK, options } = workstation.installation.configuration;
  if (neededK <= memoryK && needs.every((option) => options.includes(option))) return;
  workstation.fit({ model, memoryK: Math.max(memoryK, neededK), options: [...options, ...needs] }, true);
}

function memoryOf({ installation }: Workstation): number[] {
  const length = installation.configuration.memoryK * 1024;
  return Array.from({ length }, (_, address) => installation.machine.examine(address));
}

/** The words that an unknown loader changed, apart from the key-in loader and the word before it. */
function changesSince(before: readonly number[], workstation: Workstation): Segment[] {
  const loader = workstation.installation.model.keyInLoader("reader");
  const firstFree = loader.address + loader.words.length;
  return memoryOf(workstation).flatMap((word, address) =>
    address >= firstFree && word !== before[address] ? { address, words: [word] } : [],
  );
}
