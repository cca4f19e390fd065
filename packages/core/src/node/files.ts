import { createReadStream, type Stats } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { concatenate, tooLarge, withoutGzip } from "../read/compression.ts";
import type { NamedBytes } from "../read/options.ts";
import { zlibCodec } from "./zlib-codec.ts";

export function unreadable(path: string, cause: unknown): InputError {
  const { code } = cause as NodeJS.ErrnoException;
  const reason = code === "EACCES" || code === "EPERM" ? "permission is denied" : `the system reports ${code}`;
  return new InputError(`${path} cannot be read: ${reason}. Check the path and who may read it.`, { cause });
}

/** Undefined where nothing has that path. */
export function statIfPresent(path: string): Promise<Stats | undefined> {
  return stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT" || error.code === "ENOTDIR") return undefined;
    throw unreadable(path, error);
  });
}

/** The candidate that `name` is probably a slip for. */
export async function nearestName(name: string, candidates: readonly string[]): Promise<string | undefined> {
  const { distance } = await import("fastest-levenshtein");
  const typed = name.toLowerCase();
  const allowed = Math.max(2, typed.length / 3);
  let best: { candidate: string; slips: number } | undefined;
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase();
    const abbreviated = typed.length >= 4 && lower.includes(typed);
    const slips = Math.min(distance(typed, lower), abbreviated ? allowed : Number.POSITIVE_INFINITY);
    if (slips <= allowed && (!best || slips < best.slips)) best = { candidate, slips };
  }
  return best?.candidate;
}

/** The file beside `path`, or one of the other names, that `path` is probably a slip for. */
export async function nearestPath(path: string, otherNames: readonly string[] = []): Promise<string | undefined> {
  const siblings = await readdir(dirname(path)).catch(() => []);
  const nearest = await nearestName(basename(path), [...otherNames, ...siblings]);
  return nearest === undefined || otherNames.includes(nearest) ? nearest : join(dirname(path), nearest);
}

/** A pipe states no size, so the limit is kept while reading. */
async function readPipe(path: string): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const part of createReadStream(path)) {
    length += part.length;
    if (length > LIMITS.fileBytes) throw tooLarge(path, "as a stream");
    parts.push(part);
  }
  return concatenate(parts);
}

export async function readNamedBytes(path: string): Promise<NamedBytes> {
  const stats = await statIfPresent(path);
  if (!stats) {
    const nearest = await nearestPath(path);
    throw new InputError(`There is no file ${path}. ${nearest ? `Did you mean ${nearest}?` : "Check the path."}`);
  }
  if (stats.isDirectory()) throw new InputError(`${path} is a folder. Name a file in it.`);
  if (stats.size > LIMITS.fileBytes) throw tooLarge(path, "on disk");
  const content = await (stats.isFile() ? readFile(path) : readPipe(path)).catch((error: unknown) => {
    throw error instanceof InputError ? error : unreadable(path, error);
  });
  // A Buffer's slice does not copy, so readers get a plain array.
  return { name: path, bytes: new Uint8Array(content.buffer, content.byteOffset, content.length) };
}

export async function readUnpacked(path: string): Promise<NamedBytes> {
  return withoutGzip(await readNamedBytes(path), zlibCodec);
}
