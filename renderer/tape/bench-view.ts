import { graphicOf, withArrows } from "../../core/peripherals/asr33/codes.ts";
import type { Block } from "../../core/workstation/protocol.ts";
import type { Surface } from "../canvas.ts";
import { drawTape, octal, PITCH } from "./holes.ts";
import type { MountedTape } from "./mounted.ts";

const CONTROL_NAMES: Readonly<Record<number, string>> = {
  3: "EOM",
  5: "WRU",
  7: "BELL",
  10: "LF",
  13: "CR",
  17: "X-ON",
  18: "TAPE",
  19: "X-OFF",
  32: "space",
  127: "RUB OUT",
};

export const meaningOf = (frame: number): string => CONTROL_NAMES[frame & 0o177] ?? withArrows(graphicOf(frame) ?? "");

export const blockAt = (blocks: readonly Block[], index: number): Block | undefined =>
  blocks.find(({ start, end }) => start <= index && index < end);

/** Where things lie across the bench, as shares of its width. The tape runs down it, with channel 1 on the right. */
const NUMBERS_END = 0.2;
const TAPE_START = 0.23;
const TAPE_WIDTH = 0.44;
const BLOCK_BAR = 0.685;
const CODES_START = 0.72;

export const rowHeight = (width: number): number => width * TAPE_WIDTH * PITCH;

/** How far across the tape `x` is, in inches from its guiding edge. */
export const inchesAcross = (x: number, width: number): number => 1 - (x / width - TAPE_START) / TAPE_WIDTH;

export interface BenchScene {
  readonly tape: MountedTape;
  /** The frame in the top row, perhaps partly out of sight. */
  readonly top: number;
  readonly selection: { readonly start: number; readonly end: number };
  /** The frame that the reader will read next. */
  readonly head: number;
}

/** The tape enlarged, a frame to a row, with its number, its code and its block beside it. */
export function drawBench({ pen, width, height }: Surface, { tape, top, selection, head }: BenchScene): void {
  const row = rowHeight(width);
  const yOf = (index: number): number => (index - top) * row;
  const first = Math.max(0, Math.floor(top));
  const end = Math.min(tape.frames.length, Math.ceil(top + height / row));

  pen.fillStyle = "#4f7ba8";
  pen.fillRect(0, yOf(selection.start), width, (selection.end - selection.start) * row);
  pen.save();
  pen.transform(0, row / PITCH, -row / PITCH, 0, width * (TAPE_START + TAPE_WIDTH), yOf(first));
  drawTape(pen, { frameAt: (index) => tape.frames[index], first, end, colour: "#ecd9a0" });
  pen.restore();

  pen.font = `${row * 0.86}px "Sometype Mono"`;
  pen.textBaseline = "middle";
  for (let index = first; index < end; index++) {
    const frame = tape.frames[index];
    const isSelected = index >= selection.start && index < selection.end;
    const y = yOf(index + 0.55);
    pen.fillStyle = isSelected ? "#ffffff" : "#9fadb7";
    pen.textAlign = "right";
    if (index % 10 === 0 || index === selection.start) pen.fillText(String(index), width * NUMBERS_END, y);
    pen.fillStyle = isSelected || frame !== 0 ? "#eef0ee" : "#7d8b95";
    pen.textAlign = "left";
    pen.fillText(`${octal(frame)} ${meaningOf(frame)}`, width * CODES_START, y);
  }

  for (const [number, block] of tape.blocks.entries()) {
    if (block.end <= first || block.start >= end) continue;
    const [from, to] = [Math.max(block.start, first), Math.min(block.end, end)];
    pen.fillStyle = number % 2 === 0 ? "#74c995" : "#f0a06e";
    pen.fillRect(width * BLOCK_BAR, yOf(from) + 1, 3, (to - from) * row - 2);
  }
  pen.fillStyle = "#ff6a4d";
  pen.fillRect(width * (TAPE_START - 0.02), yOf(head) - 1, width * (TAPE_WIDTH + 0.03), 2);
}
