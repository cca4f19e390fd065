// Tells whether a graph is the one that a model was trained on. Saved models depend on it, so it must never change.
import { keyOf } from "../graph/array-graph.ts";
import { forEachInRow } from "../graph/csr.ts";
import type { Items } from "../graph/items.ts";
import type { Csr, DenseMatrix } from "../graph/types.ts";
import { hashText, mixBits } from "../random.ts";

export interface Hashed {
  readonly adjacency: Csr;
  readonly features: Csr | DenseMatrix;
  /** Features from this column on follow from the edges, and their last bits from the order of the nodes. */
  readonly firstDerived: number;
  readonly edgeFeatures?: Csr | DenseMatrix;
}

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

function sumOfHashes(
  matrix: Csr | DenseMatrix,
  [first, end]: readonly [number, number],
  rowHash: (row: number) => number,
  columnHash: (column: number) => number,
  columns: number = matrix.columns,
): number {
  let [sum, own] = [0, 0];
  const add = (column: number, value: number): void => {
    float[0] = value;
    if (column < columns) sum = (sum + mixBits(own ^ mixBits(columnHash(column) + bits[0]))) | 0;
  };
  for (let row = first; row < end; row++) {
    own = rowHash(row);
    forEachInRow(matrix, row, add);
  }
  return sum;
}

/** For each graph, sums of hashes over its nodes, edges and features. One of many graphs has positions for keys. */
export function fingerprints({ level, graph, starts }: Items, hashed: Hashed): string[] {
  const { adjacency, features, firstDerived, edgeFeatures } = hashed;
  const keys = new Uint32Array(graph.nodeCount);
  const keyHash = (node: number): number => keys[node];
  const endsHash = (edge: number): number => keys[graph.sources[edge]] + keys[graph.targets[edge]];
  return Array.from(starts.subarray(1), (end, at) => {
    const nodes = [starts[at], end] as const;
    for (let node = nodes[0]; node < end; node++)
      keys[node] = level === "graph" ? mixBits(node - nodes[0] + 1) : hashText(keyOf(graph, node));
    const sums = [
      keys.subarray(...nodes).reduce((sum, key) => (sum + key) | 0, 0),
      sumOfHashes(adjacency, nodes, keyHash, keyHash),
      sumOfHashes(features, nodes, keyHash, mixBits, firstDerived),
    ];
    if (edgeFeatures && level !== "graph")
      sums.push(sumOfHashes(edgeFeatures, [0, edgeFeatures.rows], endsHash, mixBits));
    return sums.map((sum) => (sum >>> 0).toString(16).padStart(8, "0")).join("");
  });
}
