import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError, quoteList } from "../errors.ts";
import type { ArrayGraph } from "../graph/types.ts";
import type { NamedBytes, ReadSettings } from "../read/options.ts";
import { readTuCollection } from "../read/tu/collection.ts";
import { readUnpacked } from "./files.ts";

/** Hidden files are left out, since macOS leaves one beside each file of an archive. */
const TU_FILE = /^([^.].*)_(A|graph_indicator)\.txt(\.gz)?$/i;

export interface TuFolder {
  readonly path: string;
  readonly files: readonly string[];
}

/** The folder, or its folder "raw" as PyTorch Geometric lays it out, if it holds TU files. */
export async function findTuFolder(source: string): Promise<TuFolder | undefined> {
  for (const path of [source, join(source, "raw")]) {
    const files = await readdir(path).catch(() => []);
    if (files.some((file) => TU_FILE.test(file))) return { path, files: files.sort() };
  }
  return undefined;
}

export function readTuFolder({ path, files }: TuFolder, settings: ReadSettings): Promise<ArrayGraph[]> {
  const names = [...new Set(files.flatMap((file) => TU_FILE.exec(file)?.[1].toLowerCase() ?? []))];
  if (names.length > 1)
    throw new InputError(`${path} holds the TU sets ${quoteList(names)}. Give each its own folder.`);
  const open = async (ending: string): Promise<NamedBytes | undefined> => {
    const file = files.find((file) => file.toLowerCase().replace(/\.gz$/, "") === names[0] + ending.toLowerCase());
    return file === undefined ? undefined : readUnpacked(join(path, file));
  };
  return readTuCollection(path, open, settings);
}
