import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend, type Operand } from "../backend/backend.ts";
import { stockAttend } from "../stock/neighbours.ts";
import { type Dropout, dropoutOperands } from "./dropout.ts";
import { type Finish, fusedWithFinish, stockFinish } from "./finish.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";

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
  if (!backend) return stockFinish(stockAttend(edges, inputs, options.weightDropout), options);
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
