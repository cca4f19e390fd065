// finish(gain * (x - mean) / sqrt(variance + epsilon)), with the moments of each row or of each column.
import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend, type GraphsureBackend, type Operand } from "../backend/backend.ts";
import type { Gradients } from "../backend/fused.ts";
import type { KernelName } from "../backend/runner.ts";
import { stockMoments } from "../stock/reductions.ts";
import { type Finish, fusedWithFinish, stockFinish } from "./finish.ts";

const EPSILON = 1e-5;

/** Each [width] for columns. The variance divides by the count, not by one less. */
export interface Moments {
  readonly mean: tf.Tensor;
  readonly variance: tf.Tensor;
}

type NormInputs = { x: tf.Tensor2D; gain: tf.Tensor1D };

function stockNorm({ x, gain }: NormInputs, { mean, variance }: Moments, finish: Finish): tf.Tensor2D {
  return stockFinish(tf.mul(tf.mul(tf.sub(x, mean), tf.rsqrt(tf.add(variance, EPSILON))), gain), finish);
}

function normGradients(
  backend: GraphsureBackend,
  kernel: KernelName,
  { x, gain }: NormInputs,
  rest: Operand[],
): Gradients<NormInputs> {
  const [dx, dGain] = [backend.empty(x.shape), backend.empty(gain.shape)];
  backend.call(kernel, ...x.shape, x, gain, EPSILON, ...rest, dx, dGain);
  return { x: () => dx, gain: () => dGain };
}

export function layerNorm(x: tf.Tensor2D, gain: tf.Tensor1D, finish: Finish = {}): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return stockNorm({ x, gain }, stockMoments(x, 1), finish);
  return fusedWithFinish(backend, finish, {
    inputs: { x, gain },
    shape: x.shape,
    forward: (operands, output) => backend.call("layerNorm", ...x.shape, x, gain, EPSILON, ...operands, output),
    backward: (dz, saved) => normGradients(backend, "layerNormGradient", saved, [dz]),
  });
}

function columnMoments(x: tf.Tensor2D): Moments {
  const backend = fusingBackend();
  if (!backend) return stockMoments(x, 0);
  const [mean, variance] = [backend.empty([x.shape[1]]), backend.empty([x.shape[1]])];
  backend.call("columnMoments", ...x.shape, x, mean, variance);
  return { mean, variance };
}

/** Uses the constant moments `fixed` or else x's own, which it returns for a running average. */
export function batchNorm(
  x: tf.Tensor2D,
  gain: tf.Tensor1D,
  fixed?: Moments,
  finish: Finish = {},
): Moments & { readonly output: tf.Tensor2D } {
  const backend = fusingBackend();
  const { mean, variance } = fixed ?? columnMoments(x);
  if (!backend) return { mean, variance, output: stockNorm({ x, gain }, { mean, variance }, finish) };
  const output = fusedWithFinish(backend, finish, {
    inputs: { x, gain, mean, variance },
    shape: x.shape,
    forward: (operands, result) =>
      backend.call("batchNorm", ...x.shape, x, gain, EPSILON, mean, variance, ...operands, result),
    backward: (dz, saved) =>
      normGradients(backend, "batchNormGradient", saved, [saved.mean, saved.variance, !fixed, dz]),
  });
  return { mean, variance, output };
}
