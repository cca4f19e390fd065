// The heads that `fit` takes unless it is told otherwise.
import type { Outputs } from "@graphsure/core";
import { crossEntropy, isOnDevice, plainLoss, squaredError } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { labelledRows, sigmoid } from "./built-in.ts";
import type { HeadParts } from "./head.ts";
import { deviceQuantileLoss, quantileLoss } from "./quantile-loss.ts";

export function softmaxOf(logits: ArrayLike<number>, columns: number): Outputs {
  const values = new Float64Array(logits.length);
  for (let first = 0; first < logits.length; first += columns) {
    let [largest, sum] = [Number.NEGATIVE_INFINITY, 0];
    for (let at = first; at < first + columns; at++) largest = Math.max(largest, logits[at]);
    for (let at = first; at < first + columns; at++) {
      values[at] = Math.exp(logits[at] - largest);
      sum += values[at];
    }
    for (let at = first; at < first + columns; at++) values[at] /= sum;
  }
  return { rows: logits.length / columns, columns, values };
}

export function softmaxHead(classes: number): HeadParts {
  return {
    width: classes,
    loss(targets) {
      const classOf = Int32Array.from(targets, (target) => (Number.isNaN(target) ? -1 : target));
      return (logits) => crossEntropy(logits, classOf);
    },
    read: (logits) => softmaxOf(logits, classes),
  };
}

/** Each label is a choice between two classes, with the logits 0 and z. */
export function sigmoidHead(labels: number): HeadParts {
  return {
    width: labels,
    loss(targets) {
      const ofPairs = softmaxHead(2).loss(targets);
      return (logits) => ofPairs(tf.matMul(tf.reshape(logits, [-1, 1]), tf.tensor2d([[0, 1]])));
    },
    read: (logits) => ({
      rows: logits.length / labels,
      columns: labels,
      values: new Float64Array(logits).map(sigmoid),
    }),
  };
}

export function valueHead(): HeadParts {
  return {
    width: 1,
    loss(targets) {
      const known = new Float32Array(targets);
      return (outputs) => squaredError(outputs, known);
    },
    read: (raw) => ({ rows: raw.length, columns: 1, values: new Float64Array(raw) }),
  };
}

/** Puts the ends of each row (value, lower, upper) in order, in place. */
export function sortEnds(values: Float64Array): Float64Array {
  for (let lower = 1; lower < values.length; lower += 3) {
    if (values[lower] > values[lower + 1]) values.subarray(lower, lower + 2).reverse();
  }
  return values;
}

/** A value, then the quantiles alpha / 2 and 1 - alpha / 2. */
export function quantileHead(alpha: number): HeadParts {
  return {
    width: 3,
    loss(targets) {
      const rows = labelledRows(targets);
      const loss = quantileLoss(
        rows,
        Float64Array.from(rows, (row) => targets[row]),
        alpha,
      );
      return (outputs) => (isOnDevice() ? deviceQuantileLoss(outputs, targets, alpha) : plainLoss(outputs, loss));
    },
    read: (raw) => ({ rows: raw.length / 3, columns: 3, values: sortEnds(new Float64Array(raw)) }),
  };
}
