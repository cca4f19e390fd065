// Backbones that encode each node alone and then spread the result over `depth` hops. Normalisation applies to the
// spread embeddings, and a residual adds the node's own to them.
import { numberRule } from "@graphsure/core";
import { product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Backbone } from "../backbone.ts";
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
      return inHalves(width, depth, (features, pass, hops) => {
        const own = product(features, weight, {
          bias,
          inputDropout: pass.dropout(settings.inputDropout),
          relu,
          dropout: pass.dropout(settings.dropout),
        });
        const finish = (middle: tf.Tensor2D): tf.Tensor2D => {
          const spread = hops < depth ? diffuse(pass.graph, middle, depth - hops, restart) : middle;
          const normalised = norm?.(spread, pass, {}) ?? spread;
          return settings.residual ? tf.add(own, normalised) : normalised;
        };
        return { state: diffuse(pass.graph, own, hops, restart), finish };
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
