import { octal, skipBlanks } from "./contents.ts";
import { recognise } from "./recognise.ts";

const FRAMES_PER_ROW = 12;

/** Every frame in octal and as a character, under the heading of its block. Runs of blank tape take a line. */
export function dumpTape(frames: Uint8Array): string {
  const { blocks, fault } = recognise(frames);
  const rows: string[] = [];
  let at = 0;
  const dumpTo = (end: number): void => {
    while (at < end) at = dumpRow(frames.subarray(0, end), at, rows);
  };
  for (const block of blocks) {
    dumpTo(block.start);
    rows.push(`-- ${block.label}`);
    dumpTo(block.end);
  }
  if (fault) rows.push(`-- ${fault}`);
  dumpTo(frames.length);
  return `${rows.join("\n")}\n`;
}

/** Adds one row, and returns where the next begins. */
function dumpRow(frames: Uint8Array, at: number, rows: string[]): number {
  const number = String(at).padStart(8);
  const blanksEnd = skipBlanks(frames, at);
  if (blanksEnd - at >= FRAMES_PER_ROW || blanksEnd === frames.length) {
    rows.push(`${number}  ${blanksEnd - at} blank`);
    return blanksEnd;
  }
  const row = [...frames.subarray(at, at + FRAMES_PER_ROW)];
  const codes = row.map((frame) => octal(frame, 3)).join(" ");
  const text = String.fromCharCode(...row.map((frame) => frame & 0o177)).replace(/[^ -~]/g, ".");
  rows.push(`${number}  ${codes.padEnd(4 * FRAMES_PER_ROW)} ${text}`);
  return at + row.length;
}
