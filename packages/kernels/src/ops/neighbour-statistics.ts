import type { Csr } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";
import { fused } from "../backend/fused.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";
import { entryRows, gatherRows, rowMaxima, sumRows } from "./stock-segments.ts";

/** A smaller variance counts as 0, where its root has no gradient. c/kernels/statistics.h has the same. */
const LEAST_VARIANCE = 1e-5;

/** [nodes, 4 width]: the mean, least, greatest and deviation of x over each row's entries, or zeros if it has none. */
export function neighbourStatistics(edges: SparseMatrix, x: tf.Tensor2D): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return tf.tidy(() => stockStatistics(edges.csr, x));
  const [{ rows, offsets, indices }, width] = [edges.csr, x.shape[1]];
  return fused(
    { x },
    () => {
      const statistics = backend.empty<tf.Tensor2D>([rows, 4 * width]);
      backend.call("neighbourStatistics", rows, width, offsets, indices, x, statistics);
      return statistics;
    },
    (upstream, saved, statistics) => ({
      x: () => {
        const [reversed, dx] = [edges.transpose(), backend.empty(x.shape)];
        const given = [rows, width, offsets, indices, saved.x, reversed.offsets, reversed.indices];
        backend.call("neighbourStatisticsGradient", ...given, statistics, upstream, dx);
        return dx;
      },
    }),
  );
}

function stockStatistics(edges: Csr, x: tf.Tensor2D): tf.Tensor2D {
  const rows = entryRows(edges);
  const messages = gatherRows(x, edges.indices);
  const flags = (condition: tf.Tensor): tf.Tensor2D =>
    tf.tensor2d(Float32Array.from(condition.dataSync()), condition.shape as [number, number]);
  const meanOver = (values: tf.Tensor2D, counted: tf.Tensor2D = tf.ones(values.shape)): tf.Tensor2D =>
    tf.div(sumRows(tf.mul(values, counted), rows, edges.rows), tf.maximum(sumRows(counted, rows, edges.rows), 1));
  const greatest = (values: tf.Tensor2D): tf.Tensor2D => {
    const maxima = gatherRows(rowMaxima(values, rows, edges.rows), rows);
    return meanOver(values, flags(tf.equal(values, maxima)));
  };
  const mean = meanOver(messages);
  const variance = meanOver(tf.square(tf.sub<tf.Tensor2D>(messages, gatherRows(mean, rows))));
  const deviation = tf.mul<tf.Tensor2D>(
    tf.sqrt(tf.maximum(variance, LEAST_VARIANCE)),
    flags(tf.greater(variance, LEAST_VARIANCE)),
  );
  return tf.concat([mean, tf.neg(greatest(tf.neg(messages))), greatest(messages), deviation], 1);
}
