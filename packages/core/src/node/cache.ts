import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { type PackedMolecules, type ParseSmiles, parseSmiles } from "../read/molecules/smiles.ts";
import { makeFolderFor, writeAtomically } from "./atomic-write.ts";

/** SMILES of fewer characters in all take a few seconds at most to parse. */
const LEAST_CACHED_CHARACTERS = 500_000;
/** Changes whenever `parseSmiles` gives something else for the same text. */
const PACKING_VERSION = 1;

export function cacheFolder(): string {
  const { GRAPHSURE_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (GRAPHSURE_CACHE) return GRAPHSURE_CACHE;
  if (process.platform === "win32")
    return join(LOCALAPPDATA || join(homedir(), "AppData", "Local"), "graphsure", "Cache");
  if (process.platform === "darwin") return join(homedir(), "Library", "Caches", "graphsure");
  return join(XDG_CACHE_HOME || join(homedir(), ".cache"), "graphsure");
}

export function sha256(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Undefined where the file is absent or fails gzip's checksum. */
async function readPacked(path: string): Promise<PackedMolecules | undefined> {
  try {
    return new Int16Array(new Uint8Array(gunzipSync(await readFile(path))).buffer);
  } catch {
    return undefined;
  }
}

/** Keeps the molecules of a large table under a hash of their SMILES. */
export const parseSmilesOnce: ParseSmiles = async (texts, places) => {
  if (texts.reduce((sum, text) => sum + text.length, 0) < LEAST_CACHED_CHARACTERS) return parseSmiles(texts, places);
  const { version } = await import("openchemlib");
  const path = join(cacheFolder(), "parsed", `${sha256(JSON.stringify([PACKING_VERSION, version, texts]))}.gz`);
  const kept = await readPacked(path);
  if (kept?.length) return kept;
  const packed = await parseSmiles(texts, places);
  // A cache that cannot be written only costs time.
  await makeFolderFor(path)
    .then(() => writeAtomically(path, gzipSync(packed, { level: 1 })))
    .catch(() => {});
  return packed;
};
