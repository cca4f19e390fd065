// Between class probabilities and logits.
import type { DenseMatrix, Outputs } from "@graphsure/core";
import { LEAST_PROBABILITY } from "../scores/lac.ts";

/** log p, which stays finite for a class of probability 0. */
export function logOf(probability: number): number {
  return Math.log(Math.max(probability, LEAST_PROBABILITY));
}

export function logarithms(probabilities: Float64Array): Float64Array {
  return probabilities.map(logOf);
}

export function logitsOf({ rows, columns, values }: Outputs): DenseMatrix {
  return { rows, columns, values: Float32Array.from(logarithms(values)) };
}

/** Writes the softmax of one row to `into`, which is as long as a row, and returns log sum exp. */
export function softmaxRow(logits: ArrayLike<number>, row: number, into: Float64Array): number {
  const start = row * into.length;
  let [largest, sum] = [Number.NEGATIVE_INFINITY, 0];
  for (let at = 0; at < into.length; at++) largest = Math.max(largest, logits[start + at]);
  for (let at = 0; at < into.length; at++) {
    into[at] = Math.exp(logits[start + at] - largest);
    sum += into[at];
  }
  for (let at = 0; at < into.length; at++) into[at] /= sum;
  return largest + Math.log(sum);
}

/** Turns each row of logits into probabilities, in place. */
export function softmaxRows(values: Float64Array, columns: number): Outputs {
  const [rows, own] = [values.length / columns, new Float64Array(columns)];
  for (let row = 0; row < rows; row++) {
    softmaxRow(values, row, own);
    for (let at = 0; at < columns; at++) values[row * columns + at] = own[at];
  }
  return { rows, columns, values };
}
