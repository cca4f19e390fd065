// skip + dropout(relu(gain * (x - mean) / sqrt(variance + epsilon) + bias)), with the moments of each row or column.
import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend, type GraphsureBackend, type Operand } from "../backend/backend.ts";
import { fused } from "../backend/fused.ts";
import { stockMoments } from "../stock/reductions.ts";
import { dropoutOperands, stockDropout } from "./dropout.ts";
import { type Finish, stockFinish } from "./finish.ts";

const EPSILON = 1e-5;

/** Each [width] for columns. The variance divides by the count, not by one less. */
export interface Moments {
  readonly mean: tf.Tensor;
  readonly variance: tf.Tensor;
}

export interface NormFinish extends Omit<Finish, "addend"> {
  /** [rows, width], added last: a residual layer's input. */
  readonly skip?: tf.Tensor2D;
}

type NormInputs = { x: tf.Tensor2D; gain: tf.Tensor1D };

function plusSkip(y: tf.Tensor2D, { skip }: NormFinish): tf.Tensor2D {
  return skip ? tf.add(skip, y) : y;
}

function stockNorm({ x, gain }: NormInputs, { mean, variance }: Moments, finish: NormFinish): tf.Tensor2D {
  const scaled = tf.mul<tf.Tensor2D>(tf.mul(tf.sub(x, mean), tf.rsqrt(tf.add(variance, EPSILON))), gain);
  return plusSkip(stockFinish(scaled, finish), finish);
}

/** With `columns` it is a batch norm. `areOwn` says that they are x's moments, and so pass gradients on. */
function fusedNorm(
  backend: GraphsureBackend,
  inputs: NormInputs,
  finish: NormFinish,
  columns?: Moments & { readonly areOwn: boolean },
): tf.Tensor2D {
  const [{ bias, skip, relu = false, dropout }, { shape }] = [finish, inputs.x];
  if (dropout?.shared)
    return tf.tidy(() => plusSkip(stockDropout(fusedNorm(backend, inputs, { bias, relu }, columns), dropout), finish));
  const all = { ...inputs, bias, skip, mean: columns?.mean, variance: columns?.variance };
  const leading = (own: typeof all): Operand[] => [
    ...[...shape, own.x, own.gain, EPSILON, own.bias, own.skip, relu, ...dropoutOperands(dropout)],
    ...(columns ? [own.mean, own.variance] : []),
  ];
  const kernel = columns ? "batchNorm" : "layerNorm";
  return fused(
    all,
    () => {
      const output = backend.empty<tf.Tensor2D>(shape);
      backend.call(kernel, ...leading(all), output);
      return output;
    },
    (upstream, saved) => {
      const [dx, dGain, dBias] = [shape, [shape[1]], [shape[1]]].map((own) => backend.empty(own));
      const rest = [...(columns ? [columns.areOwn] : []), upstream, dx, dGain, dBias];
      backend.call(`${kernel}Gradient`, ...leading({ ...saved, skip: undefined }), ...rest);
      return { x: () => dx, gain: () => dGain, bias: () => dBias, skip: () => tf.clone(upstream) };
    },
  );
}

export function layerNorm(x: tf.Tensor2D, gain: tf.Tensor1D, finish: NormFinish = {}): tf.Tensor2D {
  const backend = fusingBackend();
  return backend ? fusedNorm(backend, { x, gain }, finish) : stockNorm({ x, gain }, stockMoments(x, 1), finish);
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
  finish: NormFinish = {},
): Moments & { readonly output: tf.Tensor2D } {
  const [backend, moments] = [fusingBackend(), fixed ?? columnMoments(x)];
  const output = backend
    ? fusedNorm(backend, { x, gain }, finish, { ...moments, areOwn: !fixed })
    : stockNorm({ x, gain }, moments, finish);
  return { ...moments, output };
}
