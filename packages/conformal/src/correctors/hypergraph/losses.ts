// CCF-HGNN's two losses on the outputs Z [nodes, classes] of a view. Neither reads a label.
import { type Csr, type Random, rowSums, shuffled, stackRanges } from "@graphsure/core";
import { allRows, picker, type Weights } from "@graphsure/gnn";
import { crossEntropy, plainOperation, product, SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { symmetricRows } from "./views.ts";

/** All pairs of nodes would take their number squared in memory. */
const MOST_CONTRASTED = 512;
const DEGREE = { mostHyperedges: 256, tau: 1, width: 16, startingLimit: 0.01 };

/** y = length x / |x| for each row, with the gradient length / |x| (g - y (g . y) / length^2). */
function withLength(rows: tf.Tensor2D, length: number): tf.Tensor2D {
  const [count, width] = rows.shape;
  const dot = (a: Float32Array, b: Float32Array, row: number): number => {
    let sum = 0;
    for (let at = row * width; at < (row + 1) * width; at++) sum += a[at] * b[at];
    return sum;
  };
  const factors = new Float64Array(count);
  return plainOperation([rows], {
    width,
    forward([x], y) {
      for (let row = 0; row < count; row++) {
        factors[row] = length / Math.sqrt(dot(x, x, row) + 1e-12);
        for (let at = row * width; at < (row + 1) * width; at++) y[at] = factors[row] * x[at];
      }
    },
    backward(upstream, [gradient], _, y) {
      for (let row = 0; row < count; row++) {
        const along = dot(upstream, y, row) / length ** 2;
        for (let at = row * width; at < (row + 1) * width; at++)
          gradient[at] = factors[row] * (upstream[at] - along * y[at]);
      }
    },
  });
}

/** InfoNCE: the mean over a sample of nodes of -log softmax_j(cos(z1_i, z2_j) / tau) at j = i. */
export function contrastLoss(first: tf.Tensor2D, second: tf.Tensor2D, tau: number, random: Random): tf.Scalar {
  const [nodes] = first.shape;
  const sample = shuffled(allRows(nodes), random).slice(0, MOST_CONTRASTED);
  const pick = picker(sample, nodes);
  const [left, right] = [withLength(product(pick, first), 1 / tau), withLength(product(pick, second), 1)];
  return crossEntropy(tf.matMul<tf.Tensor2D>(left, right, false, true), allRows(sample.length));
}

/** The places of the `count` largest. Only those that might still be among them are ever sorted. */
export function largest(values: Float32Array, count: number): number[] {
  let [places, least] = [[] as number[], Number.NEGATIVE_INFINITY];
  const trim = (): void => {
    places = places.sort((a, b) => values[b] - values[a]).slice(0, count);
    least = values[places[count - 1]];
  };
  // A NaN passes, so that the trainer sees it in the loss.
  for (let at = 0; at < values.length; at++) if (!(values[at] < least) && places.push(at) === 4 * count) trim();
  trim();
  return places.sort((a, b) => a - b);
}

export type DegreeLoss = (outputs: tf.Tensor2D, view: Csr, random: Random) => tf.Scalar;

/**
 * Hyperedge j is u_j = row j of De^-1/2 H^T Dv^-1/2 Z, with attention a_j = u_j w and Gumbel noise g_j. Over those with
 * the largest a + g, the loss is sum_j softmax((a + g) / tau)_j (h(u_j) - log(1 + its size before any drop))^2.
 */
export function degreeLoss(weights: Weights, incidence: Csr, classes: number): DegreeLoss {
  const logSizes = Float32Array.from(rowSums(incidence), Math.log1p);
  const count = Math.min(DEGREE.mostHyperedges, incidence.rows);
  if (count === 0) return () => tf.scalar(0);
  const attention = weights.matrix("attention", classes, 1, DEGREE.startingLimit);
  const ofRows = weights.matrix("rows", classes, DEGREE.width);
  const hiddenBias = weights.vector("hiddenBias", DEGREE.width, 0);
  // h starts near the mean, so that its first errors do not drown the other losses.
  const ofHidden = weights.matrix("hidden", DEGREE.width, 1, DEGREE.startingLimit);
  const bias = weights.vector("bias", 1, logSizes.reduce((sum, size) => sum + size) / logSizes.length);
  return (outputs, view, random) => {
    const rows = symmetricRows(view);
    const noise = logSizes.map(() => -Math.log(-Math.log(random() + 2 ** -33)));
    const attended = product(new SparseMatrix(rows), product(outputs, attention)).dataSync<"float32">();
    const chosen = largest(
      noise.map((gumbel, at) => gumbel + attended[at]),
      count,
    );
    const ofChosen = (values: Float32Array): tf.Tensor1D => tf.tensor1d(chosen.map((at) => values[at]));
    const ranges = chosen.map((at) => [at, at + 1] as const);
    const described = product(new SparseMatrix(stackRanges(rows, ranges)), outputs);
    const logits = tf.add(tf.reshape(product(described, attention), [count]), ofChosen(noise));
    const sizes = product(product(described, ofRows, { bias: hiddenBias, relu: true }), ofHidden, { bias });
    const errors = tf.square(tf.sub(tf.reshape(sizes, [count]), ofChosen(logSizes)));
    return tf.sum(tf.mul(tf.softmax(tf.div(logits, DEGREE.tau)), errors));
  };
}
