import { strikesOf } from "../../core/peripherals/asr33/strikes.ts";

export const TYPEFACE = '"Sometype Mono"';
/** The typeface's advance, in ems. */
export const CHARACTER_WIDTH = 0.58;
/** Six lines to the inch, and ten characters. */
export const LINE_PITCH = 10 / 6;
export const MARGIN_COLUMNS = 4;
export const PAPER_COLOUR = "#fbf5e1";

/** The size of a character's place, in pixels. */
export interface Cell {
  readonly width: number;
  readonly height: number;
}

/** From 0 up to 1, and always the same for the same numbers. */
function unevenness(...numbers: number[]): number {
  const mixed = numbers.reduce((hash, number) => Math.imul(hash ^ (hash >>> 15) ^ number, 0x9e3779b1), 0x2545f491);
  return (mixed >>> 8) / 2 ** 24;
}

/** Readies a pen for `strikeLine`. */
export function dipPen(pen: CanvasRenderingContext2D, cell: Cell): void {
  pen.font = `500 ${cell.width / CHARACTER_WIDTH}px ${TYPEFACE}`;
  pen.textAlign = "center";
  pen.fillStyle = "#17151c";
  pen.strokeStyle = "#17151c";
  pen.lineWidth = cell.width / 7;
  pen.lineCap = "round";
  pen.lineJoin = "round";
}

/** Makes every strike of a line, with its first column's top left corner at x, y. Ink adds up where strikes meet. */
export function strikeLine(
  pen: CanvasRenderingContext2D,
  cell: Cell,
  line: string,
  number: number,
  x: number,
  y: number,
): void {
  for (const [order, { column, character }] of strikesOf(line).entries()) {
    const code = character.charCodeAt(0);
    // Each letter of the type cylinder sits a little high or low, and the ribbon is never quite even.
    const across = x + (column + 0.5 + (unevenness(number, order, 1) - 0.5) * 0.07) * cell.width;
    const down = Math.round(y + cell.height * 0.74) + cell.height * (unevenness(code) - 0.5) * 0.045;
    pen.globalAlpha = 0.7 + 0.27 * unevenness(number, order);
    if (character === "^" || character === "_") strikeArrow(pen, cell.width, character === "^", across, down);
    else pen.fillText(character, across, down);
  }
}

/** The type cylinder has an up and a left arrow where later codes have ^ and _. */
function strikeArrow(pen: CanvasRenderingContext2D, size: number, isUp: boolean, x: number, baseline: number): void {
  const [length, barb] = [size * (isUp ? 0.52 : 0.42), size * 0.3];
  pen.save();
  pen.translate(x, baseline - size * 0.56);
  if (!isUp) pen.rotate(-Math.PI / 2);
  pen.beginPath();
  pen.moveTo(0, length);
  pen.lineTo(0, -length);
  pen.moveTo(-barb, barb - length);
  pen.lineTo(0, -length);
  pen.lineTo(barb, barb - length);
  pen.stroke();
  pen.restore();
}
