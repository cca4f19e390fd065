// The operations over a row's entries, defined from stock operations.
import * as tf from "@tensorflow/tfjs-core";
import type { AttentionInputs } from "../ops/attention.ts";
import { type Dropout, dropoutFactors } from "../ops/dropout.ts";
import type { SparseMatrix } from "../ops/sparse-matrix.ts";
import { type Chunk, entryRows, inChunks } from "./chunks.ts";
import { detached } from "./primitives.ts";
import { sumOver } from "./reductions.ts";

const LEAKY_SLOPE = 0.2;
/** A smaller variance counts as 0, where its root has no gradient. c/kernels/statistics.h has the same. */
const LEAST_VARIANCE = 1e-5;

export function stockSparseProduct(left: SparseMatrix, right: tf.Tensor2D, dropout?: Dropout): tf.Tensor2D {
  const { columns, indices } = left.csr;
  const positions = (): Int32Array => entryRows(left.csr).map((row, entry) => Math.imul(row, columns) + indices[entry]);
  function weighted(chunk: Chunk, messages: tf.Tensor2D): tf.Tensor2D {
    const factors = dropout?.rate ? dropoutFactors(dropout, chunk.indices("positions", positions)) : undefined;
    const values = factors ? tf.mul(chunk.values(), factors) : chunk.values();
    return tf.mul(messages, tf.reshape(values, [chunk.entries, 1]));
  }
  return inChunks(left, [right], {
    forward: (chunk, [x]) => chunk.rowSums(weighted(chunk, chunk.fromColumns(x))),
    backward: (chunk, upstream) => [chunk.columnSums(weighted(chunk, chunk.fromRows(upstream)))],
  });
}

export function stockAttend(edges: SparseMatrix, inputs: AttentionInputs, dropout?: Dropout): tf.Tensor2D {
  const [heads, width] = [inputs.source.shape[0], inputs.values.shape[1]];
  const scoresBy = (side: tf.Tensor2D): tf.Tensor2D =>
    tf.reshape(sumOver(tf.mul(tf.reshape(inputs.values, [-1, ...side.shape]), side), 2), [-1, heads]);
  // The mask is laid out head by head, unless all heads share one.
  function thinned({ firstEntry, entries }: Chunk, weights: tf.Tensor2D): tf.Tensor2D {
    if (!dropout?.rate) return weights;
    const masks = Array.from({ length: dropout.shared ? 1 : heads }, (_, head) =>
      dropoutFactors({ ...dropout, seed: dropout.seed + head * edges.csr.indices.length + firstEntry }, entries),
    );
    return tf.mul(weights, tf.stack(masks, 1));
  }
  return inChunks(edges, [inputs.values, scoresBy(inputs.source), scoresBy(inputs.target)], {
    forward(chunk, [values, source, target]) {
      const scores = tf.add<tf.Tensor2D>(chunk.fromColumns(source), chunk.fromRows(chunk.own(target)));
      const logits = tf.leakyRelu(scores, LEAKY_SLOPE);
      // Subtracting a constant keeps the softmax in range, and changes neither value nor gradient.
      const powers = tf.exp(tf.sub<tf.Tensor2D>(logits, chunk.greatestOfRow(logits)));
      const weights = thinned(chunk, tf.div(powers, chunk.fromRows(chunk.rowSums(powers))));
      const byHead = tf.reshape(chunk.fromColumns(values), [chunk.entries, heads, width / heads]);
      const messages = tf.mul(byHead, tf.reshape(weights, [chunk.entries, heads, 1]));
      return chunk.rowSums(tf.reshape(messages, [chunk.entries, width]));
    },
  });
}

export function stockStatistics(edges: SparseMatrix, x: tf.Tensor2D): tf.Tensor2D {
  return inChunks(edges, [x], {
    forward(chunk, [own]) {
      const messages = chunk.fromColumns(own);
      const meanOver = (values: tf.Tensor2D, counted: tf.Tensor2D = tf.fill([chunk.entries, 1], 1)): tf.Tensor2D =>
        tf.div(chunk.rowSums(tf.mul(values, counted)), tf.maximum(chunk.rowSums(counted), 1));
      const greatest = (values: tf.Tensor2D): tf.Tensor2D =>
        meanOver(values, tf.cast(tf.equal<tf.Tensor2D>(detached(values), chunk.greatestOfRow(values)), "float32"));
      const mean = meanOver(messages);
      const variance = meanOver(tf.square(tf.sub<tf.Tensor2D>(messages, chunk.fromRows(mean))));
      const deviation = tf.mul<tf.Tensor2D>(
        tf.sqrt(tf.maximum(variance, LEAST_VARIANCE)),
        tf.cast(tf.greater(detached(variance), LEAST_VARIANCE), "float32"),
      );
      return tf.concat([mean, tf.neg(greatest(tf.neg(messages))), greatest(messages), deviation], 1);
    },
  });
}
