// One head's intervals on one split of a regression graph.
import { type ArrayGraph, drawNormal, type NumberColumn, seededRandom } from "@graphsure/core";
import { type FitOptions, fit, type ValuePrediction } from "graphsure";
import { normalReach } from "../../packages/gnn/src/special/reaches.ts";
import { type Measurement, mean, quiet, range } from "../suite.ts";
import { columnOf } from "./columns.ts";

const ALPHA = 0.1;
/** QpiGNN's backbone. */
const SETTINGS = { ...quiet, model: "sage", depth: 2, width: 64, method: "split", alpha: ALPHA } as const;

/**
 * Widths are shares of the training labels' range. `equal` is the width once all intervals are widened or narrowed
 * alike to cover exactly 1 - alpha of the part, so that heads can be compared where their coverage differs.
 */
export async function widthsOf(graph: ArrayGraph, options: FitOptions, part: string = "test"): Promise<Measurement> {
  const { values: truths } = columnOf<NumberColumn>(graph);
  const predictions = (await fit(graph, { ...SETTINGS, ...options })).predict(graph) as Map<string, ValuePrediction>;
  const all = [...predictions.values()].map((one, row) => ({ ...one, truth: truths[row] }));
  const [train, rows] = ["train", part].map((name) => all.filter(({ split }) => split === name));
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

const NODES = 4000;

/** y = sin(3 x_0) + (0.1 + 0.4 x_1) N(0, 1), of five uniform features, with random edges; and the true quantiles' mean distance. */
export function noisyGraph(seed: number): { graph: ArrayGraph; idealWidth: number } {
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
    idealWidth: 2 * normalReach(ALPHA) * mean([...deviations]),
  };
}
