// A readout turns the embeddings of nodes into a row for each thing that is predicted, and puts the top on it.
import { type Matrix, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Pass, Weights } from "./backbone.ts";
import { anchorUse, type Batch, EDGES_PER_GROUP, type EdgeGroup } from "./batches.ts";
import { linearLayer } from "./layers/layer.ts";
import { logSizes, type Pooling, pool } from "./layers/pooling.ts";
import { buildTop, headLayers, type TopDesign } from "./top.ts";

/** RR-GNN's models of edge values, which also read the values of the training edges. */
export const EDGE_MODELS = ["gae", "digae", "line"] as const;

export interface EdgeReadoutSettings {
  readonly level: "edge";
  readonly directed: boolean;
  readonly model?: (typeof EDGE_MODELS)[number];
}

interface GraphReadoutSettings {
  readonly level: "graph";
  readonly pooling: Pooling;
  readonly typicalNodes: number;
  /** A second hidden layer, with batch norm. Both then have this width and dropout. */
  readonly deep?: { readonly width: number; readonly dropout: number };
}

/** A readout as a saved model holds it. */
export type ReadoutSettings = { readonly level: "node" } | EdgeReadoutSettings | GraphReadoutSettings;

export interface ReadoutDesign extends TopDesign {
  /** Of the edges' own features. */
  readonly widths: { readonly edges: number };
  /** Is shown the vectors [rows, width] that the outputs are read from, once for each run of the readout. */
  watch?(rows: Int32Array, vectors: tf.Tensor2D): void;
}

/** From [nodes, embedding width] to [the batch's rows, raw outputs]. */
export type Readout = (embeddings: tf.Tensor2D, batch: Batch, pass: Pass) => tf.Tensor2D;

/** The rows of the edges in a batch's group. */
function rowsOfGroup({ rows }: Batch, group: number): Int32Array {
  return rows.subarray(group * EDGES_PER_GROUP, (group + 1) * EDGES_PER_GROUP);
}

/** relu(h_s W_s + h_t W_t + (h_s * h_t) W_p + e W_e + b). Undirected edges have W_s = W_t, so their ends can swap. */
function edgeReadout(design: ReadoutDesign, directed: boolean, weights: Weights, width: number): Readout {
  const { edges: edgeFeatures } = design.widths;
  const square = (name: string): tf.Tensor2D => weights.matrix(`readout.${name}`, width, width);
  const [ofSource, ofBoth] = [square("source"), square("both")];
  const ofTarget = directed ? square("target") : ofSource;
  const ofEdge = edgeFeatures > 0 ? weights.matrix("readout.edge", edgeFeatures, width) : undefined;
  const bias = weights.vector("readout.bias", width, 0);
  const top = buildTop(design, weights, width);
  return (embeddings, batch, pass) => {
    const { edges = [] } = batch;
    const [asSource, asTarget] = [ofSource, ofTarget].map((weight) => product(embeddings, weight));
    const read = ({ sources, targets, features }: EdgeGroup, group: number): tf.Tensor2D => {
      const own = features && ofEdge && product(features(), ofEdge);
      const addend = product(sources, asSource, { addend: product(targets, asTarget, { addend: own }) });
      const both = tf.mul<tf.Tensor2D>(product(sources, embeddings), product(targets, embeddings));
      const vectors = product(both, ofBoth, { bias, addend, relu: true });
      design.watch?.(rowsOfGroup(batch, group), vectors);
      return top(vectors, pass, anchorUse(batch, "units"));
    };
    return tf.concat(edges.map((group, at) => tf.tidy(() => read(group, at))));
  };
}

const PRODUCT_WIDTH = 16;

/**
 * Each output has embeddings of its own, and is z_s . z_t + e W_e + b (GAE), or the same with one z for sources and
 * another for targets (DiGAE). On undirected edges, DiGAE takes the mean of both ways.
 */
function productReadout(
  { head, widths, watch }: ReadoutDesign,
  { model, directed }: EdgeReadoutSettings,
  weights: Weights,
  width: number,
): Readout {
  const [edgeFeatures, outputs] = [widths.edges, head.inputs];
  const roles = model === "gae" ? ["source"] : ["source", "target"];
  const layers = roles.map((role) => linearLayer(weights, `readout.${role}`, width, outputs * PRODUCT_WIDTH));
  const ofEdge = edgeFeatures > 0 ? weights.matrix("readout.edge", edgeFeatures, outputs) : undefined;
  const bias = weights.vector("head.bias", outputs, 0);
  const toRaw = headLayers(head, weights);
  const bothWays = model === "digae" && !directed;
  // [outputs * PRODUCT_WIDTH, outputs]: adds up each output's own columns, scaled to keep their variance.
  const share = 1 / Math.sqrt(PRODUCT_WIDTH) / (bothWays ? 2 : 1);
  const sums = new Float32Array(outputs * PRODUCT_WIDTH * outputs);
  for (let row = 0; row < outputs * PRODUCT_WIDTH; row++) sums[row * outputs + Math.floor(row / PRODUCT_WIDTH)] = share;
  return (embeddings, batch, pass) => {
    const { edges = [] } = batch;
    const [asSource, asTarget = asSource] = layers.map((layer) => layer(embeddings, pass));
    const pair = (from: Matrix, to: Matrix): tf.Tensor2D => tf.mul(product(from, asSource), product(to, asTarget));
    const read = ({ sources, targets, features }: EdgeGroup, group: number): tf.Tensor2D => {
      const terms = bothWays
        ? tf.add<tf.Tensor2D>(pair(sources, targets), pair(targets, sources))
        : pair(sources, targets);
      watch?.(rowsOfGroup(batch, group), terms);
      const addend = features && ofEdge && product(features(), ofEdge);
      return toRaw(product(terms, tf.tensor2d(sums, [outputs * PRODUCT_WIDTH, outputs]), { bias, addend }), pass);
    };
    return tf.concat(edges.map((group, at) => tf.tidy(() => read(group, at))));
  };
}

export function buildReadout(design: ReadoutDesign, weights: Weights, width: number): Readout {
  const { readout } = design;
  if (readout.level === "edge" && readout.model !== "line")
    return readout.model
      ? productReadout(design, readout, weights, width)
      : edgeReadout(design, readout.directed, weights, width);
  const top = buildTop(design, weights, width);
  return (embeddings, batch, pass) => {
    const [use, starts] = [anchorUse(batch, "units"), batch.starts as Int32Array];
    // On the line graph, edges are the nodes.
    const pooled = readout.level === "graph" ? readout : undefined;
    const vectors = pooled ? pool(embeddings, starts, pooled.pooling, pooled.typicalNodes) : embeddings;
    design.watch?.(batch.rows, vectors);
    return top(vectors, pass, use, pooled && logSizes(starts, pooled.typicalNodes));
  };
}
