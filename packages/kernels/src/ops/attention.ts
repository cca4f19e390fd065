import type { Csr } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend, type Operand } from "../backend/backend.ts";
import { type Dropout, dropoutOperands, stockDropout } from "./dropout.ts";
import { type Finish, fusedWithFinish, stockFinish } from "./finish.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";
import { entryRows, gatherRows, rowMaxima, sumRows } from "./stock-segments.ts";

const LEAKY_SLOPE = 0.2;

export type AttentionInputs = {
  /** [nodes, heads * head width] */
  readonly values: tf.Tensor2D;
  /** [nodes, heads]: a node's score as a neighbour. */
  readonly source: tf.Tensor2D;
  /** [nodes, heads]: a node's score as the one that attends. */
  readonly target: tf.Tensor2D;
};

export interface AttentionOptions extends Finish {
  readonly weightDropout?: Dropout;
}

/** For each head, finish(sum_j softmax_j(leakyRelu(source_j + target_i)) values_j), j over the entries of row i. */
export function attend(edges: SparseMatrix, inputs: AttentionInputs, options: AttentionOptions = {}): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return stockFinish(stockAttend(edges.csr, inputs, options.weightDropout), options);
  const { rows, offsets, indices } = edges.csr;
  const [heads, width] = [inputs.source.shape[1], inputs.values.shape[1]];
  const leading = ({ values, source, target }: AttentionInputs): Operand[] => [
    ...[rows, heads, width / heads, offsets, indices, values, source, target],
    ...dropoutOperands(options.weightDropout),
  ];
  return tf.tidy(() => {
    const weights = backend.empty([heads, indices.length]);
    return fusedWithFinish(backend, options, {
      inputs: { ...inputs, weights },
      shape: [rows, width],
      forward: (operands, output) => backend.call("attention", ...leading(inputs), ...operands, weights, output),
      backward: (dz, saved) => {
        const { csr, origins } = edges.tracedTranspose();
        const gradients = [saved.values, saved.source, saved.target].map((input) => backend.empty(input.shape));
        backend.call(
          "attentionGradient",
          ...leading(saved),
          csr.offsets,
          csr.indices,
          origins,
          saved.weights,
          dz,
          ...gradients,
        );
        return { values: () => gradients[0], source: () => gradients[1], target: () => gradients[2] };
      },
    });
  });
}

function stockAttend(edges: Csr, { values, source, target }: AttentionInputs, dropout?: Dropout): tf.Tensor2D {
  const rows = entryRows(edges);
  const [heads, width] = [source.shape[1], values.shape[1]];
  const logits = tf.leakyRelu(
    tf.add<tf.Tensor2D>(gatherRows(source, edges.indices), gatherRows(target, rows)),
    LEAKY_SLOPE,
  );
  // Subtracting a constant keeps the softmax in range, and changes neither value nor gradient.
  const powers = tf.exp(tf.sub<tf.Tensor2D>(logits, gatherRows(rowMaxima(logits, rows, edges.rows), rows)));
  const weights: tf.Tensor2D = tf.div(powers, gatherRows(sumRows(powers, rows, edges.rows), rows));
  // The mask is laid out head by head.
  const kept = tf.reshape(tf.transpose(stockDropout(tf.transpose(weights), dropout)), [rows.length, heads, 1]);
  const messages = tf.mul(tf.reshape(gatherRows(values, edges.indices), [rows.length, heads, width / heads]), kept);
  return sumRows(tf.reshape(messages, [rows.length, width]), rows, edges.rows);
}
