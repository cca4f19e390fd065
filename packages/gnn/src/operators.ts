import { type Csr, CsrBuilder, rowSums } from "@graphsure/core";
import { SparseMatrix } from "@graphsure/kernels";

/**
 * With A the weighted adjacency matrix (row i lists the nodes that send to i) and D its row sums:
 * - "sum": A
 * - "mean": D^-1 A
 * - "gcn": D^-1/2 A D^-1/2 after giving a loop of weight 1 to each node that has none
 * - "walk": D^-1 A after the same
 * - "loopless": D^-1/2 A D^-1/2 after removing all loops
 */
export type OperatorName = "sum" | "mean" | "gcn" | "walk" | "loopless";

/** The matrices that pass messages on one graph. `product(graph.operator("mean"), x)` averages over neighbours. */
export interface GraphOperators {
  readonly nodeCount: number;
  /** [nodes, nodes]. A node that receives no message has a row of zeros. */
  operator(name: OperatorName): SparseMatrix;
}

function withLoops({ rows, offsets, indices, values }: Csr, loopWeight: (own: number) => number): Csr {
  const builder = new CsrBuilder(rows, rows, indices.length + rows);
  for (let row = 0; row < rows; row++) {
    let entry = offsets[row];
    const end = offsets[row + 1];
    for (; entry < end && indices[entry] < row; entry++) builder.add(indices[entry], values[entry]);
    builder.add(row, loopWeight(entry < end && indices[entry] === row ? values[entry++] : 0));
    for (; entry < end; entry++) builder.add(indices[entry], values[entry]);
    builder.endRow();
  }
  return builder.finish();
}

/** D^-rowPower A D^-columnPower, where a degree of zero counts as one. */
function normalised(matrix: Csr, rowPower: number, columnPower: number): Csr {
  const degrees = rowSums(matrix);
  const [left, right] = [rowPower, columnPower].map((power) => degrees.map((degree) => (degree || 1) ** -power));
  const { rows, offsets, indices, values: weights } = matrix;
  const values = new Float32Array(weights.length);
  for (let row = 0; row < rows; row++) {
    // On a large graph, looking up a column's degree misses the cache.
    for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++)
      values[entry] = weights[entry] * (columnPower === 0 ? left[row] : left[row] * right[indices[entry]]);
  }
  return { ...matrix, values };
}

const looped = (adjacency: Csr): Csr => withLoops(adjacency, (own) => own || 1);

const OPERATORS: Record<OperatorName, (adjacency: Csr) => Csr> = {
  sum: (adjacency) => adjacency,
  mean: (adjacency) => normalised(adjacency, 1, 0),
  gcn: (adjacency) => normalised(looped(adjacency), 0.5, 0.5),
  walk: (adjacency) => normalised(looped(adjacency), 1, 0),
  loopless: (adjacency) =>
    normalised(
      withLoops(adjacency, () => 0),
      0.5,
      0.5,
    ),
};

/** Each operator is made on first use. */
export function graphOperators(adjacency: Csr, symmetric: boolean): GraphOperators {
  const made: Partial<Record<OperatorName, SparseMatrix>> = {};
  return {
    nodeCount: adjacency.rows,
    operator(name) {
      made[name] ??= new SparseMatrix(OPERATORS[name](adjacency), symmetric && name !== "mean" && name !== "walk");
      return made[name];
    },
  };
}
