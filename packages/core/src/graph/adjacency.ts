import { InputError, quote } from "../errors.ts";
import { describeEdge, isDirectedEdge } from "./array-graph.ts";
import type { Describe } from "./columns.ts";
import { bucketOffsets, CsrBuilder, canonicalCsr, transposeCsr } from "./csr.ts";
import { expanded } from "./expansion.ts";
import { toArrayGraph } from "./graphology.ts";
import { incidenceOf } from "./hyperedges.ts";
import type { AnyGraph, ArrayGraph, Csr } from "./types.ts";

export const DIRECTIONS = ["both", "forward"] as const;

export interface CsrOptions {
  /** Whether a directed edge carries messages "both" ways (the default) or only "forward", from source to target. */
  readonly direction?: "both" | "forward";
  /** The edge attribute that holds weights, or null for none. By default "weight", if the graph has it. */
  readonly weight?: string | null;
}

/** The name of the weight attribute that applies, or null. */
export function weightAttribute(graph: ArrayGraph, weight: string | null | undefined): string | null {
  if (weight !== undefined) return weight;
  return graph.edgeAttributes?.has("weight") ? "weight" : null;
}

/** Each edge's weight, NaN where it has none; undefined for an unweighted graph. */
export function edgeWeights(
  graph: ArrayGraph,
  name: string | null,
  describe: Describe = (edge) => describeEdge(graph, edge),
): Float64Array | undefined {
  if (name === null || graph.sources.length === 0) return undefined;
  const ignore = "or ignore weights with weight: null (--no-weight)";
  const column = graph.edgeAttributes?.get(name);
  if (!column)
    throw new InputError(`No edge has the weight attribute ${quote(name)}. Add it, or train without weights.`);
  if (column.type !== "number") {
    const cause = column.type === "other" ? column.reason : "it does not hold numbers";
    throw new InputError(
      `The edge attribute ${quote(name)} cannot serve as weights: ${cause}. Make them numbers, ${ignore}.`,
    );
  }
  const bad = column.values.findIndex((value) => value < 0 || Math.fround(value) === Number.POSITIVE_INFINITY);
  if (bad >= 0) {
    throw new InputError(
      `The ${describe(bad)} has the weight ${column.values[bad]}. Weights must be finite and not negative: correct it, ${ignore}.`,
    );
  }
  return column.values;
}

export function isSymmetric(graph: ArrayGraph, direction: CsrOptions["direction"]): boolean {
  return direction !== "forward" || graph.directed === false;
}

/**
 * The adjacency matrix: row i lists the nodes that send to node i. Parallel edges add up, a loop counts once, an
 * edge without a weight has weight 1 and one of weight 0 is left out. For "both" directions it is max(A, A^T), so
 * that a pair linked both ways counts as much as a pair linked one way. A hypergraph gives H De^-1 H^T.
 */
export function toCsr(input: AnyGraph, options: CsrOptions = {}): Csr {
  const graph = toArrayGraph(input);
  if (!graph.hyperedges)
    return adjacencyOf(graph, edgeWeights(graph, weightAttribute(graph, options.weight)), options.direction);
  refuseHyperedgeWeight(options.weight);
  return expandedAdjacency(expanded(graph, incidenceOf(graph)));
}

/** The weights of an expansion are the hypergraph's structure, so no option changes or drops them. */
export function expandedAdjacency(expansion: ArrayGraph): Csr {
  return adjacencyOf(expansion, edgeWeights(expansion, "weight"), "both");
}

export function refuseHyperedgeWeight(weight: CsrOptions["weight"]): void {
  if (typeof weight !== "string") return;
  throw new InputError(
    `A hypergraph has no weights, but weight (--weight) is ${quote(weight)}. Leave it out; a hyperedge that is listed twice counts twice.`,
  );
}

export function adjacencyOf(
  graph: ArrayGraph,
  weights: Float64Array | undefined,
  direction: CsrOptions["direction"],
): Csr {
  const { sources, targets } = graph;
  const incoming = weights
    ? canonicalCsr(transposeCsr(edgesByEnd(graph, sources, targets, weights)))
    : counted(edgesByEnd(graph, targets, sources));
  return direction === "forward" || graph.directed === false ? incoming : largerOf(incoming, transposeCsr(incoming));
}

/** Row i lists the nodes at the far end of the edges that have i at their near end, unsorted and with repeats. */
function edgesByEnd(graph: ArrayGraph, near: Int32Array, far: Int32Array, weights?: Float64Array): Csr {
  const { nodeCount } = graph;
  const runsBack = (edge: number): boolean => !isDirectedEdge(graph, edge) && near[edge] !== far[edge];
  const offsets = bucketOffsets(near, nodeCount);
  const extra = new Int32Array(nodeCount + 1);
  for (let edge = 0; edge < near.length; edge++) if (runsBack(edge)) extra[far[edge] + 1]++;
  for (let node = 0, sum = 0; node <= nodeCount; node++) {
    sum += extra[node];
    offsets[node] += sum;
  }
  const next = offsets.slice(0, -1);
  const indices = new Int32Array(offsets[nodeCount]);
  // Without weights there are no values.
  const values = new Float32Array(weights ? indices.length : 0);
  const place = (from: number, to: number, edge: number): void => {
    if (weights) values[next[from]] = Number.isNaN(weights[edge]) ? 1 : weights[edge];
    indices[next[from]++] = to;
  };
  for (let edge = 0; edge < near.length; edge++) {
    place(near[edge], far[edge], edge);
    if (runsBack(edge)) place(far[edge], near[edge], edge);
  }
  return { rows: nodeCount, columns: nodeCount, offsets, indices, values };
}

/** Counts each row's repeats. Sorting the rows in place takes half the memory of a transpose, and stays in the cache. */
function counted({ rows, offsets, indices }: Csr): Csr {
  let distinct = 0;
  for (let row = 0; row < rows; row++) {
    const [first, end] = [offsets[row], offsets[row + 1]];
    if (end - first > 1) indices.subarray(first, end).sort();
    for (let entry = first; entry < end; entry++)
      if (entry === first || indices[entry] !== indices[entry - 1]) distinct++;
  }
  const builder = new CsrBuilder(rows, rows, distinct);
  for (let row = 0; row < rows; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) builder.add(indices[entry], 1);
    builder.endRow();
  }
  return builder.finish();
}

function largerOf(a: Csr, b: Csr): Csr {
  const builder = new CsrBuilder(a.rows, a.columns, a.indices.length + b.indices.length);
  for (let row = 0; row < a.rows; row++) {
    let [inA, inB] = [a.offsets[row], b.offsets[row]];
    while (inA < a.offsets[row + 1] || inB < b.offsets[row + 1]) {
      const nextA = inA < a.offsets[row + 1] ? a.indices[inA] : a.columns;
      const nextB = inB < b.offsets[row + 1] ? b.indices[inB] : b.columns;
      const column = Math.min(nextA, nextB);
      builder.add(column, Math.max(nextA === column ? a.values[inA++] : 0, nextB === column ? b.values[inB++] : 0));
    }
    builder.endRow();
  }
  return builder.finish();
}
