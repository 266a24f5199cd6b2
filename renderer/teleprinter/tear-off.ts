import { COLUMNS, strikesOf, textOf } from "../../core/peripherals/asr33/strikes.ts";
import { counted } from "../controls.ts";
import { core } from "../core.ts";
import { download } from "../files.ts";
import { notify, state } from "../state.ts";
import { dipPen, LINE_PITCH, MARGIN_COLUMNS, PAPER_COLOUR, strikeLine } from "./ink.ts";

/** About as tall a picture as a browser can make. */
const MOST_PNG_LINES = 700;
const MOST_PDF_LINES = 30_000;

interface Format {
  readonly mostLines: number;
  make(lines: readonly string[], firstNumber: number): BlobPart | Promise<BlobPart>;
}

const FORMATS = {
  txt: { mostLines: Number.POSITIVE_INFINITY, make: (lines) => `${lines.map(textOf).join("\n")}\n` },
  png: { mostLines: MOST_PNG_LINES, make: pictureOf },
  pdf: { mostLines: MOST_PDF_LINES, make: documentOf },
} satisfies Record<string, Format>;

/** Saves the paper as a file, and tears it off above the type head. Paper too long for the format stays on. */
export async function tearOff(extension: keyof typeof FORMATS): Promise<void> {
  const { lines, firstLine, currentLine } = state.roll;
  const { mostLines, make }: Format = FORMATS[extension];
  if (state.roll.isBlank) return void notify("There is nothing on the paper yet.");
  const kept = lines.slice(-mostLines);
  download(`paper.${extension}`, await make(kept, currentLine + 1 - kept.length));
  if (currentLine - firstLine < mostLines) await core.ask({ type: "tear-paper", end: currentLine });
  else
    notify(`That format holds ${counted(mostLines, "line")}. The last were saved, and the paper was left on the roll.`);
}

function pictureOf(lines: readonly string[], firstNumber: number): Promise<Blob> {
  const cell = { width: 12, height: 12 * LINE_PITCH * 1.08 };
  const canvas = document.createElement("canvas");
  canvas.width = (COLUMNS + 2 * MARGIN_COLUMNS) * cell.width;
  canvas.height = (lines.length + 4) * cell.height;
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.fillStyle = PAPER_COLOUR;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  dipPen(pen, cell);
  for (const [row, line] of lines.entries()) {
    strikeLine(pen, cell, line, firstNumber + row, MARGIN_COLUMNS * cell.width, (row + 2) * cell.height);
  }
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? new Blob())));
}

// In points: 8.5 by 11 inches, ten characters and six lines to the inch. Courier at 12 points is just that wide.
const PAGE = { width: 612, height: 792, left: 46.8, top: 48, lines: 60, column: 7.2, line: 12, type: 12 };

/** Real text, which can be searched and copied, with every overstrike in its place. */
async function documentOf(lines: readonly string[]): Promise<BlobPart> {
  const { PDFDocument, StandardFonts } = await import("pdf-lib");
  const pdf = await PDFDocument.create();
  const [courier, symbol] = [pdf.embedStandardFont(StandardFonts.Courier), pdf.embedStandardFont(StandardFonts.Symbol)];
  for (let start = 0; start < lines.length; start += PAGE.lines) {
    const page = pdf.addPage([PAGE.width, PAGE.height]);
    page.setFont(courier);
    for (const [row, line] of lines.slice(start, start + PAGE.lines).entries()) {
      const y = PAGE.height - PAGE.top - row * PAGE.line;
      for (const { column, text } of runsOf(line)) {
        const arrow = { "^": "↑", _: "←" }[text];
        const place = { x: PAGE.left + column * PAGE.column, y };
        if (arrow)
          page.drawText(arrow, {
            ...place,
            font: symbol,
            size: text === "^" ? 10 : 7.5,
            y: y + (text === "^" ? 0 : 1.5),
          });
        else page.drawText(text, { ...place, size: PAGE.type });
      }
    }
  }
  return (await pdf.save()) as Uint8Array<ArrayBuffer>;
}

/** Joins strikes that follow one another across the line. An arrow stands alone, since it needs another font. */
function runsOf(line: string): { column: number; text: string }[] {
  const runs: { column: number; text: string }[] = [];
  for (const { column, character } of strikesOf(line)) {
    const run = runs.at(-1);
    const joins = run && column >= run.column + run.text.length && !/[\^_]/.test(run.text + character);
    if (joins) run.text = run.text.padEnd(column - run.column) + character;
    else runs.push({ column, text: character });
  }
  return runs;
}
