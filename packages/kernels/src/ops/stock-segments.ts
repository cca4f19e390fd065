// Moving rows along edges with stock operations. Gathering and summing are each other's gradients.
import type { Csr } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";

/** The row of each entry. */
export function entryRows({ rows, offsets, indices }: Csr): Int32Array {
  const result = new Int32Array(indices.length);
  for (let row = 0; row < rows; row++) result.fill(row, offsets[row], offsets[row + 1]);
  return result;
}

function gather(x: tf.Tensor, ids: Int32Array): tf.Tensor {
  return tf.gather(x, tf.tensor1d(ids, "int32"));
}

function scatter(x: tf.Tensor, ids: Int32Array, rows: number): tf.Tensor {
  const shape = [rows, x.shape[1] as number];
  return x.size === 0 ? tf.zeros(shape) : tf.scatterND(tf.tensor2d(ids, [ids.length, 1], "int32"), x, shape);
}

function withGradient(
  x: tf.Tensor2D,
  forward: () => tf.Tensor,
  backward: (upstream: tf.Tensor) => tf.Tensor,
): tf.Tensor2D {
  return tf.customGrad(() => ({ value: forward(), gradFunc: backward }))(x) as tf.Tensor2D;
}

/** result[e] = x[ids[e]] */
export function gatherRows(x: tf.Tensor2D, ids: Int32Array): tf.Tensor2D {
  return withGradient(
    x,
    () => gather(x, ids),
    (upstream) => scatter(upstream, ids, x.shape[0]),
  );
}

/** result[r] = the sum of x[e] over all e with ids[e] = r */
export function sumRows(x: tf.Tensor2D, ids: Int32Array, rows: number): tf.Tensor2D {
  return withGradient(
    x,
    () => scatter(x, ids, rows),
    (upstream) => gather(upstream, ids),
  );
}

/** result[r] = the greatest x[e] over all e with ids[e] = r, as a constant. */
export function rowMaxima(x: tf.Tensor2D, ids: Int32Array, rows: number): tf.Tensor2D {
  const width = x.shape[1];
  const maxima = new Float32Array(rows * width).fill(Number.NEGATIVE_INFINITY);
  for (const [position, value] of x.dataSync().entries()) {
    const at = ids[Math.floor(position / width)] * width + (position % width);
    maxima[at] = Math.max(maxima[at], value);
  }
  return tf.tensor2d(maxima, [rows, width]);
}
