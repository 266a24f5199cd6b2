import { describeKind, recognise } from "../media/recognise.ts";
import { encodeSourceTape } from "../media/source-tape.ts";
import { decodeTextFile, isTextFile } from "../media/text-file.ts";
import { keyFor } from "../peripherals/asr33/codes.ts";
import { BadInput } from "../sim/faults.ts";

/** Columns, from 1, where tabs stop. After the last they stop at every eighth. */
export const TAB_STOPS = { dap: [6, 12, 30], fortran: [7], plain: [] } as const satisfies Record<string, number[]>;
export type TabStyle = keyof typeof TAB_STOPS;

/** Turns today's text into the teletype's characters, keeping count of lines and columns from piece to piece. */
export class TextImporter {
  private line = 1;
  private column = 1;
  private width = 0;

  constructor(private readonly tabs: TabStyle = "plain") {}

  /** Lines end in LF, coming in and going out. */
  convert(text: string): string {
    const converted: string[] = [];
    for (const character of text) {
      const keys = character === "\t" ? " ".repeat(this.blanksToTabStop()) : keyFor(character);
      if (keys === undefined) throw new BadInput(`line ${this.line}, column ${this.column}: ${cannotSend(character)}`);
      converted.push(keys);
      this.column++;
      this.width += keys.length;
      if (character === "\n") [this.line, this.column, this.width] = [this.line + 1, 1, 0];
    }
    return converted.join("");
  }

  private blanksToTabStop(): number {
    const stop = TAB_STOPS[this.tabs].find((column) => column > this.width + 1);
    return stop === undefined ? 8 - (this.width % 8) : stop - 1 - this.width;
  }
}

export function cannotSend(character: string): string {
  if (character === "\ufffd") return "this is not text in UTF-8 or UTF-16; save the file in one of those";
  const point = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = /\p{C}/u.test(character) ? point : `"${character}" (${point})`;
  return `a teletype cannot send ${shown}; it has only letters, digits and !"#$%&'()*+,-./:;<=>?@[\\]^_`;
}

/** The keys that type pasted text: RETURN ends each line. */
export function keysFromText(text: string, importer = new TextImporter()): string {
  return importer.convert(text.replace(/\r\n?/g, "\n")).replaceAll("\n", "\r");
}

/** Tabs mean the card columns of the language that the text is written in. */
function guessTabStyle(text: string): TabStyle {
  if (/^\S{0,4}[\t ]+(LDA|STA|JMP|JST|HLT|DAC|ORG|REL|OCT|DEC|BSS|BCI)\*?(\s|$)/im.test(text)) return "dap";
  return /^[\t ]+END[\t ]*$/im.test(text) ? "fortran" : "plain";
}

/** A source tape of a text file. Unless `tabs` says where tabs stop, the text itself does. */
export function tapeFromTextFile(bytes: Uint8Array, tabs?: TabStyle): Uint8Array {
  const contents = recognise(bytes);
  const isPlainlyNotText = contents.kind === "other" ? contents.resembles : !isTextFile(bytes) && bytes[0] === 0;
  if (isPlainlyNotText) throw new BadInput(`this is ${describeKind(contents)}, not a text file`);
  const text = decodeTextFile(bytes);
  if (text.trim() === "") throw new BadInput("there is no text to punch");
  const converted = new TextImporter(tabs ?? guessTabStyle(text)).convert(text);
  return encodeSourceTape(converted.replace(/\n$/, "").split("\n"));
}
