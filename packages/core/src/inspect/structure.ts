import { isDirectedEdge } from "../graph/array-graph.ts";
import type { ArrayGraph } from "../graph/types.ts";

export interface Structure {
  readonly directedEdges: number;
  /** Connected components, whatever the direction of edges. An isolated node is one. */
  readonly components: number;
  readonly largestComponent: number;
  /** Nodes without an edge to another node. */
  readonly isolated: number;
  readonly loops: number;
  /** Edges that repeat an earlier one. Directed edges that run opposite ways do not. */
  readonly parallelEdges: number;
}

/** How many different numbers there are. Sorts them. */
export function countDistinct(values: Float64Array): number {
  values.sort();
  let count = Math.min(1, values.length);
  for (let at = 1; at < values.length; at++) if (values[at] !== values[at - 1]) count++;
  return count;
}

/** By union-find with path halving. A root holds its component's size, negated. */
function componentSizes({ nodeCount, sources, targets }: ArrayGraph): Int32Array {
  const parents = new Int32Array(nodeCount).fill(-1);
  const rootOf = (start: number): number => {
    let node = start;
    while (parents[node] >= 0) {
      if (parents[parents[node]] >= 0) parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  };
  for (let edge = 0; edge < sources.length; edge++) {
    const a = rootOf(sources[edge]);
    const b = rootOf(targets[edge]);
    if (a === b) continue;
    const larger = parents[a] <= parents[b] ? a : b;
    parents[larger] = parents[a] + parents[b];
    parents[a + b - larger] = larger;
  }
  return parents.filter((parent) => parent < 0).map((size) => -size);
}

export function structureOf(graph: ArrayGraph): Structure {
  const sum = { directedEdges: 0, components: 0, largestComponent: 0, isolated: 0, loops: 0, parallelEdges: 0 };
  const { nodeCount, sources, targets } = graph;
  for (const size of componentSizes(graph)) {
    sum.components++;
    sum.largestComponent = Math.max(sum.largestComponent, size);
    if (size === 1) sum.isolated++;
  }
  const pairs = new Float64Array(sources.length);
  for (let edge = 0; edge < sources.length; edge++) {
    const directed = Number(isDirectedEdge(graph, edge));
    const first = directed ? sources[edge] : Math.min(sources[edge], targets[edge]);
    // Below 2^53 for any graph within the limits.
    pairs[edge] = 2 * (first * nodeCount + sources[edge] + targets[edge] - first) + directed;
    sum.directedEdges += directed;
    if (sources[edge] === targets[edge]) sum.loops++;
  }
  sum.parallelEdges += pairs.length - countDistinct(pairs);
  return sum;
}
