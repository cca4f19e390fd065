import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";
import { fused, keptForGradient } from "../backend/fused.ts";
import { product } from "./products.ts";
import { csrOperands, type SparseMatrix } from "./sparse-matrix.ts";

/**
 * H + step * g * relu(tanh(A H S + E - relu(H R))), for a state H and a drive E [nodes, width], [R | S] [width, 2 width],
 * and gates g [nodes, 1].
 */
export function sasStep(
  adjacency: SparseMatrix,
  state: tf.Tensor2D,
  weights: tf.Tensor2D,
  step: number,
  drive?: tf.Tensor2D,
  gates?: tf.Tensor2D,
): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return stockSasStep(adjacency, state, weights, step, drive, gates);
  const update = keptForGradient(backend, state.shape);
  const next = fused(
    { state, weights, drive, gates, update },
    () => {
      const output = backend.empty<tf.Tensor2D>(state.shape);
      backend.call(
        "sasStep",
        ...state.shape,
        ...csrOperands(adjacency.csr),
        state,
        weights,
        step,
        gates,
        drive,
        update,
        output,
      );
      return output;
    },
    (upstream, saved) => {
      const [dState, dWeights] = [backend.empty(state.shape), backend.empty(weights.shape)];
      const dDrive = drive && backend.empty(state.shape);
      const dGates = gates && backend.empty(gates.shape);
      const leading = [...state.shape, ...csrOperands(adjacency.transpose()), saved.state, saved.weights, step];
      backend.call(
        "sasStepGradient",
        ...leading,
        saved.gates,
        saved.update,
        upstream,
        dDrive,
        dGates,
        dState,
        dWeights,
      );
      return {
        state: () => dState,
        weights: () => dWeights,
        drive: dDrive && (() => dDrive),
        gates: dGates && (() => dGates),
      };
    },
  );
  update?.dispose();
  return next;
}

function stockSasStep(
  adjacency: SparseMatrix,
  state: tf.Tensor2D,
  weights: tf.Tensor2D,
  step: number,
  drive?: tf.Tensor2D,
  gates?: tf.Tensor2D,
): tf.Tensor2D {
  const [rotation, pull] = tf.split<tf.Tensor2D>(weights, 2, 1);
  const inner = tf.sub(
    product(product(adjacency, state), pull, { addend: drive }),
    tf.relu(tf.matMul(state, rotation)),
  );
  return tf.add(state, tf.mul(tf.relu(tf.tanh(inner)), gates ? tf.mul(gates, step) : step));
}
