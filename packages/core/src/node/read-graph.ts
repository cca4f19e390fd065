import { findDataset } from "../datasets/catalogue.ts";
import { InputError, quote, warnOnConsole } from "../errors.ts";
import type { AnyGraph, ArrayGraph } from "../graph/types.ts";
import { checkOptions } from "../options.ts";
import { parseGraph } from "../read/formats.ts";
import { readMoleculeTable } from "../read/molecules/table.ts";
import { ON_NOTE, type WithNotes } from "../read/notes.ts";
import { type GraphForm, READ_RULES, type ReadOptions, type ReadSettings } from "../read/options.ts";
import { parseSmilesOnce } from "./cache.ts";
import { buildDataset, datasetNames, unknownName } from "./datasets.ts";
import { nearestPath, readNamedBytes, readUnpacked, statIfPresent } from "./files.ts";
import { chooseFiles } from "./folder.ts";
import { type FormOptions, type Graphs, inForm } from "./form.ts";
import { findTuFolder, readTuFolder } from "./tu-folder.ts";
import { zlibCodec } from "./zlib-codec.ts";

const ownEdges = (source: string): InputError =>
  new InputError(`${source} has its own edges. Leave out edges (--edges).`);

async function readFiles(
  path: string,
  edges: string | undefined,
  settings: ReadSettings,
): Promise<ArrayGraph | ArrayGraph[]> {
  const main = await readUnpacked(path);
  if (edges !== undefined) return parseGraph({ main, edges: await readNamedBytes(edges) }, settings, zlibCodec);
  return (await readMoleculeTable(main, settings, parseSmilesOnce)) ?? parseGraph({ main }, settings, zlibCodec);
}

async function readSource(
  source: string,
  edges: string | undefined,
  settings: ReadSettings,
): Promise<ArrayGraph | ArrayGraph[]> {
  // A file or a TU folder wins over a name.
  const stats = await statIfPresent(source);
  const folder = stats?.isDirectory() ? await findTuFolder(source) : undefined;
  const dataset = !stats || stats.isDirectory() ? findDataset(source) : undefined;
  if ((folder || dataset) && edges !== undefined) throw ownEdges(source);
  if (folder) return readTuFolder(folder, settings);
  if (dataset) return buildDataset(dataset, settings);
  if (stats?.isDirectory()) {
    const files = await chooseFiles(source, settings);
    if (files.edges && edges !== undefined) throw ownEdges(source);
    return readFiles(files.main, files.edges ?? edges, settings);
  }
  if (!stats && !/[./\\]/.test(source))
    throw unknownName(source, "file or known data set", await nearestPath(source, datasetNames()));
  return readFiles(source, edges, settings);
}

/**
 * Reads what `source` holds: one graph, or an array of them for a TU folder or a table of SMILES. `source` is a path
 * or the name of a known data set. The result is typed as one graph unless `many` is true.
 */
export function readGraph<Form extends GraphForm = "graphology", Many extends boolean = false>(
  source: string,
  options?: ReadOptions & FormOptions<Form, Many>,
): Promise<Graphs<Form, Many>>;
export async function readGraph(source: string, options: ReadOptions = {}): Promise<AnyGraph | AnyGraph[]> {
  if (typeof source !== "string" || source === "") {
    throw new InputError(`readGraph needs a path or the name of a data set, but got ${quote(source)}.`);
  }
  checkOptions("readGraph", options, READ_RULES);
  const { edges, directed, encoding, decimal, onWarning: warn = warnOnConsole } = options;
  const note = (options as WithNotes)[ON_NOTE];
  return inForm(await readSource(source, edges, { directed, encoding, decimal, warn, note }), source, options);
}
