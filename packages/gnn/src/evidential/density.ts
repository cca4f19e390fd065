// What evidential heads share (Charpentier's thesis, "Uncertainty Estimation for I.I.D. and Non-I.I.D. Data"): a small
// latent vector, and radial flows that give its density. Evidence is a budget times that density, and is kept in logs.
import { numberRule, ofType, type Rule, wholeNumber } from "@graphsure/core";
import { plainOperation, radialFlow } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Pass, Weights } from "../backbone.ts";
import { sigmoid, softplus } from "../heads/built-in.ts";
import { makeNorm } from "../layers/norm.ts";

export interface EvidentialOptions {
  /** The size of the vector whose density is learnt. */
  readonly latent?: number;
  /** The layers of each flow. */
  readonly layers?: number;
  /** The weight of the posterior's entropy in the loss (lambda). */
  readonly entropyWeight?: number;
  /** Whether the latent vector has batch norm. */
  readonly norm?: boolean;
}

export const EVIDENTIAL_RULES: Record<keyof EvidentialOptions, Rule> = {
  latent: wholeNumber(1, 64),
  layers: wholeNumber(1, 64),
  entropyWeight: numberRule("from 0 to 1", (weight) => weight >= 0 && weight <= 1),
  norm: ofType("boolean"),
};

const MOST_LOG = 30;

/** exp of a logarithm that is first held within ±30. */
export function boundedExp(log: number): number {
  return Math.exp(Math.max(-MOST_LOG, Math.min(MOST_LOG, log)));
}

export function boundedExpSlope(log: number, value: number): number {
  return Math.abs(log) < MOST_LOG ? value : 0;
}

/** ln N_H, with N_H = (4 pi)^(H / 2). */
export function logBudget(latent: number): number {
  return (latent / 2) * Math.log(4 * Math.PI);
}

/** Turns each layer's last two numbers into a = softplus(.) and b = softplus(.) - a, which keep it invertible. */
export function invertible(free: tf.Tensor2D): tf.Tensor2D {
  const width = free.shape[1];
  return plainOperation([free], {
    width,
    forward([input], output) {
      output.set(input);
      for (let at = width - 2; at < input.length; at += width) {
        output[at] = softplus(input[at]);
        output[at + 1] = softplus(input[at + 1]) - output[at];
      }
    },
    backward(upstream, [gradient], [input]) {
      gradient.set(upstream);
      for (let at = width - 2; at < input.length; at += width) {
        gradient[at] = (upstream[at] - upstream[at + 1]) * sigmoid(input[at]);
        gradient[at + 1] = upstream[at + 1] * sigmoid(input[at + 1]);
      }
    },
  });
}

export interface Density {
  readonly z: tf.Tensor2D;
  /** [rows, flows] */
  readonly logEvidence: tf.Tensor2D;
}

/** One flow for each of `logBudgets`. */
export function buildDensity(
  weights: Weights,
  { latent, layers, norm }: Required<EvidentialOptions>,
  logBudgets: readonly number[],
): (linear: tf.Tensor2D, pass: Pass) => Density {
  const normalise = makeNorm(norm ? "batch" : "none", weights, "norm", latent);
  const free = weights.matrix("flow.layers", logBudgets.length * layers, latent + 2, 1 / Math.sqrt(latent));
  return (linear, pass) => {
    // One row has no moments of its own.
    const z = normalise?.(linear, { ...pass, training: pass.training && linear.shape[0] > 1 }, {}) ?? linear;
    return { z, logEvidence: tf.add(radialFlow(z, invertible(free), logBudgets.length), [...logBudgets]) };
  };
}
