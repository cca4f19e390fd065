// Backbones that stack one kind of layer: h <- dropout(relu(norm(layer(h)))), `depth` times. With residuals, a linear
// encoder comes first and each layer's result is added to h.
import { InputError, numberRule, wholeNumber } from "@graphsure/core";
import type { Matrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Backbone, Network, Pass, Weights } from "../backbone.ts";
import { firstRows, type Stages, withStages } from "../large/stages.ts";
import { gatLayer } from "../layers/gat.ts";
import { gcnLayer } from "../layers/gcn.ts";
import { ginLayer } from "../layers/gin.ts";
import { hgnnLayer } from "../layers/hgnn.ts";
import { linearLayer, type MakeLayer } from "../layers/layer.ts";
import { makeNorm } from "../layers/norm.ts";
import { pnaLayer } from "../layers/pna.ts";
import { repeat } from "../layers/repeat.ts";
import { sageLayer } from "../layers/sage.ts";
import { builtIn, inHalves } from "./built-in.ts";
import { type BackboneOptions, RATE_RULE, resolveOptions } from "./options.ts";

type Settings = Required<BackboneOptions>;

export interface GatOptions extends BackboneOptions {
  /** Attention heads, which share the width equally. By default the most, up to 4, that divide it. */
  readonly heads?: number;
  /** The share of attention weights zeroed at each training step. */
  readonly attentionDropout?: number;
}

export interface PnaOptions extends BackboneOptions {
  /** The degree that is neither amplified nor attenuated. For the model "pna", `fit` measures it. */
  readonly typicalDegree?: number;
}

const DEFAULTS: Settings = { depth: 2, width: 64, dropout: 0.5, inputDropout: 0, residual: false, norm: "none" };

function buildStack(
  makeLayer: MakeLayer,
  reads: Stages["reads"],
  settings: Settings,
  weights: Weights,
  inputWidth: number,
): Network {
  const { depth, width, residual } = settings;
  const encoder = residual ? linearLayer(weights, "encoder", inputWidth, width) : undefined;
  const blocks = Array.from({ length: depth }, (_, at) => {
    const readsFeatures = at === 0 && !encoder;
    const layer = makeLayer(weights, `layers.${at}`, readsFeatures ? inputWidth : width, width);
    const norm = makeNorm(settings.norm, weights, `norms.${at}`, width);
    return (x: Matrix, pass: Pass, rows: number = x.shape[0]): tf.Tensor2D => {
      const inputDropout = readsFeatures ? pass.dropout(settings.inputDropout) : undefined;
      const finish = { relu: true, dropout: pass.dropout(settings.dropout) };
      const skip = residual ? firstRows(x as tf.Tensor2D, rows) : undefined;
      if (norm) return norm(firstRows(layer(x, pass, { inputDropout }), rows), pass, { ...finish, skip });
      const update = firstRows(layer(x, pass, { inputDropout, ...finish }), rows);
      return skip ? tf.add(skip, update) : update;
    };
  });
  const encode: Stages["encode"] =
    encoder &&
    ((features, pass) => ({
      state: encoder(features, pass, {
        inputDropout: pass.dropout(settings.inputDropout),
        dropout: pass.dropout(settings.dropout),
      }),
    }));
  const network = inHalves(width, depth, (features, pass, layers) => ({
    state: repeat(layers, encode?.(features, pass).state ?? features, (state, at) => blocks[at](state, pass)),
    finish: (middle) => repeat(depth - layers, middle, (state, at) => blocks[layers + at](state, pass)),
  }));
  return withStages(network, {
    encode,
    rounds: depth,
    round: (at, { state }, pass, rows) => blocks[at](state, pass, rows),
    reads,
    dropsFeatures: !encoder && settings.inputDropout > 0,
  });
}

function stack(name: string, makeLayer: MakeLayer, reads: Stages["reads"], settings: Settings): Backbone {
  return builtIn({
    name,
    options: settings,
    build: (weights, inputWidth) => buildStack(makeLayer, reads, settings, weights, inputWidth),
  });
}

/** Graph convolution (Kipf and Welling 2017). */
export function gcn(options: BackboneOptions = {}): Backbone {
  return stack("gcn", gcnLayer, "gcn", resolveOptions("gcn", DEFAULTS, options));
}

/** GraphSAGE with the mean over neighbours (Hamilton et al. 2017). */
export function sage(options: BackboneOptions = {}): Backbone {
  return stack("sage", sageLayer, "mean", resolveOptions("sage", DEFAULTS, options));
}

/** Graph isomorphism network (Xu et al. 2019). Its sums grow with the degree, so it is normalised by default. */
export function gin(options: BackboneOptions = {}): Backbone {
  return stack("gin", ginLayer, "sum", resolveOptions<Settings>("gin", { ...DEFAULTS, norm: "layer" }, options));
}

/** Hypergraph convolution (Feng et al. 2019), by means. They blur a node's own state, so it has residuals by default. */
export function hgnn(options: BackboneOptions = {}): Backbone {
  return stack("hgnn", hgnnLayer, "walk", resolveOptions<Settings>("hgnn", { ...DEFAULTS, residual: true }, options));
}

/** Principal neighbourhood aggregation (Corso et al. 2020). */
export function pna(options: PnaOptions = {}): Backbone {
  const rules = { typicalDegree: numberRule("a number of at least 1", (degree) => degree >= 1) };
  const settings = resolveOptions<Required<PnaOptions>>(
    "pna",
    { ...DEFAULTS, norm: "layer", typicalDegree: 4 },
    options,
    rules,
  );
  return stack("pna", pnaLayer(settings.typicalDegree), "each", settings);
}

/** Layers that see no edges. */
export function mlp(options: BackboneOptions = {}): Backbone {
  return stack("mlp", linearLayer, "none", resolveOptions("mlp", { ...DEFAULTS, depth: 1 }, options));
}

/** Graph attention (Veličković et al. 2018). */
export function gat(options: GatOptions = {}): Backbone {
  const dividing = [4, 3, 2].find((count) => (options?.width ?? DEFAULTS.width) % count === 0) ?? 1;
  const rules = { heads: wholeNumber(1, 1024), attentionDropout: RATE_RULE };
  const settings = resolveOptions("gat", { ...DEFAULTS, heads: dividing, attentionDropout: 0 }, options, rules);
  if (settings.width % settings.heads !== 0) {
    throw new InputError(
      `The model gat cannot share a width of ${settings.width} among ${settings.heads} heads. Make the width a multiple of heads.`,
    );
  }
  return stack("gat", gatLayer(settings.heads, settings.attentionDropout), "each", settings);
}
