// From the embeddings of nodes to one row for each graph. Graph g has the nodes from starts[g] up to starts[g + 1].
import { product, SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { allRows } from "../batches.ts";

/** "sized" is the mean, beside which the readout sees the number of nodes. */
export const POOLINGS = ["sized", "sum", "mean", "max"] as const;

export type Pooling = (typeof POOLINGS)[number];

function weightedSums(x: tf.Tensor2D, starts: Int32Array, weightOf: (nodes: number) => number): tf.Tensor2D {
  const [rows, columns] = [starts.length - 1, x.shape[0]];
  const values = new Float32Array(columns);
  for (let row = 0; row < rows; row++)
    values.fill(weightOf(starts[row + 1] - starts[row]), starts[row], starts[row + 1]);
  return product(new SparseMatrix({ rows, columns, offsets: starts, indices: allRows(columns), values }), x);
}

/** The sum of x times a constant mask of each column's first largest entry, which also gives the right gradient. */
function maxima(x: tf.Tensor2D, starts: Int32Array): tf.Tensor2D {
  const [values, width] = [x.dataSync(), x.shape[1]];
  const mask = new Float32Array(values.length);
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let column = 0; column < width; column++) {
      let best = starts[row] * width + column;
      for (let at = best + width; at < starts[row + 1] * width; at += width) if (values[at] > values[best]) best = at;
      mask[best] = 1;
    }
  }
  return weightedSums(tf.mul(x, tf.tensor2d(mask, x.shape)), starts, () => 1);
}

/** A sum is divided by `typicalNodes`, a constant, which keeps it near the size of one embedding. */
export function pool(x: tf.Tensor2D, starts: Int32Array, pooling: Pooling, typicalNodes: number): tf.Tensor2D {
  if (pooling === "max") return maxima(x, starts);
  return weightedSums(x, starts, (nodes) => 1 / (pooling === "sum" ? typicalNodes : nodes));
}

/** [graphs, 1]: log(nodes / typicalNodes). Unlike a sum, it stays modest for a graph many times the usual size. */
export function logSizes(starts: Int32Array, typicalNodes: number): tf.Tensor2D {
  const sizes = Float32Array.from(starts.subarray(1), (end, at) => Math.log((end - starts[at]) / typicalNodes));
  return tf.tensor2d(sizes, [sizes.length, 1]);
}
