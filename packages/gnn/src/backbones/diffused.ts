// Backbones that encode each node alone and then spread the result over `depth` hops. Normalisation applies to the
// spread embeddings, and a residual adds the node's own to them.
import { numberRule } from "@graphsure/core";
import { type Matrix, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Backbone, Pass } from "../backbone.ts";
import { rowRange } from "../large/parts.ts";
import { firstRows, withStages } from "../large/stages.ts";
import { diffuse } from "../layers/diffusion.ts";
import { makeNorm } from "../layers/norm.ts";
import { builtIn, inHalves } from "./built-in.ts";
import { type BackboneOptions, resolveOptions } from "./options.ts";

type Settings = Required<BackboneOptions>;

export interface AppnpOptions extends BackboneOptions {
  /** The share of a node's own embedding that each hop returns to (the paper's alpha). */
  readonly restart?: number;
}

function diffused(name: string, settings: Settings, relu: boolean, restart: number): Backbone {
  const { depth, width } = settings;
  return builtIn({
    name,
    options: settings,
    build(weights, inputWidth) {
      const weight = weights.matrix("encoder.weight", inputWidth, width);
      // Without a ReLU after it, a bias would only repeat the head's.
      const bias = relu ? weights.vector("encoder.bias", width, 0) : undefined;
      const norm = makeNorm(settings.norm, weights, "norm", width);
      const encode = (features: Matrix, pass: Pass): tf.Tensor2D =>
        product(features, weight, {
          bias,
          inputDropout: pass.dropout(settings.inputDropout),
          relu,
          dropout: pass.dropout(settings.dropout),
        });
      const finish = (spread: tf.Tensor2D, own: tf.Tensor2D | undefined, pass: Pass): tf.Tensor2D => {
        const normalised = norm?.(spread, pass, {}) ?? spread;
        return own && settings.residual ? tf.add(own, normalised) : normalised;
      };
      const network = inHalves(width, depth, (features, pass, hops) => {
        const own = encode(features, pass);
        return {
          state: diffuse(pass.graph, own, hops, restart),
          finish: (middle) =>
            finish(hops < depth ? diffuse(pass.graph, middle, depth - hops, restart) : middle, own, pass),
        };
      });
      return withStages(network, {
        encode(features, pass) {
          const own = encode(features, pass);
          return { state: own, kept: restart > 0 || settings.residual ? own : undefined };
        },
        rounds: depth,
        round(_at, { state, kept }, { graph }, rows) {
          const spread = product(rowRange(graph.operator("gcn").csr, 0, rows), state as tf.Tensor2D);
          return kept ? tf.add(tf.mul(spread, 1 - restart), tf.mul(firstRows(kept, rows), restart)) : spread;
        },
        finish: ({ state, kept }, pass) => finish(state, kept, pass),
        reads: "gcn",
      });
    },
  });
}

/** Simplified graph convolution (Wu et al. 2019): linear from end to end. */
export function sgc(options: BackboneOptions = {}): Backbone {
  const defaults: Settings = { depth: 2, width: 64, dropout: 0, inputDropout: 0, residual: false, norm: "none" };
  return diffused("sgc", resolveOptions("sgc", defaults, options), false, 0);
}

/** Personalised PageRank over a one-layer encoder (Gasteiger et al. 2019). */
export function appnp(options: AppnpOptions = {}): Backbone {
  const defaults: Required<AppnpOptions> = {
    depth: 10,
    width: 64,
    dropout: 0.5,
    inputDropout: 0,
    residual: false,
    norm: "none",
    restart: 0.1,
  };
  const restartRule = numberRule("a number from 0 to 1", (share) => share >= 0 && share <= 1);
  const settings = resolveOptions("appnp", defaults, options, { restart: restartRule });
  return diffused("appnp", settings, true, settings.restart);
}
