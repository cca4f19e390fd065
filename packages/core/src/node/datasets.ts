import { findDataset, listDatasets } from "../datasets/catalogue.ts";
import type { Dataset } from "../datasets/types.ts";
import { InputError, quote, warnOnConsole } from "../errors.ts";
import { generateByName } from "../generators/by-name.ts";
import type { GeneratedName, GenerateOptions } from "../generators/long-range.ts";
import type { AnyGraph, ArrayGraph } from "../graph/types.ts";
import { checkOptions } from "../options.ts";
import { type FormOptions, type GraphsInForm, inForm } from "../read/form.ts";
import { type GraphForm, READ_RULES, type ReadOptions, type ReadSettings } from "../read/options.ts";
import { parseSmilesOnce } from "./cache.ts";
import { datasetOpener } from "./dataset-files.ts";
import { nearestName } from "./files.ts";
import { nodeHeap } from "./heap.ts";
import { zlibCodec } from "./zlib-codec.ts";

const { form, many, directed, onWarning } = READ_RULES;

export const datasetNames = (): string[] => listDatasets().map(({ name }) => name);

export function unknownName(name: string, what: string, nearest: string | undefined): InputError {
  const remedy = nearest ? `Did you mean ${quote(nearest)}?` : `The known data sets are ${datasetNames().join(", ")}.`;
  return new InputError(`There is no ${what} ${quote(name)}. ${remedy}`);
}

export async function buildDataset(
  dataset: Dataset,
  { directed, warn, note }: ReadSettings,
): Promise<ArrayGraph | ArrayGraph[]> {
  const { name, description, credit, licence } = dataset;
  note?.(`${name} is a known data set: ${description}. Credit: ${credit}. Licence: ${licence}.`);
  const open = datasetOpener(dataset, warn);
  const built = await dataset.build({
    open,
    settings: { directed, warn },
    codec: zlibCodec,
    parseSmiles: parseSmilesOnce,
  });
  if (directed === undefined) return built;
  return Array.isArray(built) ? built.map((graph) => ({ ...graph, directed })) : { ...built, directed };
}

/**
 * A known data set with its target, metric and public splits: one graph, or an array of them for a graph-level task.
 * It is read from the folder GRAPHSURE_DATA, or else downloaded once.
 */
export function loadDataset<Form extends GraphForm = "graphology", Many extends boolean = false>(
  name: string,
  options?: FormOptions<Form, Many> & Pick<ReadOptions, "directed" | "onWarning">,
): Promise<GraphsInForm<Form, Many>>;
export async function loadDataset(name: string, options: ReadOptions = {}): Promise<AnyGraph | AnyGraph[]> {
  checkOptions("loadDataset", options, { form, many, directed, onWarning });
  const dataset = findDataset(String(name));
  if (!dataset) throw unknownName(name, "known data set", await nearestName(String(name), datasetNames()));
  const settings = { directed: options.directed, warn: options.onWarning ?? warnOnConsole };
  return inForm(await buildDataset(dataset, settings), name, options, nodeHeap());
}

/** A long-range task with exact answers: an array of graphs for "diameter", else one graph of many components. */
export function generateDataset<Form extends GraphForm = "graphology", Many extends boolean = false>(
  name: GeneratedName,
  options?: FormOptions<Form, Many> & GenerateOptions,
): GraphsInForm<Form, Many>;
export function generateDataset(
  name: GeneratedName,
  options: ReadOptions & GenerateOptions = {},
): AnyGraph | AnyGraph[] {
  return generateByName(name, options, nodeHeap());
}
