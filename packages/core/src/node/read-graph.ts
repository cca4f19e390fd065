import { findDataset } from "../datasets/catalogue.ts";
import { InputError, quote } from "../errors.ts";
import type { AnyGraph, ArrayGraph } from "../graph/types.ts";
import { optionName } from "../options.ts";
import { type FormOptions, type GraphsInForm, inForm } from "../read/form.ts";
import { readNumberedHypergraph } from "../read/hyperedges/numbered.ts";
import type { GraphForm, ReadSettings } from "../read/options.ts";
import {
  type Companions,
  checkedSettings,
  type FileReading,
  isNamedFile,
  type NamedFile,
  readFiles,
  type SourceOptions,
} from "../read/sources.ts";
import { parseSmilesOnce } from "./cache.ts";
import { buildDataset, datasetNames, unknownName } from "./datasets.ts";
import { nearestPath, readNamedBytes, readUnpacked, statIfPresent } from "./files.ts";
import { chooseFiles } from "./folder.ts";
import { nodeHeap } from "./heap.ts";
import { findTuFolder, readTuFolder } from "./tu-folder.ts";
import { zlibCodec } from "./zlib-codec.ts";

function refuseCompanions(source: string, given: Companions): void {
  for (const name of ["edges", "hyperedges"] as const)
    if (given[name] !== undefined) throw new InputError(`${source} has its own edges. Leave out ${optionName(name)}.`);
}

const FROM_DISK: FileReading = { bytesAt: readNamedBytes, codec: zlibCodec, parseSmiles: parseSmilesOnce };

async function readSource(
  source: string | NamedFile,
  companions: Companions,
  settings: ReadSettings,
): Promise<ArrayGraph | ArrayGraph[]> {
  if (isNamedFile(source)) return readFiles(source, companions, settings, FROM_DISK);
  // A file or a TU folder wins over a name.
  const stats = await statIfPresent(source);
  const folder = stats?.isDirectory() ? await findTuFolder(source) : undefined;
  const dataset = !stats || stats.isDirectory() ? findDataset(source) : undefined;
  if (folder || dataset) refuseCompanions(source, companions);
  if (folder) return readTuFolder(folder, settings);
  if (dataset) return buildDataset(dataset, settings);
  if (stats?.isDirectory()) {
    const { main, numbered, ...own } = await chooseFiles(source, settings);
    const isComplete = numbered ?? own.edges ?? own.hyperedges;
    if (isComplete) refuseCompanions(source, companions);
    if (numbered) return readNumberedHypergraph(await Promise.all(numbered.map(readUnpacked)), settings, zlibCodec);
    return readFiles(main, isComplete ? own : companions, settings, FROM_DISK);
  }
  if (!stats && !/[./\\]/.test(source))
    throw unknownName(source, "file or known data set", await nearestPath(source, datasetNames()));
  return readFiles(source, companions, settings, FROM_DISK);
}

/**
 * Reads what `source` holds: one graph, or an array of them for a TU folder or a table of SMILES. `source` is a path
 * or the name of a known data set in Node, a URL in a browser, or a `File`. The result is typed as one graph unless
 * `many` is true.
 */
export function readGraph<Form extends GraphForm = "graphology", Many extends boolean = false>(
  source: string | NamedFile,
  options?: SourceOptions & FormOptions<Form, Many>,
): Promise<GraphsInForm<Form, Many>>;
export async function readGraph(
  source: string | NamedFile,
  options: SourceOptions = {},
): Promise<AnyGraph | AnyGraph[]> {
  if (!isNamedFile(source) && (typeof source !== "string" || source === "")) {
    throw new InputError(`readGraph needs a path or the name of a data set, but got ${quote(source)}.`);
  }
  const settings = checkedSettings(options);
  const held = await readSource(source, options, settings);
  return inForm(held, isNamedFile(source) ? source.name : source, options, nodeHeap());
}
