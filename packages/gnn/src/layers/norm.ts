import { batchNorm, layerNorm, type NormFinish } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Pass, Weights } from "../backbone.ts";

export type NormName = "none" | "layer" | "batch";

export const NORMS: readonly NormName[] = ["none", "layer", "batch"];

export type Norm = (x: tf.Tensor2D, pass: Pass, finish: NormFinish) => tf.Tensor2D;

/** The weight of the newest moments in a batch norm's running ones. */
const MOMENTUM = 0.1;

export function makeNorm(kind: NormName, weights: Weights, name: string, width: number): Norm | undefined {
  if (kind === "none") return undefined;
  const gain = weights.vector(`${name}.gain`, width, 1);
  const bias = weights.vector(`${name}.bias`, width, 0);
  if (kind === "layer") return (x, _pass, finish) => layerNorm(x, gain, { ...finish, bias });

  const running = {
    mean: weights.state(`${name}.mean`, width, 0),
    variance: weights.state(`${name}.variance`, width, 1),
  };
  const blend = (old: tf.Variable, latest: tf.Tensor, scale: number): void =>
    old.assign(tf.add(tf.mul(old, 1 - MOMENTUM), tf.mul(latest, MOMENTUM * scale)));
  return (x, { training }, finish) => {
    const { output, mean, variance } = batchNorm(x, gain, training ? undefined : running, { ...finish, bias });
    if (training) {
      blend(running.mean, mean, 1);
      // The running variance is the unbiased one.
      blend(running.variance, variance, x.shape[0] / Math.max(1, x.shape[0] - 1));
    }
    return output;
  };
}
