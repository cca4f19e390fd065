// G-ΔUQ's protocol: a model learns from the smallest half of the graphs, and is tested on much larger ones.
import type { ArrayGraph } from "@graphsure/core";
import { type FitOptions, fit, type Model, readGraph } from "graphsure";
import { type Measurement, quiet } from "../suite.ts";

export const BACKBONE = { model: "gin", depth: 3, width: 32 } as const;

/** The smallest half, and the tenth that ends at the share `upTo` of the graphs by size. */
export async function smallAndLarge(name: string, upTo: number = 1): Promise<ArrayGraph[]> {
  const graphs = await readGraph(name, { form: "arrays", many: true });
  const sorted = graphs.toSorted((a, b) => a.nodeCount - b.nodeCount);
  const [end, tenth] = [Math.round(upTo * graphs.length), Math.round(graphs.length / 10)];
  return [...sorted.slice(0, 5 * tenth), ...sorted.slice(end - tenth, end)];
}

export function fitSmall(graphs: ArrayGraph[], options: FitOptions): Promise<Model> {
  const own = options.frozen ? {} : { ...BACKBONE, split: "size:66.667/8.333/8.333/16.667" };
  return fit(graphs, { ...quiet, method: "split", ...own, ...options });
}

export function onLarge(model: Model, graphs: ArrayGraph[]): Measurement {
  const { accuracy, ece, coverage } = model.report.test;
  return { accuracy, ece, coverage, estimated: model.estimateAccuracy(graphs) };
}
