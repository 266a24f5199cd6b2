import { assemble } from "./assembler.ts";

// Encoders for the tape formats, written from their description and apart from the decoders that they test.

export const blanks = (count) => new Array(count).fill(0);
export const bytesOf = (text) => Uint8Array.from(Buffer.from(text, "latin1"));
export const JPEG = bytesOf(`\xff\xd8\xff\xe0\0\x10JFIF\0${"\x91\x07\xe3".repeat(99)}`);

const STAND_INS = new Map([0o005, 0o012, 0o021, 0o023].map((code, index) => [code, 0o174 + index]));
/** Marks a word as minus the length of a run of zeros. It lands in channel 8 of the first frame. */
const RUN = 0o400000;

const frameOf = (bits) => ((bits & 0o40) << 2) | (STAND_INS.get(bits & 0o37) ?? bits & 0o37);
const threeFrames = (word) => [word >> 12, word >> 6, word].map(frameOf);
const twoFrames = (word) => [word >> 8, word & 0o377];
const codedBlock = (words) => [0o201, ...words.flatMap(threeFrames), 0o223, 0o377, ...blanks(6)];

export function objectTape(blocks) {
  const coded = blocks.flatMap((words) => codedBlock([...words, words.reduce((sum, word) => sum ^ word)]));
  return Uint8Array.from([...blanks(20), ...coded, 0o203, 0o223, 0o377, ...blanks(20)]);
}

function palBlock({ address, words }, number) {
  const items = [address - 1];
  for (const word of words) {
    if (word !== 0) items.push(word);
    else if (items.at(-1) & RUN) items[items.length - 1]--;
    else items.push(RUN | 0o177777);
  }
  const rotated = (word) => ((word & 0o177777) >> 1) | ((word & 1) << 15);
  const checksum = items.reduce((sum, item) => rotated(sum ^ item), number) ^ (words.length + 1);
  return codedBlock([...items, checksum]);
}

/** Our own loader for PAL's blocks. It has only the words by which the format is known, and skips the checksums. */
const palLoader = (address) => `
         ORG 20
         JMP 10; LDA AGAIN; STA 21; LDA 57; SZE; STA 54
         EXA; LDA 54; STA 0; JMP 10
  AGAIN: JMP* 54
         ${"NOP;".repeat(17)} DAC FIRST; NOP

         ORG ${address.toString(8)}
  FIRST: JST FRAME; ERA XOFF; SZE; JMP FIRST
  GAP:   JST FRAME; ERA XOFF; SNZ; OCT 12; ERA OPEN; SZE; JMP GAP
         JST WORD; STA PLACE; JST WORD
  LOOP:  STA HELD; LDA FLAG; STA RUN; JST WORD; STA NEXT
         LDA RUN; ANA K40; SZE; JMP ZEROS
         LDA HELD; IRS PLACE; STA* PLACE; JMP MORE
  ZEROS: CRA; IRS PLACE; STA* PLACE; IRS HELD; JMP ZEROS
  MORE:  LDA NEXT; JMP LOOP
  WORD:  OCT 1; JST FRAME; ERA XOFF; SNZ; JMP GAP; ERA XOFF
         JST BITS; STA FLAG; LGL 6; STA PART
         JST FRAME; JST BITS; ERA PART; LGL 6; STA PART
         JST FRAME; JST BITS; ERA PART; JMP* WORD
  BITS:  OCT 1; STA CODE; ANA K177; SUB K174; SMI; JMP STAND; ADD K174; JMP HIGH
  STAND: ADD TABLE; STA LOW; LDA* LOW
  HIGH:  STA LOW; LDA CODE; LGR 2; ANA K40; ERA LOW; JMP* BITS
  FRAME: OCT 1; INA 1001; JMP *-1; JMP* FRAME
  TABLE: DAC *+1; OCT 5,12,21,23
  XOFF: OCT 223; OPEN: OCT 22; K40: OCT 40; K174: OCT 174; K177: OCT 177
  PLACE: OCT 1; HELD: OCT 1; NEXT: OCT 1; FLAG: OCT 1; RUN: OCT 1; PART: OCT 1; CODE: OCT 1; LOW: OCT 1`;

/** A self-loading tape in PAL's format, with a block for each segment. */
export function palTape(segments, loaderAddress = 0o7600) {
  const stages = assemble(palLoader(loaderAddress)).segments.flatMap(({ words }) => [...words, 0].flatMap(twoFrames));
  const loader = [0o020, ...stages, ...blanks(309 - stages.length), 0o223, 0o377];
  return Uint8Array.from([...blanks(20), ...loader, ...segments.flatMap(palBlock), 0o223, 0o377, ...blanks(20)]);
}

export const tapeOf = (source, loaderAddress = undefined) => palTape(assemble(source).segments, loaderAddress);

/** A tape that the key-in loader reads by itself, and enters at 21. The program may have no zero word. */
export function keyInTape(source) {
  const [{ words }] = assemble(`JMP 10; ${source}`, 0o20).segments;
  return Uint8Array.from([...blanks(20), 0o020, ...words.flatMap(twoFrames), ...blanks(20)]);
}

/** Only running it shows that anything is missing: its loader reads on for ever. */
export const CUT_SHORT_FOR_ITS_LOADER = Uint8Array.from([...keyInTape("INA 1001; JMP *-1; JMP *-2"), 1, 2, 3]);
