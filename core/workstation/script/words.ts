import { BadInput } from "../../sim/faults.ts";

/** One word of a command: `basic.ptp`, `"two words"`, or a setting such as `within=2s`. */
export interface Word {
  readonly text: string;
  readonly quoted: boolean;
  /** What stood before `=`, in lower case. */
  readonly setting?: string;
}

const BARE_WORD = /^[^\s#"]+/;
const SETTING = /^([a-z][a-z-]*)=/i;

/** Splits a line into words, up to any comment. */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  let rest = line.trimStart();
  while (rest !== "" && !rest.startsWith("#")) {
    const setting = SETTING.exec(rest)?.[1].toLowerCase();
    if (setting) rest = rest.slice(setting.length + 1);
    const column = line.length - rest.length + 1;
    const quoted = rest.startsWith('"');
    const written = quoted ? quotedPart(rest, column) : (BARE_WORD.exec(rest)?.[0] ?? "");
    words.push({ text: quoted ? unquote(written, column) : written, quoted, setting });
    rest = rest.slice(written.length).trimStart();
  }
  return words;
}

function quotedPart(text: string, column: number): string {
  for (let at = 1; at < text.length; at += text[at] === "\\" ? 2 : 1) {
    if (text[at] === '"') return text.slice(0, at + 1);
  }
  throw new BadInput(`the string that begins in column ${column} has no closing quote`);
}

function unquote(written: string, column: number): string {
  try {
    return JSON.parse(written.replaceAll("\t", "\\t"));
  } catch {
    throw new BadInput(`the string in column ${column} has an escape that JSON lacks; write a backslash as \\\\`);
  }
}

/** Writes `text` so that it is read back as one word. */
export const asWord = (text: string): string => (/^[\w./@+-]+$/.test(text) ? text : JSON.stringify(text));
