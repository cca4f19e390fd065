// One head's intervals on one split of a regression graph.
import { type ArrayGraph, drawNormal, type NumberColumn, seededRandom } from "@graphsure/core";
import type { FitOptions } from "../../../options.ts";
import type { ValuePrediction } from "../../../predictor/predictions.ts";
import type { Measurement } from "../../jobs/results.ts";
import { mean, range } from "../figures.ts";
import { columnOf, withColumn } from "./columns.ts";
import { fit } from "./fits.ts";

const ALPHA = 0.1;
/** The 1 - ALPHA / 2 quantile of N(0, 1), to six decimals, as the heads have it. */
const NORMAL_REACH = 1.6448537565501382;

/**
 * Widths are shares of the training labels' range. `equal` is the width once all intervals are widened or narrowed
 * alike to cover exactly 1 - alpha of the test nodes, so that heads can be compared where their coverage differs.
 */
export async function widthsOf(graph: ArrayGraph, options: FitOptions): Promise<Measurement> {
  const { values: truths } = columnOf<NumberColumn>(graph);
  const predictions = (await fit(graph, { ...options, alpha: ALPHA })).predict(graph) as Map<string, ValuePrediction>;
  const all = [...predictions.values()].map((one, row) => ({ ...one, truth: truths[row] }));
  const [train, rows] = ["train", "test"].map((name) => all.filter(({ split }) => split === name));
  const span = Math.max(...train.map(({ truth }) => truth)) - Math.min(...train.map(({ truth }) => truth));
  const misses = rows.map(({ lower, upper, truth }) => Math.max(lower - truth, truth - upper));
  const margin = misses.toSorted((a, b) => a - b)[Math.ceil((1 - ALPHA) * rows.length) - 1];
  return {
    coverage: mean(misses.map((miss) => Number(miss <= 0))),
    width: mean(rows.map(({ lower, upper }) => upper - lower)) / span,
    equal: mean(rows.map(({ lower, upper }) => Math.max(0, upper - lower + 2 * margin))) / span,
    span,
  };
}

/** For a target that is a logarithm, on its first scale. */
export function unloggedWidths(graph: ArrayGraph, options: FitOptions): Promise<Measurement> {
  const values = columnOf<NumberColumn>(graph).values.map(Math.exp);
  return widthsOf(withColumn(graph, graph.roles?.target ?? "", { type: "number", values }), options);
}

const NODES = 4000;

/** y = sin(3 x_0) + (0.1 + 0.4 x_1) N(0, 1), of five uniform features, with random edges; and the true quantiles' mean distance. */
function noisyGraph(seed: number): { graph: ArrayGraph; idealWidth: number } {
  const random = seededRandom(seed, "noisy graph");
  const features = range(5).map(() => new Float64Array(NODES).map(random));
  const deviations = features[1].map((x) => 0.1 + 0.4 * x);
  const y = features[0].map((x, node) => Math.sin(3 * x) + deviations[node] * drawNormal(random));
  const [sources, targets] = range(2).map(() => new Int32Array(2 * NODES).map(() => NODES * random()));
  const columns = [y, ...features].map((values, at) => [at ? `x${at}` : "y", { type: "number", values }] as const);
  return {
    graph: {
      nodeCount: NODES,
      sources,
      targets,
      directed: false,
      nodeAttributes: new Map(columns),
      roles: { target: "y" },
    },
    idealWidth: 2 * NORMAL_REACH * mean([...deviations]),
  };
}

export async function noiseWidths(options: FitOptions): Promise<Measurement> {
  const { graph, idealWidth } = noisyGraph(options.seed ?? 0);
  const { coverage, width, span } = await widthsOf(graph, options);
  return { coverage, ofIdeal: (Number(width) * Number(span)) / idealWidth };
}
