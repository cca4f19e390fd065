import { keptTensor, type PlainLoss, sumOver } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { labelledRows } from "./built-in.ts";

/**
 * For outputs [rows, (value, lower, upper)], the mean over `rows` of (y - value)^2 + pinball_t(y - lower) +
 * pinball_(1 - t)(y - upper), with t = alpha / 2 and pinball_t(r) = max(t r, (t - 1) r).
 */
export function quantileLoss(rows: Int32Array, targets: ArrayLike<number>, alpha: number): PlainLoss {
  const share = 1 / rows.length;
  return (values, gradient) => {
    let loss = 0;
    for (let at = 0; at < rows.length; at++) {
      for (let column = 0, place = 3 * rows[at]; column < 3; column++, place++) {
        const residual = targets[at] - values[place];
        const level = column === 1 ? alpha / 2 : 1 - alpha / 2;
        const slope = column === 0 ? residual : level - Number(residual < 0);
        loss += share * slope * residual;
        gradient[place] -= share * (column === 0 ? 2 * slope : slope);
      }
    }
    return loss;
  };
}

/** The same loss from tensor operations, with a target for every row and NaN where it is not known. */
export function deviceQuantileLoss(outputs: tf.Tensor2D, targets: Float64Array, alpha: number): tf.Scalar {
  const column = (ofKnown: (target: number) => number): tf.Tensor2D =>
    tf.tensor2d(
      Float32Array.from(targets, (target) => (Number.isNaN(target) ? 0 : ofKnown(target))),
      [targets.length, 1],
    );
  const known = keptTensor(targets, "known", () => column((target) => target));
  const shares = keptTensor(targets, "shares", () => {
    const share = 1 / labelledRows(targets).length;
    return column(() => share);
  });
  const [error, ends] = tf.split(tf.sub(known, outputs), [1, 2], 1);
  const pinball = tf.add(tf.mul(ends, [alpha / 2, 1 - alpha / 2]), tf.relu(tf.neg(ends)));
  return sumOver(tf.mul(tf.concat([tf.square(error), pinball], 1), shares));
}
