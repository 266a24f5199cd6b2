// The Model 33's code is ASCII-1963: capitals only, with arrows where later tables have ^ and _.

export const WRU = 0o005;
export const BELL = 0o007;
export const LINE_FEED = 0o012;
export const RETURN = 0o015;
export const X_ON = 0o021;
export const TAPE_ON = 0o022;
export const X_OFF = 0o023;
export const TAPE_OFF = 0o024;
export const RUB_OUT = 0o177;

export const EIGHTH_BITS = ["mark", "space", "even"] as const;
export type EighthBit = (typeof EIGHTH_BITS)[number];

export function withEighthBit(code: number, rule: EighthBit): number {
  if (rule !== "even") return rule === "mark" ? code | 0o200 : code;
  let parity = 0;
  for (let bits = code; bits !== 0; bits >>= 1) parity ^= bits & 1;
  return code | (parity << 7);
}

/** The character that a code prints, if any. The type cylinder ignores bit 8 and folds small letters. */
export function graphicOf(code: number): string | undefined {
  const sevenBits = code & 0o177;
  if (sevenBits < 0o040 || sevenBits > 0o173) return undefined;
  return String.fromCharCode(sevenBits > 0o137 ? sevenBits - 0o040 : sevenBits);
}

/** Printed text as it looks on the paper. */
export const withArrows = (text: string): string => text.replaceAll("^", "↑").replaceAll("_", "←");

/** The key that sends a character of today's text, if the keyboard has one. */
export function keyFor(character: string): string | undefined {
  if (character === "↑") return "^";
  if (character === "←") return "_";
  if (character >= "a" && character <= "z") return character.toUpperCase();
  return character <= "_" || character === "\x7f" ? character : undefined;
}

/** Where a modern keyboard's editing keys go. The left arrow erases a character in Honeywell's programs. */
const EDITING_KEYS: Readonly<Record<string, string>> = { "\x7f": "_", "\b": "_", "\x1b[3~": "\x7f" };

// biome-ignore lint/suspicious/noControlCharactersInRegex: it splits escape sequences from characters
const TERMINAL_KEY = /\x1b\[[0-?]*[ -/]*[@-~]|\x1bO.|./gsu;

/** Turns what a video terminal sends into keys. Cursor and function keys are dropped; other strangers are listed. */
export function keysFromTerminal(data: string): { keys: string; refused: string[] } {
  const refused: string[] = [];
  let keys = "";
  // Several characters at once were pasted, and there any line end means RETURN and a tab means a blank.
  const typed = data.length > 1 ? data.replace(/\r?\n/g, "\r").replaceAll("\t", " ") : data;
  for (const [sent] of typed.matchAll(TERMINAL_KEY)) {
    const isSequence = sent.length > 1 && sent.startsWith("\x1b");
    const key = EDITING_KEYS[sent] ?? (isSequence ? "" : keyFor(sent));
    if (key === undefined) refused.push(sent);
    else keys += key;
  }
  return { keys, refused };
}
