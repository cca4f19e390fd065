// Graph Posterior Network (Stadler et al. 2021): each node's own evidence, spread by personalised PageRank. It is
// PostNet's for classes, and NatPN's for numbers. A row's last raw output is the logarithm of its own evidence.
import { InputError, numberRule, ofType, optionName, wholeNumber } from "@graphsure/core";
import { joinColumns, mapEntries, plainOperation, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { builtInHead, type OwnParts, overRows } from "../heads/built-in.ts";
import type { Head, HeadTarget } from "../heads/head.ts";
import { diffuse } from "../layers/diffusion.ts";
import { boundedExp, boundedExpSlope, EVIDENTIAL_RULES, type EvidentialOptions } from "./density.ts";
import { dirichletParts } from "./dirichlet.ts";
import { natpnForValues } from "./natpn.ts";
import { normalParts } from "./normal.ts";
import { postnetParts } from "./postnet.ts";

export interface GpnOptions extends EvidentialOptions {
  /** Steps of PageRank. */
  readonly hops?: number;
  /** The share of a node's own evidence that each step returns to (tau). */
  readonly restart?: number;
  /** True, the default, normalises as GCN and the authors' code do, which gives hubs more evidence; false takes means. */
  readonly symmetric?: boolean;
}

type Settings = Required<GpnOptions>;

const DEFAULTS: Settings = {
  latent: 16,
  layers: 10,
  entropyWeight: 1e-3,
  norm: false,
  hops: 10,
  restart: 0.1,
  symmetric: true,
};

const RULES = {
  ...EVIDENTIAL_RULES,
  hops: wholeNumber(1, 1000),
  restart: numberRule("a number from 0.001 to 1", (share) => share >= 0.001 && share <= 1),
  symmetric: ofType("boolean"),
};

/** Below this, a variance is lost in the rounding of the moments that it comes from. */
const LEAST_VARIANCE = 1e-5;

const logarithms = (x: tf.Tensor2D): tf.Tensor2D => mapEntries(x, Math.log, (value) => 1 / value);

/** From [ln n, mu, ln s^2] to n [1, mu, mu^2 + s^2], which add up. */
function toMoments(raw: tf.Tensor2D): tf.Tensor2D {
  return plainOperation([raw], {
    width: 3,
    forward([input], output) {
      for (let at = 0; at < input.length; at += 3) {
        const [evidence, mu] = [boundedExp(input[at]), input[at + 1]];
        output.set([evidence, evidence * mu, evidence * (mu * mu + boundedExp(input[at + 2]))], at);
      }
    },
    backward(upstream, [gradient], [input], output) {
      for (let at = 0; at < input.length; at += 3) {
        const scaled =
          upstream[at] * output[at] + upstream[at + 1] * output[at + 1] + upstream[at + 2] * output[at + 2];
        gradient[at] = boundedExpSlope(input[at], scaled);
        gradient[at + 1] = output[at] * upstream[at + 1] + 2 * output[at + 1] * upstream[at + 2];
        gradient[at + 2] = boundedExpSlope(input[at + 2], output[at] * boundedExp(input[at + 2]) * upstream[at + 2]);
      }
    },
  });
}

function fromMoments(moments: tf.Tensor2D): tf.Tensor2D {
  const varianceAt = (input: Float32Array, at: number): number =>
    input[at + 2] / input[at] - (input[at + 1] / input[at]) ** 2;
  return plainOperation([moments], {
    width: 3,
    forward([input], output) {
      for (let at = 0; at < input.length; at += 3) {
        const variance = Math.max(LEAST_VARIANCE, varianceAt(input, at));
        output.set([Math.log(input[at]), input[at + 1] / input[at], Math.log(variance)], at);
      }
    },
    backward(upstream, [gradient], [input], output) {
      for (let at = 0; at < input.length; at += 3) {
        const [mu, variance] = [output[at + 1], varianceAt(input, at)];
        const dVariance = variance > LEAST_VARIANCE ? upstream[at + 2] / variance : 0;
        const dMu = upstream[at + 1] - 2 * mu * dVariance;
        const dEvidence = upstream[at] - dMu * mu - dVariance * (variance + mu * mu);
        gradient.set(
          [dEvidence, dMu, dVariance].map((slope) => slope / input[at]),
          at,
        );
      }
    },
  });
}

function create(target: HeadTarget, options: Settings): OwnParts {
  if (target.level !== "node")
    throw new InputError(
      `${optionName("head")} is gpn, which spreads evidence among the nodes that it predicts, but this task is on ${target.level}s. Use postnet or natpn.`,
    );
  const { hops, restart, symmetric, entropyWeight } = options;
  const isValue = target.task === "regression";
  const own = (isValue ? natpnForValues : postnetParts)(target, options);
  const width = own.layers.width + 1;
  const parts = isValue
    ? normalParts(target.alpha, width, entropyWeight)
    : dirichletParts(width - 1, width, entropyWeight);
  const ofEvidence = Array.from({ length: width - 1 }, (_, column) => [Number(column === 0 || !isValue)]);
  return {
    width: own.width,
    layers: {
      width,
      build(weights) {
        const layer = own.layers.build(weights);
        return (linear, pass) => {
          const raw = layer(linear, pass);
          const amounts = isValue ? toMoments(raw) : mapEntries(raw, boundedExp, boundedExpSlope);
          const spread = diffuse(pass.graph, amounts, hops, restart, symmetric ? "gcn" : "walk");
          const ownEvidence = product(amounts, tf.tensor2d(ofEvidence));
          return joinColumns([(isValue ? fromMoments : logarithms)(spread), logarithms(ownEvidence)]);
        };
      },
    },
    ...parts,
    flows: own.flows && { loss: own.flows.loss },
    uncertainty: (raw) => ({
      ...parts.uncertainty(raw),
      ownEvidence: overRows(raw, width, (at) => Math.exp(raw[at + width - 1])),
    }),
  };
}

/** For nodes whose neighbours are like them. A node with junk features has no evidence, and takes its neighbours' answer. */
export function gpn(options: GpnOptions = {}): Head {
  const tasks = ["classification", "regression"] as const;
  return builtInHead({ name: "gpn", tasks, defaults: DEFAULTS, rules: RULES, create }, options);
}
