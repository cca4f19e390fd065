import type { Graphs } from "@graphsure/core";
import type { PoisonOptions, PoisonSets } from "./types.ts";

export type {
  PoisonBudget,
  PoisonMetrics,
  PoisonOptions,
  PoisonPrediction,
  PoisonReport,
  PoisonSets,
} from "./types.ts";

/**
 * RPS: trains and calibrates in parts, so that each label reaches one model or one threshold. Each set of classes then has a
 * certificate of what a number of poisoned labels can do to it. Features and edges are trusted.
 */
export async function fitAgainstPoison(graph: Graphs, options: PoisonOptions): Promise<PoisonSets> {
  return (await import("./fit.ts")).fitInParts(graph, options);
}
