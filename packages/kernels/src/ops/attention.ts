import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";
import { stockAttend } from "../stock/neighbours.ts";
import { type Dropout, dropoutOperands } from "./dropout.ts";
import { type Finish, fusedWithFinish, stockFinish } from "./finish.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";

/** As in c/kernels/attention.h: a node has a note of this size for each group of heads. */
const [HEADS_PER_GROUP, NOTE_FLOATS] = [4, 16];

export type AttentionInputs = {
  /** [nodes, heads * head width] */
  readonly values: tf.Tensor2D;
  /** [heads, head width]: gives a node's score as a neighbour. */
  readonly source: tf.Tensor2D;
  /** [heads, head width]: gives a node's score as the one that attends. */
  readonly target: tf.Tensor2D;
};

export interface AttentionOptions extends Finish {
  readonly weightDropout?: Dropout;
}

/**
 * For each head, finish(sum_j softmax_j(leakyRelu(source . values_j + target . values_i)) values_j), j over the entries
 * of row i.
 */
export function attend(edges: SparseMatrix, inputs: AttentionInputs, options: AttentionOptions = {}): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return stockFinish(stockAttend(edges, inputs, options.weightDropout), options);
  const { rows, offsets, indices } = edges.csr;
  const [sizes, mask] = [[rows, ...inputs.source.shape], dropoutOperands(options.weightDropout)];
  const { shape } = inputs.values;
  return tf.tidy(() => {
    const shapes = [shape, shape, [Math.ceil(inputs.source.shape[0] / HEADS_PER_GROUP), rows, NOTE_FLOATS]];
    const kept = tf.engine().isTapeOn() ? shapes.map((own) => backend.empty(own)) : [undefined];
    const [[means, tilts, notes], { values, source, target }] = [kept, inputs];
    return fusedWithFinish(backend, options, {
      inputs: { ...inputs, means, tilts, notes },
      shape,
      forward: (finish, output) =>
        backend.call(
          "attention",
          ...sizes,
          offsets,
          indices,
          values,
          source,
          target,
          ...mask,
          ...finish,
          ...kept,
          output,
        ),
      backward: (dz, saved) => {
        const { csr, origins } = options.weightDropout?.rate
          ? edges.tracedTranspose()
          : { csr: edges.transpose(), origins: null };
        const own = [saved.values, saved.source, saved.target];
        const gradients = own.map((input) => backend.empty(input.shape));
        const rest = [origins, saved.means, saved.tilts, saved.notes, dz, ...gradients];
        backend.call("attentionGradient", ...sizes, csr.offsets, csr.indices, ...own, ...mask, ...rest);
        return { values: () => gradients[0], source: () => gradients[1], target: () => gradients[2] };
      },
    });
  });
}
