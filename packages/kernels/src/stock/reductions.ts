import * as tf from "@tensorflow/tfjs-core";
import type { Moments } from "../ops/normalise.ts";

/** The sum of all entries, or along an axis, which stays. The gradient of tf.sum would upload an array of ones. */
export function sumOver<T extends tf.Tensor>(x: tf.Tensor, axis?: number): T {
  return tf.customGrad(() => ({
    value: tf.sum(x, axis, axis !== undefined),
    gradFunc: (upstream: tf.Tensor) => tf.mul(tf.fill(x.shape, 1), upstream),
  }))(x) as T;
}

/** Of each column (axis 0), as [width], or of each row (axis 1), as [rows, 1]. */
export function stockMoments(x: tf.Tensor2D, axis: 0 | 1): Moments {
  const meanOf = (values: tf.Tensor): tf.Tensor =>
    tf.reshape(tf.div(sumOver(values, axis), x.shape[axis]), axis === 0 ? [x.shape[1]] : [x.shape[0], 1]);
  const mean = meanOf(x);
  return { mean, variance: meanOf(tf.square(tf.sub(x, mean))) };
}
