// A readout turns the embeddings of nodes into a row for each thing that is predicted, and puts the head's layer on it.
import { product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Pass, Weights } from "./backbone.ts";
import type { Batch, EdgeGroup } from "./batches.ts";
import { linearLayer } from "./layers/layer.ts";
import { logSizes, type Pooling, pool } from "./layers/pooling.ts";

/** A readout as a saved model holds it. */
export type ReadoutSettings =
  | { readonly level: "node" }
  | { readonly level: "edge"; readonly directed: boolean }
  | { readonly level: "graph"; readonly pooling: Pooling; readonly typicalNodes: number };

export interface ReadoutWidths {
  readonly embeddings: number;
  readonly edgeFeatures: number;
  readonly outputs: number;
}

/** From [nodes, embedding width] to [the batch's rows, outputs]. */
export type Readout = (embeddings: tf.Tensor2D, batch: Batch, pass: Pass) => tf.Tensor2D;

/** relu(h_s W_s + h_t W_t + (h_s * h_t) W_p + e W_e + b). Undirected edges have W_s = W_t, so their ends can swap. */
function edgeReadout(weights: Weights, directed: boolean, widths: ReadoutWidths): Readout {
  const width = widths.embeddings;
  const square = (name: string): tf.Tensor2D => weights.matrix(`readout.${name}`, width, width);
  const [ofSource, ofBoth] = [square("source"), square("both")];
  const ofTarget = directed ? square("target") : ofSource;
  const ofEdge = widths.edgeFeatures > 0 ? weights.matrix("readout.edge", widths.edgeFeatures, width) : undefined;
  const bias = weights.vector("readout.bias", width, 0);
  const head = linearLayer(weights, "head", width, widths.outputs);
  return (embeddings, { edges = [] }, pass) => {
    const [asSource, asTarget] = [ofSource, ofTarget].map((weight) => product(embeddings, weight));
    const read = ({ sources, targets, features }: EdgeGroup): tf.Tensor2D => {
      const own = features && ofEdge && product(features(), ofEdge);
      const addend = product(sources, asSource, { addend: product(targets, asTarget, { addend: own }) });
      const both = tf.mul<tf.Tensor2D>(product(sources, embeddings), product(targets, embeddings));
      return head(product(both, ofBoth, { bias, addend, relu: true }), pass);
    };
    return tf.concat(edges.map((group) => tf.tidy(() => read(group))));
  };
}

export function buildReadout(settings: ReadoutSettings, weights: Weights, widths: ReadoutWidths): Readout {
  if (settings.level === "edge") return edgeReadout(weights, settings.directed, widths);
  const head = linearLayer(weights, "head", widths.embeddings, widths.outputs);
  if (settings.level === "node") return (embeddings, _batch, pass) => head(embeddings, pass);
  const hidden = linearLayer(weights, "readout", widths.embeddings, widths.embeddings);
  const ofSize = settings.pooling === "sized" ? weights.matrix("readout.size", 1, widths.embeddings, 1) : undefined;
  return (embeddings, { starts }, pass) => {
    const pooled = pool(embeddings, starts as Int32Array, settings.pooling, settings.typicalNodes);
    const addend = ofSize && product(logSizes(starts as Int32Array, settings.typicalNodes), ofSize);
    const around = { relu: true, addend };
    return head(hidden(pooled, pass, around), pass);
  };
}
