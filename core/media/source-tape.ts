import { endOfHoles, type SourceTape, skipBlanks } from "./contents.ts";
import { decodeTextFile, isTextFile } from "./text-file.ts";

// Source text on tape is capitals with channel 8 punched. X-OFF stops a teletype's reader after each line,
// and RUB OUT gives it time to.
const END_OF_LINE = "\r\x13\x7f";
const END_OF_MESSAGE = "\x03";
const END_OF_TAPE = `${END_OF_MESSAGE}\x13\x7f`;
const CHANNEL_8 = 0o200;

/** A foot at each end. */
const LEADER_FRAMES = 120;

/** Punches lines that hold only the teletype's own characters. */
export function encodeSourceTape(lines: readonly string[]): Uint8Array {
  const text = lines.map((line) => line + END_OF_LINE).join("\n") + END_OF_TAPE;
  const frames = new Uint8Array(text.length + 2 * LEADER_FRAMES);
  for (let at = 0; at < text.length; at++) frames[LEADER_FRAMES + at] = text.charCodeAt(at) | CHANNEL_8;
  return frames;
}

/** The text on a tape, with LF after each line and no other controls but tab and form feed. */
function decodeSourceText(frames: Uint8Array): string {
  const codes = frames.map((frame) => frame & ~CHANNEL_8);
  const kept = codes.filter((code) => isTextual(code) || code === END_OF_MESSAGE.charCodeAt(0));
  // Tapes that were spliced together have an end mark each.
  return decodeTextFile(kept).split(END_OF_MESSAGE).map(withoutEmptyEnds).join("");
}

/** Empty lines before a text only feed the paper, and those after it are BASIC's end mark. */
function withoutEmptyEnds(text: string): string {
  const start = text.search(/[^\n]/);
  let end = text.length;
  while (text[end - 1] === "\n") end--;
  return start < 0 ? "" : `${text.slice(start, end)}\n`;
}

const isTextual = (code: number): boolean => (code >= 0o040 && code < 0o177) || [9, 10, 12, 13].includes(code);
const isTapeControl = (code: number): boolean => code === 0o177 || code === 0o003 || (code >= 0o021 && code <= 0o024);

/** The text of a source tape or of a text file. */
export const sourceTextOf = (bytes: Uint8Array): string =>
  isTextFile(bytes) ? decodeTextFile(bytes) : decodeSourceText(bytes);

export function decodeSourceTape(frames: Uint8Array): SourceTape | undefined {
  const textFile = isTextFile(frames);
  if (!textFile && !looksLikeText(frames)) return undefined;
  const text = sourceTextOf(frames);
  if (text === "") return undefined;
  const lines = text.replace(/\n$/, "").split("\n").length;
  const blocks = [{ start: skipBlanks(frames, 0), end: endOfHoles(frames), label: "text" }];
  return { kind: "source", textFile, lines, blocks };
}

function looksLikeText(frames: Uint8Array): boolean {
  let punched = 0;
  let strangers = 0;
  for (const frame of frames) {
    const code = frame & ~CHANNEL_8;
    if (code === 0) continue;
    punched++;
    if (!isTextual(code) && !isTapeControl(code)) strangers++;
  }
  return strangers <= punched / 50;
}
