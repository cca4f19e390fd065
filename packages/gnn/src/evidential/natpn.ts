// NatPN (Charpentier et al. 2022): one flow gives the evidence n = N_H P(z), and a linear layer on z what it is
// evidence of. Without evidence, a row falls back to the prior.
import { withDefaults } from "@graphsure/core";
import { joinColumns, plainOperation, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { builtInHead, meanRowLoss, type OwnParts } from "../heads/built-in.ts";
import type { Head, HeadParts, HeadTarget } from "../heads/head.ts";
import { softmaxOf } from "../heads/plain.ts";
import { countParts, poolCounts } from "./count.ts";
import { boundedExp, buildDensity, EVIDENTIAL_RULES, type EvidentialOptions, logBudget } from "./density.ts";
import { dirichletParts } from "./dirichlet.ts";
import { normalParts, poolNormals } from "./normal.ts";

type Settings = Required<EvidentialOptions>;
type Layers = NonNullable<HeadParts["layers"]>;

/** Batch norm keeps the vectors too far apart for much evidence, and intervals then fall back to the prior's. */
const FOR_NUMBERS: Settings = { latent: 16, layers: 8, entropyWeight: 1e-5, norm: false };
/** In more dimensions, one flow leaves no gaps between the classes, where unfamiliar rows fall. */
const FOR_CLASSES: Settings = { ...FOR_NUMBERS, latent: 4, norm: true };

/** Raw outputs of ln n, then `outputs` numbers from z, each shifted by `offset`. */
function decoded(options: Settings, outputs: number, offset = 0): Layers {
  return {
    width: 1 + outputs,
    build(weights) {
      const density = buildDensity(weights, options, [logBudget(options.latent)]);
      const [matrix, bias] = [
        weights.matrix("decoder.weight", options.latent, outputs),
        weights.vector("decoder.bias", outputs, 0),
      ];
      return (linear, pass) => {
        const { z, logEvidence } = density(linear, pass);
        return joinColumns([logEvidence, product(z, matrix, { bias: tf.add<tf.Tensor1D>(bias, offset) })]);
      };
    },
  };
}

/** From [ln n, logits] to [ln n + ln softmax(logits), ln n]. */
function sharedOut(raw: tf.Tensor2D): tf.Tensor2D {
  const width = raw.shape[1];
  const sharesAt = (input: Float32Array, at: number): Float64Array =>
    softmaxOf(input.subarray(at + 1, at + width), width - 1).values;
  return plainOperation([raw], {
    width,
    forward([input], output) {
      for (let at = 0; at < input.length; at += width) {
        output.set(
          sharesAt(input, at).map((share) => input[at] + Math.log(Math.max(share, 1e-300))),
          at,
        );
        output[at + width - 1] = input[at];
      }
    },
    backward(upstream, [gradient], [input]) {
      for (let at = 0; at < input.length; at += width) {
        const total = upstream.subarray(at, at + width - 1).reduce((a, b) => a + b);
        gradient[at] = total + upstream[at + width - 1];
        if (upstream.subarray(at, at + width - 1).some(Boolean))
          gradient.set(
            sharesAt(input, at).map((share, column) => upstream[at + column] - share * total),
            at + 1,
          );
      }
    },
  });
}

/** The flow's negative log-likelihood, but for a constant, where `column` holds ln n. */
function flowsAt(column: number): OwnParts["flows"] {
  const loss = meanRowLoss((_truth, raw, at, slopes) => {
    slopes[at + column] = -1;
    return -raw[at + column];
  });
  return { loss, refits: true };
}

function forClasses(classes: number, options: Settings): OwnParts {
  const { width, build } = decoded(options, classes);
  return {
    width: options.latent,
    layers: {
      width,
      build(weights) {
        const layer = build(weights);
        return (linear, pass) => sharedOut(layer(linear, pass));
      },
    },
    ...dirichletParts(classes, width, options.entropyWeight),
    flows: flowsAt(classes),
    pool: (samples, passes) =>
      samples[0].map((_, at) => Math.log(samples.reduce((sum, raw) => sum + boundedExp(raw[at]), 0) / passes)),
  };
}

export function natpnForValues(
  { alpha }: HeadTarget,
  options: Settings,
): Required<Pick<OwnParts, "layers">> & OwnParts {
  const parts = normalParts(alpha, 3, options.entropyWeight);
  return { width: options.latent, layers: decoded(options, 2), ...parts, flows: flowsAt(0), pool: poolNormals };
}

function forCounts({ alpha, mean }: HeadTarget, options: Settings): OwnParts {
  return {
    width: options.latent,
    layers: decoded(options, 1, Math.log(Math.max(mean, 0.01))),
    ...countParts(alpha, options.entropyWeight),
    isUnscaled: true,
    flows: flowsAt(0),
    pool: poolCounts,
  };
}

/** A Dirichlet for classes, or a normal-inverse-gamma for numbers, with evidence from one flow. */
export function natpn(options: EvidentialOptions = {}): Head {
  function create(target: HeadTarget, given: EvidentialOptions): OwnParts {
    const isValue = target.task === "regression";
    const settings = withDefaults(isValue ? FOR_NUMBERS : FOR_CLASSES, given);
    const parts = isValue ? natpnForValues(target, settings) : forClasses(target.counts.length, settings);
    return { ...parts, options: settings };
  }
  const tasks = ["classification", "regression"] as const;
  return builtInHead<EvidentialOptions>(
    { name: "natpn", tasks, defaults: {}, rules: EVIDENTIAL_RULES, create },
    options,
  );
}

/** NatPN for counts: a gamma over a Poisson rate. */
export function natpnCount(options: EvidentialOptions = {}): Head {
  const kind = { name: "natpn-count", tasks: ["regression"], defaults: FOR_NUMBERS, rules: EVIDENTIAL_RULES } as const;
  return builtInHead({ ...kind, create: forCounts }, options);
}
