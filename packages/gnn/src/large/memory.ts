// The working memory of a network on a graph. It is counted and not measured, so the same inputs always lead to the same choice.
import type { Csr } from "@graphsure/core";
import type { Backbone } from "../backbone.ts";
import { isBuiltIn } from "../backbones/built-in.ts";

/** In GB. */
export const DEFAULT_MEMORY = 1;
export const BYTES_PER_GB: number = 2 ** 30;

/** The matrices [nodes, width] that one layer holds in a training step, gradients included. */
const LAYER_MATRICES: Readonly<Record<string, number>> = {
  mlp: 3,
  sgc: 2,
  appnp: 4,
  sas: 3,
  gcn: 5,
  hgnn: 5,
  sage: 7,
  gin: 9,
  pna: 31,
  gat: 7,
};
const OWN_LAYER_MATRICES = 8;
const NORM_MATRICES = 1;
const RESIDUAL_MATRICES = 1;
const OUTER_MATRICES = 4;

export interface GraphSize {
  readonly nodes: number;
  /** Of the adjacency matrix. */
  readonly entries: number;
}

export function sizeOf({ rows, indices }: Csr): GraphSize {
  return { nodes: rows, entries: indices.length };
}

/** A backbone of a user's own is taken for 2 x 64, unless its options say otherwise. */
export function shapeOf({ options }: Backbone): { depth: number; width: number } {
  return { depth: Number(options?.depth) || 2, width: Number(options?.width) || 64 };
}

function layerBytes(backbone: Backbone, { nodes }: GraphSize): number {
  const { name, options: { norm = "none", residual = false } = {} } = backbone;
  const isStack = !["sgc", "appnp"].includes(name);
  const extras = isStack ? (norm === "none" ? 0 : NORM_MATRICES) + (residual ? RESIDUAL_MATRICES : 0) : 0;
  const matrices = isBuiltIn(backbone) ? LAYER_MATRICES[name] + extras : OWN_LAYER_MATRICES;
  return 4 * matrices * nodes * shapeOf(backbone).width;
}

/** Of a training step on the whole of a graph, with the operator and its transpose. */
export function trainingBytes(backbone: Backbone, size: GraphSize): number {
  const { depth, width } = shapeOf(backbone);
  return depth * layerBytes(backbone, size) + 4 * OUTER_MATRICES * size.nodes * width + 16 * size.entries;
}

/** Prediction frees each layer before the next, and holds no gradients. */
function predictionBytes(backbone: Backbone, size: GraphSize): number {
  return layerBytes(backbone, size) / 2 + 4 * 2 * size.nodes * shapeOf(backbone).width;
}

/** The share of the memory that one block of prediction may take. */
const BLOCK_SHARE = 0.25;

/** The most nodes in one block of prediction, or nothing if the whole graph fits. */
export function blockNodes(backbone: Backbone, size: GraphSize, memory: number = DEFAULT_MEMORY): number | undefined {
  const share = (memory * BYTES_PER_GB) / predictionBytes(backbone, size);
  return share >= 1 ? undefined : Math.ceil(BLOCK_SHARE * share * size.nodes);
}
