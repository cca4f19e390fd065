// G-ΔUQ's protocol: a model learns from the smallest half of the graphs, and is tested on much larger ones.
import type { ArrayGraph } from "@graphsure/core";
import type { Model } from "../../../model.ts";
import type { FitOptions } from "../../../options.ts";
import type { Measurement } from "../../jobs/results.ts";
import { fit } from "./fits.ts";

/** The smallest half, and the largest tenth. */
function smallAndLarge(graphs: readonly ArrayGraph[]): ArrayGraph[] {
  const [sorted, tenth] = [graphs.toSorted((a, b) => a.nodeCount - b.nodeCount), Math.round(graphs.length / 10)];
  return [...sorted.slice(0, 5 * tenth), ...sorted.slice(graphs.length - tenth)];
}

function onLarge(model: Model, graphs: ArrayGraph[]): Measurement {
  const { accuracy, ece, coverage } = model.report.test;
  return { accuracy, ece, coverage, estimated: model.estimateAccuracy(graphs) };
}

/** The fields are KIND.MEASURE. */
export async function underSizeShift(all: readonly ArrayGraph[], options: FitOptions): Promise<Measurement> {
  const graphs = smallAndLarge(all);
  const small = { ...options, split: "size:66.667/8.333/8.333/16.667" };
  const plain = await fit(graphs, small);
  // A frozen model brings its backbone and split.
  const { model, depth, width, ...rest } = options;
  const models = {
    plain,
    anchor: await fit(graphs, { ...small, anchor: "readout" }),
    frozen: await fit(graphs, { ...rest, anchor: "readout", frozen: plain }),
    temperature: await fit(graphs, { ...small, method: "temperature" }),
    ensemble: await fit(graphs, { ...small, ensemble: 3 }),
  };
  return Object.fromEntries(
    Object.entries(models).flatMap(([kind, one]) =>
      Object.entries(onLarge(one, graphs)).map(([field, value]) => [`${kind}.${field}`, value]),
    ),
  );
}
