// Federated averaging of networks of different depth, which DarkDistill does before and after it distils.
import type { Snapshot, StoredTensor } from "@graphsure/gnn";
import { depthOfHead } from "../ladder.ts";

/** What one site has learnt, or the mean of several. */
export interface SiteModel {
  /** The steps before its last exit. */
  readonly depth: number;
  /** It has the heads up to its depth. */
  readonly weights: Snapshot;
  /** The number of training labels in each class. */
  readonly classes: readonly number[];
  /** The same for each bin of difficulty. */
  readonly difficulties: readonly number[];
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function labelCount({ classes }: SiteModel): number {
  return sum(classes);
}

/** Without the heads of the exits beyond `depth`. */
export function weightsUpTo(weights: Snapshot, depth: number): Snapshot {
  return new Map([...weights].filter(([name]) => (depthOfHead(name) ?? 0) <= depth));
}

function meanTensor(name: string, models: readonly SiteModel[]): StoredTensor {
  const holders = models.filter(({ weights }) => weights.has(name));
  const { shape, values } = holders[0].weights.get(name) as StoredTensor;
  const [mean, total] = [new Float64Array(values.length), sum(holders.map(labelCount))];
  for (const model of holders) {
    const [own, share] = [(model.weights.get(name) as StoredTensor).values, labelCount(model) / total];
    for (let at = 0; at < own.length; at++) mean[at] += share * own[at];
  }
  return { shape, values: new Float32Array(mean) };
}

export function pooledHistograms(models: readonly SiteModel[]): Pick<SiteModel, "classes" | "difficulties"> {
  const pooled = (field: "classes" | "difficulties"): number[] =>
    models[0][field].map((_, bin) => sum(models.map((model) => model[field][bin])));
  return { classes: pooled("classes"), difficulties: pooled("difficulties") };
}

/** Each weight is the mean over the models that have it, by their numbers of labels. */
export function averaged(models: readonly SiteModel[]): SiteModel {
  const names = new Set(models.flatMap(({ weights }) => [...weights.keys()]));
  return {
    depth: Math.max(...models.map(({ depth }) => depth)),
    weights: new Map(Array.from(names, (name) => [name, meanTensor(name, models)])),
    ...pooledHistograms(models),
  };
}

/** One model for each depth that there is, the shallowest first. */
export function averagedByDepth(models: readonly SiteModel[]): SiteModel[] {
  const depths = [...new Set(models.map(({ depth }) => depth))].sort((a, b) => a - b);
  return depths.map((depth) => averaged(models.filter((model) => model.depth === depth)));
}
