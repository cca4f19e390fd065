// Orders for splits that test a model on rows unlike those it learnt from.
import { InputError } from "../errors.ts";
import { findCommunities } from "../graph/communities.ts";
import type { Items } from "../graph/items.ts";
import { mixBits } from "../random.ts";

export const SHIFTS = ["size", "degree", "community"] as const;

export type Shift = (typeof SHIFTS)[number];

/** A node's number of edges; an edge's is the mean over its ends, and a graph's that over its nodes. */
export function degreesOf({ level, count, graph, starts }: Items): Float64Array {
  const degrees = new Float64Array(graph.nodeCount);
  for (const ends of [graph.sources, graph.targets]) for (const node of ends) degrees[node]++;
  if (level === "node") return degrees;
  return new Float64Array(count).map((_, row) =>
    level === "edge"
      ? (degrees[graph.sources[row]] + degrees[graph.targets[row]]) / 2
      : degrees.subarray(starts[row], starts[row + 1]).reduce((sum, one) => sum + one) /
        (starts[row + 1] - starts[row]),
  );
}

/** A number for each row. Those with the highest are tested on. */
export function shiftKeys(items: Items, kind: Shift, seed: number): Float64Array {
  const { level, count, graph, starts } = items;
  if (kind === "degree") return degreesOf(items);
  if ((kind === "size") !== (level === "graph")) {
    const instead = level === "graph" ? "size" : "community";
    throw new InputError(`A split by ${kind} makes no sense for ${level}s. Split (--split) by ${instead} or degree.`);
  }
  if (kind === "size") return new Float64Array(count).map((_, row) => starts[row + 1] - starts[row]);
  const communities = findCommunities(graph, seed);
  const salt = mixBits(seed + 1);
  return new Float64Array(count).map((_, row) =>
    mixBits(salt + communities[level === "edge" ? graph.sources[row] : row]),
  );
}
