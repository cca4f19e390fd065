import { join } from "node:path";
import { InputError, quote } from "../errors.ts";
import { nearestPath, statIfPresent } from "./files.ts";

const NAMES_BY_GROUP = {
  heterophilic: [
    "actor",
    "chameleon_filtered",
    "cornell",
    "minesweeper",
    "squirrel_filtered",
    "texas",
    "tolokers",
    "wisconsin",
  ],
  citation: [
    "amazon_electronics_computers",
    "amazon_electronics_photo",
    "citeseer",
    "citeseer_3312",
    "cora",
    "cora_ml",
    "dblp",
    "ms_academic_cs",
    "ms_academic_phy",
    "pubmed_nofeatures",
  ],
};

/** Each known data set's file, relative to GRAPHSURE_DATA. */
const FILE_OF_DATASET = new Map(
  Object.entries(NAMES_BY_GROUP).flatMap(([group, names]) =>
    names.map((name) => [name, join(group, name, `${name}.npz`)] as const),
  ),
);

/** The path to read for a path or the name of a known data set. An existing file wins over a name. */
export async function resolveSource(source: string): Promise<string> {
  const stats = await statIfPresent(source);
  if (stats && !stats.isDirectory()) return source;
  const file = FILE_OF_DATASET.get(source.toLowerCase().replaceAll("-", "_"));
  if (file) return datasetPath(source, file);
  if (stats || /[./\\]/.test(source)) return source;
  const names = [...FILE_OF_DATASET.keys()];
  const nearest = await nearestPath(source, names);
  const remedy = nearest ? `Did you mean ${quote(nearest)}?` : `The known data sets are ${names.join(", ")}.`;
  throw new InputError(`There is no file or known data set ${quote(source)}. ${remedy}`);
}

async function datasetPath(name: string, file: string): Promise<string> {
  const root = process.env.GRAPHSURE_DATA;
  const remedy = `Set the environment variable GRAPHSURE_DATA to the folder that holds ${file}, or give the file's path.`;
  if (!root) throw new InputError(`The data set ${quote(name)} is not part of the package. ${remedy}`);
  const path = join(root, file);
  if (!(await statIfPresent(path))) throw new InputError(`The data set ${quote(name)} is not at ${path}. ${remedy}`);
  return path;
}
