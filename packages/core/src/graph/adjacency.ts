import { InputError, quote } from "../errors.ts";
import { describeEdge, isDirectedEdge } from "./array-graph.ts";
import type { Describe } from "./columns.ts";
import { bucketOffsets, CsrBuilder, canonicalCsr, transposeCsr } from "./csr.ts";
import { toArrayGraph } from "./graphology.ts";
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
 * that a pair linked both ways counts as much as a pair linked one way.
 */
export function toCsr(input: AnyGraph, options: CsrOptions = {}): Csr {
  const graph = toArrayGraph(input);
  return adjacencyOf(graph, edgeWeights(graph, weightAttribute(graph, options.weight)), options.direction);
}

export function adjacencyOf(
  graph: ArrayGraph,
  weights: Float64Array | undefined,
  direction: CsrOptions["direction"],
): Csr {
  const incoming = canonicalCsr(transposeCsr(outgoingEdges(graph, weights)));
  return direction === "forward" || graph.directed === false ? incoming : largerOf(incoming, transposeCsr(incoming));
}

/** Row i lists what node i sends to, unsorted and with repeats. */
function outgoingEdges(graph: ArrayGraph, weights: Float64Array | undefined): Csr {
  const { nodeCount, sources, targets } = graph;
  const runsBack = (edge: number): boolean => !isDirectedEdge(graph, edge) && sources[edge] !== targets[edge];
  const offsets = bucketOffsets(sources, nodeCount);
  const extra = new Int32Array(nodeCount + 1);
  for (let edge = 0; edge < sources.length; edge++) if (runsBack(edge)) extra[targets[edge] + 1]++;
  for (let node = 0, sum = 0; node <= nodeCount; node++) {
    sum += extra[node];
    offsets[node] += sum;
  }
  const next = offsets.slice(0, -1);
  const indices = new Int32Array(offsets[nodeCount]);
  const values = new Float32Array(indices.length);
  const place = (from: number, to: number, weight: number): void => {
    indices[next[from]] = to;
    values[next[from]++] = weight;
  };
  for (let edge = 0; edge < sources.length; edge++) {
    const weight = weights && !Number.isNaN(weights[edge]) ? weights[edge] : 1;
    place(sources[edge], targets[edge], weight);
    if (runsBack(edge)) place(targets[edge], sources[edge], weight);
  }
  return { rows: nodeCount, columns: nodeCount, offsets, indices, values };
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
