// G-ΔUQ (Trivedi et al. 2024): a layer reads [h - c, c] for an anchor c. Training draws a new anchor for every row.
// Prediction runs what follows once for each stored anchor, and gives the results side by side.
import { once } from "@graphsure/core";
import { applyFinish, joinColumns, type Matrix, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Pass, Weights } from "../backbone.ts";
import { anchorSource, normalRows, shuffledRows } from "./anchor-source.ts";

/** In prediction "stored". Once after training, the rows to store anchors from. Otherwise nothing. */
export type AnchorUse = "stored" | Int32Array | undefined;

export interface Anchoring {
  readonly pass: Pass;
  readonly use: AnchorUse;
  /** All that follows the anchor. */
  rest(anchored: tf.Tensor2D): tf.Tensor2D;
  /** Gives `rest` all stored anchors' rows in one matrix. For few rows, which `rest` treats each on its own. */
  readonly stacked?: boolean;
}

function forEachRow(matrix: tf.Tensor2D, run: (row: tf.Tensor1D) => tf.Tensor2D): tf.Tensor2D {
  const [values, [count, width]] = [matrix.dataSync<"float32">(), matrix.shape];
  const rowAt = (at: number): tf.Tensor1D => tf.tensor1d(values.slice(at * width, (at + 1) * width));
  return joinColumns(Array.from({ length: count }, (_, at) => tf.tidy(() => run(rowAt(at)))));
}

/** [I I … I]: a product with it repeats a row. */
function repeater(width: number, count: number): Float32Array {
  const values = new Float32Array(width * count * width);
  for (let column = 0; column < count * width; column++) values[(column % width) * count * width + column] = 1;
  return values;
}

/** relu([h - c, c] [W_1; W_2] + b + addend), computed as h W_1 + c (W_2 - W_1), so that h W_1 serves all anchors. */
export function anchoredLayer(
  weights: Weights,
  count: number,
  width: number,
): (h: tf.Tensor2D, anchoring: Anchoring, addend?: tf.Tensor2D) => tf.Tensor2D {
  const limit = Math.sqrt(6 / (3 * width));
  const [first, second] = ["offset", "own"].map((name) => weights.matrix(`anchor.${name}`, width, width, limit));
  const bias = weights.vector("anchor.bias", width, 0);
  const source = anchorSource(weights, count, width, shuffledRows(width, weights));
  const repeating = once(() => repeater(width, count));
  return (h, { pass, use, rest, stacked }, addend) => {
    const [shared, difference] = [product(h, first, { bias, addend }), tf.sub<tf.Tensor2D>(second, first)];
    if (use !== "stored")
      return rest(product(source.drawn(h, pass.random, use), difference, { addend: shared, relu: true }));
    const shifts = product(source.stored(), difference);
    if (!stacked) return forEachRow(shifts, (shift) => rest(applyFinish(shared, { bias: shift, relu: true })));
    const finish = { bias: tf.reshape<tf.Rank.R1>(shifts, [-1]), relu: true };
    const all = product(shared, tf.tensor2d(repeating(), [width, count * width]), finish);
    return tf.reshape(rest(tf.reshape(all, [-1, width])), [h.shape[0], -1]);
  };
}

/** Wider features are first projected to this width, since normal anchors would make them dense. */
const WIDEST_INPUT = 64;

export interface AnchoredInput {
  /** Of what the backbone gets. */
  readonly width: number;
  apply(features: Matrix, anchoring: Anchoring): tf.Tensor2D;
}

export function anchoredInput(
  weights: Weights,
  count: number,
  inputWidth: number,
  inputDropout: number,
): AnchoredInput {
  const width = Math.min(inputWidth, WIDEST_INPUT);
  const projection = width < inputWidth ? weights.matrix("anchor.projection", inputWidth, width) : undefined;
  const source = anchorSource(weights, count, width, normalRows(width));
  const dense = (features: Matrix, pass: Pass): tf.Tensor2D => {
    if (projection) return product(features, projection, { inputDropout: pass.dropout(inputDropout) });
    return features instanceof tf.Tensor ? features : product(features, tf.eye(width));
  };
  return {
    width: 2 * width,
    apply(features, { pass, use, rest }) {
      const x = dense(features, pass);
      const around = (anchors: tf.Tensor2D): tf.Tensor2D => rest(joinColumns([tf.sub(x, anchors), anchors]));
      if (use !== "stored") return around(source.drawn(x, pass.random, use));
      return forEachRow(source.stored(), (anchor) => around(applyFinish(tf.zeros(x.shape), { bias: anchor })));
    },
  };
}
