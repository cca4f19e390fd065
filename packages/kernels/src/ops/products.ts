import type { Csr } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend, type Operand } from "../backend/backend.ts";
import { NO_FINISH } from "../backend/runner.ts";
import { stockSparseProduct } from "../stock/neighbours.ts";
import { type Dropout, dropoutFactor, dropoutOperands } from "./dropout.ts";
import { applyFinish, type Finish, fusedWithFinish, stockFinish } from "./finish.ts";
import { csrOperands, SparseMatrix } from "./sparse-matrix.ts";

/** [rows, width], dense or sparse. */
export type Matrix = tf.Tensor2D | SparseMatrix;

export interface ProductOptions extends Finish {
  /** Dropout on the left factor. Its mask is the same whether that is dense or sparse. */
  readonly inputDropout?: Dropout;
}

/**
 * finish(left right). With features on the left this is a linear layer; with a graph's operator, a sum over
 * neighbours. No [edges, width] tensor is made.
 */
export function product(left: Matrix, right: tf.Tensor2D, options: ProductOptions = {}): tf.Tensor2D {
  if (right.rank !== 2 || left.shape.length !== 2 || left.shape[1] !== right.shape[0]) {
    throw new RangeError(`product: cannot multiply [${left.shape.join(", ")}] by [${right.shape.join(", ")}]`);
  }
  if (left instanceof SparseMatrix) return sparseProduct(left, right, options);
  return tf.tidy(() => denseProduct(applyFinish(left, { dropout: options.inputDropout }), right, options));
}

function denseProduct(left: tf.Tensor2D, right: tf.Tensor2D, finish: Finish): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return stockFinish(tf.matMul(left, right), finish);
  const [[rows, depth], width] = [left.shape, right.shape[1]];
  return fusedWithFinish(backend, finish, {
    inputs: { left, right },
    shape: [rows, width],
    forward: (operands, output) =>
      backend.call("denseProduct", rows, width, depth, false, false, left, right, ...operands, output),
    backward: (dz, saved) => ({
      left: () => tf.matMul(dz, saved.right, false, true),
      right: () => tf.matMul(saved.left, dz, true, false),
    }),
  });
}

function withAddend([bias, , ...rest]: readonly Operand[], addend?: tf.Tensor2D): Operand[] {
  return [bias, addend, ...rest];
}

function sparseProduct(left: SparseMatrix, right: tf.Tensor2D, options: ProductOptions): tf.Tensor2D {
  const { inputDropout, ...finish } = options;
  if (inputDropout?.shared) {
    const values = left.csr.values.map((value, entry) => value * dropoutFactor(inputDropout, left.csr.indices[entry]));
    return sparseProduct(new SparseMatrix({ ...left.csr, values }), right, finish);
  }
  const backend = fusingBackend();
  if (!backend) return stockFinish(stockSparseProduct(left, right, options.inputDropout), options);
  const width = right.shape[1];
  const mask = dropoutOperands(options.inputDropout);
  const multiply = (matrix: Csr, transposed: boolean, ...rest: Operand[]): void =>
    backend.call(
      "sparseProduct",
      matrix.rows,
      matrix.columns,
      width,
      ...csrOperands(matrix),
      ...mask,
      transposed,
      ...rest,
    );
  // Where the right factor is also the addend, as in GIN, one pass gives both parts of its gradient.
  const addsRight = finish.addend === right;
  return fusedWithFinish(backend, addsRight ? { ...finish, addend: undefined } : finish, {
    inputs: { right },
    shape: [left.csr.rows, width],
    forward: (operands, output) => multiply(left.csr, false, right, ...withAddend(operands, finish.addend), output),
    backward: (dz) => ({
      right: () => {
        const gradient = backend.empty(right.shape);
        multiply(left.transpose(), true, dz, ...withAddend(NO_FINISH, addsRight ? dz : undefined), gradient);
        return gradient;
      },
    }),
  });
}
