// Gaussian noise on the features in training, for a network that will predict under the same noise.
import { drawNormal, type Random, seededRandom } from "@graphsure/core";
import { type Matrix, SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";

export interface FeatureNoise {
  readonly deviation: number;
  /** It falls on this many of the first features. */
  readonly columns: number;
}

const WINDOWS = 1 << 17;

/**
 * A row's noise is a random window of one long draw, since copying is far quicker than drawing. That serves training,
 * but no certificate. A result lasts until the next call.
 */
export function trainingNoise(
  { deviation, columns: noisy }: FeatureNoise,
  seed: number,
): (features: Matrix, random: Random) => tf.Tensor2D {
  const source = seededRandom(seed, "training noise");
  const draw = new Float32Array(WINDOWS + noisy).map(() => deviation * drawNormal(source));
  let buffer = new Float32Array(0);
  return (features, random) => {
    const [rows, columns] = features.shape;
    if (buffer.length < rows * columns) buffer = new Float32Array(rows * columns);
    const values = buffer.subarray(0, rows * columns);
    for (let first = 0; first < values.length; first += columns) {
      const start = Math.floor(random() * WINDOWS);
      values.set(draw.subarray(start, start + noisy), first);
      values.fill(0, first + noisy, first + columns);
    }
    if (features instanceof SparseMatrix) {
      const { offsets, indices, values: entries } = features.csr;
      for (let row = 0; row < rows; row++)
        for (let at = offsets[row]; at < offsets[row + 1]; at++) values[row * columns + indices[at]] += entries[at];
    } else {
      const clean = features.dataSync<"float32">();
      for (let at = 0; at < values.length; at++) values[at] += clean[at];
    }
    return tf.tensor2d(values, [rows, columns]);
  };
}
