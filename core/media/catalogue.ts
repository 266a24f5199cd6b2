import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import catalogue from "../../assets/catalogue.json" with { type: "json" };

/** What is known of a historic tape. Addresses and words are in the machine's radix. */
export interface CatalogueEntry {
  readonly name: string;
  readonly title: string;
  /** Of the image as it is published. */
  readonly sha256: string;
  /** Of its frames that are not blank, so that another reading of the same tape is known too. */
  readonly fingerprint: string;
  readonly url: string;
  /** The size of that image. */
  readonly frames: number;
  readonly machine: string;
  readonly needs: readonly string[];
  readonly start: string;
  /** What the operator sets before starting it. */
  readonly registers?: Readonly<Partial<Record<string, string>>>;
  readonly instructions: string;
  /** What it wants when it waits in a loop. */
  readonly loop?: string;
  /** What a halt means, by the program counter. */
  readonly halts?: Readonly<Partial<Record<string, string>>>;
}

export const CATALOGUE: readonly CatalogueEntry[] = catalogue.tapes;

export const checksumOf = (bytes: Uint8Array): string => bytesToHex(sha256(bytes));

export function lookUp(frames: Uint8Array): CatalogueEntry | undefined {
  const fingerprint = checksumOf(frames.filter((frame) => frame !== 0));
  return CATALOGUE.find((entry) => entry.fingerprint === fingerprint);
}
