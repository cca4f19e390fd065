import type * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";
import { fused } from "../backend/fused.ts";
import { stockStatistics } from "../stock/neighbours.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";

/** [nodes, 4 width]: the mean, least, greatest and deviation of x over each row's entries, or zeros if it has none. */
export function neighbourStatistics(edges: SparseMatrix, x: tf.Tensor2D): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return stockStatistics(edges, x);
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
