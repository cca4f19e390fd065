// Interval widths of the conformal methods on one network.
import { type ArrayGraph, meanOver } from "@graphsure/core";
import type { FitOptions } from "../../../options.ts";
import type { Measurement } from "../../jobs/results.ts";
import { mean } from "../figures.ts";
import { baseModel } from "./base-models.ts";
import { evaluate } from "./resplit.ts";

/** Standardised widths are in standard deviations of the target. */
export async function nodeIntervals(
  graph: ArrayGraph,
  options: FitOptions,
  isStandardised: boolean,
): Promise<Measurement> {
  const base = await baseModel(graph, options);
  const { values } = base.reading.labels();
  const centre = mean([...values]);
  const unit = isStandardised ? Math.sqrt(meanOver(values.length, (at) => (values[at] - centre) ** 2) as number) : 1;
  const auto = await evaluate(base, { method: "auto" });
  return {
    cqr: (await evaluate(base, {})).size / unit,
    cfGnn: (await evaluate(base, { method: "cf-gnn" })).size / unit,
    rrGnn: (await evaluate(base, { method: "rr-gnn", group: "none" })).size / unit,
    auto: auto.size / unit,
    coverage: auto.coverage,
    chosen: auto.chosen,
  };
}

/** RR-GNN's two parts, apart and together. */
export async function edgeIntervals(graph: ArrayGraph, options: FitOptions): Promise<Measurement> {
  const base = await baseModel(graph, options);
  const both = await evaluate(base, { method: "rr-gnn" });
  return {
    cqr: (await evaluate(base, {})).size,
    clusters: (await evaluate(base, { method: "rr-gnn", scaling: false })).size,
    scaling: (await evaluate(base, { method: "rr-gnn", group: "none" })).size,
    both: both.size,
    coverage: both.coverage,
    inBand: both.inBand,
    auto: (await evaluate(base, { method: "auto" })).size,
  };
}
