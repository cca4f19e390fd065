// A hypergraph with some of its memberships left out. Every matrix here is [hyperedges, nodes], H^T in the paper.
import { type Csr, CsrBuilder, type Random, transposeCsr } from "@graphsure/core";
import { type Finish, product, SparseMatrix } from "@graphsure/kernels";
import type { Tensor2D } from "@tensorflow/tfjs-core";

/** Each membership is dropped with the chance `rate`. Hyperedges keep their places, even if they become empty. */
export function dropMemberships({ rows, columns, offsets, indices }: Csr, rate: number, random: Random): Csr {
  const builder = new CsrBuilder(rows, columns, indices.length);
  for (let row = 0; row < rows; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
      if (random() >= rate) builder.add(indices[entry], 1);
    builder.endRow();
  }
  return builder.finish();
}

function rowMeans(matrix: Csr): SparseMatrix {
  const { rows, offsets } = matrix;
  const values = new Float32Array(matrix.indices.length);
  for (let row = 0; row < rows; row++) {
    const share = 1 / (offsets[row + 1] - offsets[row]);
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) values[entry] = share;
  }
  return new SparseMatrix({ ...matrix, values });
}

export type HyperedgeMean = (x: Tensor2D, finish?: Finish) => Tensor2D;

/** x -> Dv^-1 H De^-1 H^T x, as two sparse means with the view's own degrees. A node in no hyperedge gets 0. */
export function hyperedgeMean(view: Csr): HyperedgeMean {
  const [toHyperedges, toNodes] = [rowMeans(view), rowMeans(transposeCsr(view))];
  return (x, finish) => product(toNodes, product(toHyperedges, x), finish);
}

/** De^-1/2 H^T Dv^-1/2 */
export function symmetricRows(view: Csr): Csr {
  const { rows, offsets, indices } = view;
  const [degrees, values] = [new Int32Array(view.columns), new Float32Array(indices.length)];
  for (let entry = 0; entry < indices.length; entry++) degrees[indices[entry]]++;
  for (let row = 0; row < rows; row++) {
    const size = offsets[row + 1] - offsets[row];
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
      values[entry] = 1 / Math.sqrt(size * degrees[indices[entry]]);
  }
  return { ...view, values };
}
