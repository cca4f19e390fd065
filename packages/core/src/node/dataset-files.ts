// A data set's files come from GRAPHSURE_DATA, else from the cache, else from their public address.
import { join } from "node:path";
import { SOURCES } from "../datasets/sources.ts";
import type { DatasetInfo } from "../datasets/types.ts";
import { InputError, quote, type Warn } from "../errors.ts";
import { withoutGzip } from "../read/compression.ts";
import { listZip } from "../read/npz/zip.ts";
import type { NamedBytes } from "../read/options.ts";
import { makeFolderFor, writeAtomically } from "./atomic-write.ts";
import { cacheFolder } from "./cache.ts";
import { download, isIntact } from "./download.ts";
import { readNamedBytes, statIfPresent } from "./files.ts";
import { zlibCodec } from "./zlib-codec.ts";

const PUBLIC_ADDRESS = "https://raw.githubusercontent.com";

async function fromDataFolder(file: string): Promise<NamedBytes | undefined> {
  const root = process.env.GRAPHSURE_DATA;
  if (!root) return undefined;
  if (!(await statIfPresent(root))?.isDirectory()) {
    throw new InputError(`GRAPHSURE_DATA is ${quote(root)}, which is no folder. Correct it, or unset it to download.`);
  }
  const plain = join(root, file.replace(/\.gz$/, ""));
  for (const path of [plain, `${plain}.gz`]) if (await statIfPresent(path)) return readNamedBytes(path);
  return undefined;
}

function baseAddress(dataset: string, remedy: string): string {
  const base = process.env.GRAPHSURE_MIRROR || PUBLIC_ADDRESS;
  if (base === "none")
    throw new InputError(`The data set ${quote(dataset)} is not here, and GRAPHSURE_MIRROR is "none". ${remedy}`);
  if (/^https?:\/\/[^@]+$/.test(base)) return base.replace(/\/+$/, "");
  throw new InputError(
    'GRAPHSURE_MIRROR must be an http or https address without a password, or "none". Correct or unset it.',
  );
}

/** Gives the function that opens each file of one data set. A restrictive licence is told before the first download. */
export function datasetOpener(
  { name, licence, credit, restricted }: DatasetInfo,
  warn: Warn,
): (file: string) => Promise<NamedBytes> {
  let untold = restricted;
  const fromCache = async (file: string): Promise<NamedBytes> => {
    const source = SOURCES[file];
    const path = join(cacheFolder(), "data", file);
    const kept = (await statIfPresent(path)) && (await readNamedBytes(path));
    if (kept && isIntact(kept.bytes, source)) return kept;
    const byHand = `the environment variable GRAPHSURE_DATA to a folder that holds ${file}.`;
    const url = `${baseAddress(name, `Set ${byHand}`)}/${source.address}`;
    if (untold) warn(`Check the terms of ${name} before you use or share it. Licence: ${licence}. Credit: ${credit}.`);
    untold = false;
    await makeFolderFor(path);
    const bytes = await download(url, source, `Try again, name a mirror in GRAPHSURE_MIRROR, or set ${byHand}`);
    if (!source.sha256) {
      // Files without a checksum are archives. An error page in place of one must not stay in the cache.
      listZip({ name: url, bytes });
      warn(`No checksum is known for ${name}, so its download is not verified.`);
    }
    await writeAtomically(path, bytes);
    return { name: path, bytes };
  };
  return async (file) => withoutGzip((await fromDataFolder(file)) ?? (await fromCache(file)), zlibCodec);
}
