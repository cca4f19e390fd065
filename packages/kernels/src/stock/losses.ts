// The losses of ops/losses.ts, as sums weighted by constants that are made from the labels.
import * as tf from "@tensorflow/tfjs-core";
import { keptTensor } from "./primitives.ts";
import { sumOver } from "./reductions.ts";

export function stockCrossEntropy(logits: tf.Tensor2D, classes: Int32Array): tf.Scalar {
  const width = logits.shape[1];
  const weights = keptTensor(classes, `weights ${width}`, () => {
    const count = classes.filter((label) => label >= 0).length;
    const values = new Float32Array(logits.size);
    for (const [row, label] of classes.entries()) if (label >= 0) values[row * width + label] = -1 / count;
    return tf.tensor2d(values, logits.shape);
  });
  return sumOver(tf.mul(tf.logSoftmax(logits), weights));
}

export function stockSquaredError(values: tf.Tensor2D, targets: Float32Array): tf.Scalar {
  const whereKnown = (value: (target: number) => number): tf.Tensor1D =>
    tf.tensor1d(targets.map((target) => (Number.isNaN(target) ? 0 : value(target))));
  const known = keptTensor(targets, "known", () => whereKnown((target) => target));
  const weights = keptTensor(targets, "weights", () => {
    const count = targets.filter((target) => !Number.isNaN(target)).length;
    return whereKnown(() => 1 / count);
  });
  return sumOver(tf.mul(tf.square(tf.sub(tf.reshape(values, [values.size]), known)), weights));
}
