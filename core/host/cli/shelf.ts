import { ShelfCards } from "../shelf/cards.ts";
import { fetchTape, historicEntry, sourceOf } from "../shelf/fetch.ts";
import { Shelf } from "../shelf/shelf.ts";
import { harmless, say } from "./output.ts";

export function listShelf(): void {
  for (const { name, title, about, origin, present } of new ShelfCards(new Shelf()).list()) {
    const line = `${name.padEnd(16)} ${origin === "user" ? about : title}${present ? "" : " (not fetched)"}`;
    process.stdout.write(`${harmless(line)}\n`);
  }
}

export async function fetchTapes(names: readonly string[]): Promise<void> {
  const shelf = new Shelf();
  const entries = names.map(historicEntry);
  say("These are Honeywell's programs, preserved by collectors. They come with no licence and are no part of Fanfold.");
  for (const entry of entries) {
    if (!shelf.has(entry.name)) {
      say(`Fetching ${entry.title} from ${sourceOf(entry).host}`);
      await fetchTape(entry, shelf, () => {});
    }
    process.stdout.write(`${harmless(shelf.pathOf(entry.name))}\n`);
  }
}
