// graphsure: the entry file for Node.
import type { Graphs } from "@graphsure/core";
import { fitOn } from "./fit.ts";
import { loadOn } from "./load.ts";
import type { Model } from "./model.ts";
import { nodePlatform } from "./node/platform.ts";
import type { FitOptions, LoadOptions } from "./options.ts";

export { InputError, type Label } from "@graphsure/core";
export {
  type DatasetInfo,
  generateDataset,
  listDatasets,
  loadDataset,
  type ReadOptions,
  readGraph,
  writeGraph,
} from "@graphsure/core/node";
export type { Epoch } from "@graphsure/gnn";
export type { AssignOptions } from "./assign.ts";
export type { Model } from "./model.ts";
export type { FitOptions, LoadOptions } from "./options.ts";
export type { ClassPrediction, LabelsPrediction, Prediction, ValuePrediction } from "./predictions.ts";
export type { Report, TestMetrics } from "./report.ts";

/**
 * Trains a model on the nodes, edges or graphs that have the target, and calibrates it on some that training never saw. Its sets or
 * intervals then hold the truth with probability at least 1 - alpha, on average over those that are
 * exchangeable with the calibration ones.
 */
export function fit(graph: Graphs, options: FitOptions = {}): Promise<Model> {
  return fitOn(nodePlatform, graph, options);
}

/** Opens a folder that `save` or `graphsure train` wrote. Nothing in it is run. */
export function load(folder: string, options: LoadOptions = {}): Promise<Model> {
  return loadOn(nodePlatform, folder, options);
}
