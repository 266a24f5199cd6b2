import { CATALOGUE, type CatalogueEntry, checksumOf } from "../../media/catalogue.ts";
import { BadInput, oneOf, WorkFailed } from "../../sim/faults.ts";
import { historicFile, type Shelf } from "./shelf.ts";

const PATIENCE_MS = 30_000;

/** A tape's public home, or the mirror that FANFOLD_TAPE_MIRROR names. */
export function sourceOf(entry: CatalogueEntry): URL {
  const mirror = process.env.FANFOLD_TAPE_MIRROR;
  if (!mirror) return new URL(entry.url);
  const url = `${mirror.replace(/\/$/, "")}/${historicFile(entry.name)}`;
  if (!URL.canParse(url)) throw new BadInput(`FANFOLD_TAPE_MIRROR is "${mirror}", which is not a web address`);
  return new URL(url);
}

export function historicEntry(name: string): CatalogueEntry {
  const entry = CATALOGUE.find((candidate) => candidate.name === name);
  if (entry) return entry;
  throw new BadInput(`the catalogue has no tape "${name}"; choose ${oneOf(CATALOGUE.map((known) => known.name))}`);
}

/** Fetches a historic tape, and shelves it only if it is the very image that the catalogue knows. */
export async function fetchTape(
  entry: CatalogueEntry,
  shelf: Shelf,
  progress: (fraction: number) => void,
): Promise<void> {
  const url = sourceOf(entry);
  const failure = (cause: string): WorkFailed =>
    new WorkFailed(`${cause}. If you have a copy of the tape, open that file instead`).at(entry.name);
  const pieces: Uint8Array[] = [];
  let length = 0;
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!response.ok || !response.body) throw failure(`${url.host} answered ${response.status}, and sent no tape`);
    for await (const piece of response.body) {
      pieces.push(piece);
      length += piece.length;
      if (length > entry.frames) break;
      progress(length / entry.frames);
    }
  } catch (error) {
    throw error instanceof WorkFailed ? error : failure(`${url.host} cannot be reached; this computer may be offline`);
  }
  const frames = Buffer.concat(pieces);
  if (checksumOf(frames) !== entry.sha256)
    throw failure(`what ${url.host} sent has the wrong checksum, and was not kept`);
  shelf.add(entry.name, frames);
}
