import { type Csr, type DenseMatrix, isCsr } from "@graphsure/core";
import { keptTensor, type Matrix, SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";

/** Gives a matrix to a network. A dense one becomes a tensor, which is a view and no copy, or stays on the device. */
export type Constant = () => Matrix;

export function constant(matrix: Csr | DenseMatrix): Constant {
  const sparse = isCsr(matrix) ? new SparseMatrix(matrix) : undefined;
  const give: Constant = () =>
    sparse ?? keptTensor(give, "values", () => tf.tensor2d(matrix.values, [matrix.rows, matrix.columns]));
  return give;
}
