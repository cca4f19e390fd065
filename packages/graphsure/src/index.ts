// graphsure: the entry file for Node.
import type { AnyGraph } from "@graphsure/core";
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
export type { ClassPrediction, Prediction, ValuePrediction } from "./predictions.ts";
export type { Report, TestMetrics } from "./report.ts";

/**
 * Trains a model on the nodes that have the target, and calibrates it on some that training never saw. Its sets or
 * intervals then hold the truth with probability at least 1 - alpha, on average over nodes that are exchangeable with
 * the calibration nodes.
 */
export function fit(graph: AnyGraph, options: FitOptions = {}): Promise<Model> {
  return fitOn(nodePlatform, graph, options);
}

/** Opens a folder that `save` or `graphsure train` wrote. Nothing in it is run. */
export function load(folder: string, options: LoadOptions = {}): Promise<Model> {
  return loadOn(nodePlatform, folder, options);
}
