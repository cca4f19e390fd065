import type { MedianBounds } from "@graphsure/conformal";
import type { Graphs } from "@graphsure/core";
import type { Model } from "../model.ts";
import type { CertifyOptions } from "./median.ts";

export type { RobustOptions, RobustReport } from "./options.ts";
export type { CertifyOptions, MedianBounds };

/**
 * Median smoothing: for every node, edge or graph, by key, the median of its uncertainty under noise, and bounds on that
 * median which hold for every change of the node features within the radius.
 */
export async function certifyUncertainty(
  model: Model,
  graph: Graphs,
  options: CertifyOptions,
): Promise<Map<string, MedianBounds>> {
  return (await import("./median.ts")).smoothedUncertainty(model, graph, options);
}
