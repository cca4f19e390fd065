// What lies between the vector of a node, edge or graph and its raw outputs.
import { product } from "@graphsure/kernels";
import type * as tf from "@tensorflow/tfjs-core";
import type { Pass, Weights } from "./backbone.ts";
import type { BuiltHead } from "./heads/built.ts";
import { linearLayer } from "./layers/layer.ts";
import { makeNorm, type Norm } from "./layers/norm.ts";
import type { ReadoutSettings } from "./readouts.ts";
import { type AnchorUse, anchoredLayer } from "./uncertainty/anchoring.ts";
import type { Sampling } from "./uncertainty/sampling.ts";
import { weightsUnder } from "./weights.ts";

export interface TopDesign {
  readonly readout: ReadoutSettings;
  readonly head: BuiltHead;
  readonly sampling?: Sampling;
}

/** `sizes` are the graphs' log sizes [graphs, 1]. */
export type Top = (vectors: tf.Tensor2D, pass: Pass, use: AnchorUse, sizes?: tf.Tensor2D) => tf.Tensor2D;

/** The head's own layers, after its linear one. */
export function headLayers(head: BuiltHead, weights: Weights): (linear: tf.Tensor2D, pass: Pass) => tf.Tensor2D {
  return head.layers?.build(weightsUnder("head.", weights)) ?? ((linear) => linear);
}

/** Whether the top is dense layers and nothing else. */
export function isPlainTop({ readout, head, sampling }: TopDesign): boolean {
  return !head.layers && sampling?.anchor?.place !== "readout" && !(readout.level === "graph" && readout.deep);
}

/** Graphs get a hidden layer. So does an anchor, which on a linear head would move all rows alike. */
function lastLayers({ readout, head, sampling }: TopDesign, weights: Weights, width: number, dropout = 0): Top {
  const anchor = sampling?.anchor?.place === "readout" ? sampling.anchor : undefined;
  const linear = linearLayer(weights, "head", width, head.inputs);
  const hidden = readout.level === "graph" && !anchor ? linearLayer(weights, "readout", width, width) : undefined;
  const ofSize =
    readout.level === "graph" && readout.pooling === "sized" ? weights.matrix("readout.size", 1, width, 1) : undefined;
  const anchored = anchor && anchoredLayer(weights, anchor.count, width);
  const layers = headLayers(head, weights);
  const stacked = readout.level === "graph" && !head.layers;
  return (vectors, pass, use, sizes) => {
    const rest = (last: tf.Tensor2D): tf.Tensor2D => layers(linear(last, pass), pass);
    const around = { relu: true, dropout: pass.dropout(dropout), addend: ofSize && sizes && product(sizes, ofSize) };
    return anchored
      ? anchored(vectors, { pass, use, rest, stacked }, around.addend)
      : rest(hidden?.(vectors, pass, around) ?? vectors);
  };
}

/** Means over many nodes differ little from graph to graph. A deep readout's batch norm spreads them out. */
export function buildTop(design: TopDesign, weights: Weights, width: number): Top {
  const deep = design.readout.level === "graph" ? design.readout.deep : undefined;
  if (!deep) return lastLayers(design, weights, width);
  const first = weights.matrix("readout.first.weight", width, deep.width);
  const norm = makeNorm("batch", weights, "readout.norm", deep.width) as Norm;
  const rest = lastLayers(design, weights, deep.width, deep.dropout);
  return (vectors, pass, use, sizes) =>
    rest(norm(product(vectors, first), pass, { relu: true, dropout: pass.dropout(deep.dropout) }), pass, use, sizes);
}
