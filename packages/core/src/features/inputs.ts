// A graph as a network sees it: an adjacency matrix and a feature matrix, made the same way in training and after.
import type { Warn } from "../errors.ts";
import { adjacencyOf, type CsrOptions, edgeWeights, isSymmetric, weightAttribute } from "../graph/adjacency.ts";
import { keyOf } from "../graph/array-graph.ts";
import { forEachInRow } from "../graph/csr.ts";
import type { ArrayGraph, Csr, DenseMatrix, VectorColumn } from "../graph/types.ts";
import { hashText, mixBits } from "../random.ts";
import { encodeFeatures } from "./encode.ts";
import { type FeatureEncoding, learnEncoding, learnNumeric } from "./encoding.ts";
import { structuralFeatures } from "./structure.ts";

/** Plain data, learnt from the training graph without reading a label. */
export interface InputEncoding {
  readonly direction: "both" | "forward";
  /** Weights are divided by their mean in training, so that their unit does not matter. */
  readonly weight: { readonly attribute: string; readonly mean: number } | null;
  readonly features: readonly FeatureEncoding[];
}

export interface GraphInputs {
  readonly adjacency: Csr;
  readonly symmetric: boolean;
  readonly features: Csr | DenseMatrix;
  /** Equal for graphs with the same keys, edges and features, in whatever order or form they come. */
  readonly fingerprint: string;
}

type EdgeEncoding = Omit<InputEncoding, "features">;

function scaledAdjacency(graph: ArrayGraph, { direction, weight }: EdgeEncoding): Csr {
  const weights = edgeWeights(graph, weight?.attribute ?? null);
  const scaled = weight ? weights?.map((value) => (Number.isNaN(value) ? 1 : value) / weight.mean) : undefined;
  return adjacencyOf(graph, scaled, direction);
}

function structureOf(graph: ArrayGraph, edges: EdgeEncoding): VectorColumn {
  return structuralFeatures(graph, scaledAdjacency(graph, { ...edges, direction: "both" }));
}

/** With no attribute in `features`, structural features stand in. */
export function learnInputs(
  graph: ArrayGraph,
  features: readonly string[],
  options: CsrOptions,
  warn: Warn,
): { encoding: InputEncoding; inputs: GraphInputs } {
  const attribute = weightAttribute(graph, options.weight);
  const weights = edgeWeights(graph, attribute);
  const mean = weights && weights.reduce((sum, value) => sum + (Number.isNaN(value) ? 1 : value), 0) / weights.length;
  const edges: EdgeEncoding = {
    direction: options.direction ?? "both",
    weight: attribute !== null && weights ? { attribute, mean: mean || 1 } : null,
  };
  const structure = features.length === 0 ? structureOf(graph, edges) : undefined;
  const encoding = {
    ...edges,
    features: structure ? [learnNumeric(graph, null, structure)] : features.map((name) => learnEncoding(graph, name)),
  };
  return { encoding, inputs: encodeInputs(graph, encoding, warn, structure) };
}

export function encodeInputs(
  graph: ArrayGraph,
  encoding: InputEncoding,
  warn: Warn,
  structure?: VectorColumn,
): GraphInputs {
  const features = encodeFeatures(graph, encoding.features, () => structure ?? structureOf(graph, encoding), warn);
  const adjacency = scaledAdjacency(graph, encoding);
  // Structural features follow from the edges, and their last bits from the order of the nodes.
  const own = encoding.features.every(({ attribute }) => attribute !== null) ? features : undefined;
  return {
    adjacency,
    symmetric: isSymmetric(graph, encoding.direction),
    features,
    fingerprint: fingerprint(graph, adjacency, own),
  };
}

/** Three sums of hashes, over nodes, edges and features. Saved models depend on it, so it must never change. */
function fingerprint(graph: ArrayGraph, adjacency: Csr, features: Csr | DenseMatrix | undefined): string {
  const keys = new Uint32Array(graph.nodeCount).map((_, node) => hashText(keyOf(graph, node)));
  const float = new Float32Array(1);
  const bits = new Int32Array(float.buffer);
  const sumOver = (matrix: Csr | DenseMatrix, columnHash: (column: number) => number): number => {
    let [sum, row] = [0, 0];
    const add = (column: number, value: number): void => {
      float[0] = value;
      sum = (sum + mixBits(keys[row] ^ mixBits(columnHash(column) + bits[0]))) | 0;
    };
    for (; row < matrix.rows; row++) forEachInRow(matrix, row, add);
    return sum;
  };
  const sums = [
    keys.reduce((sum, key) => (sum + key) | 0, 0),
    sumOver(adjacency, (node) => keys[node]),
    features ? sumOver(features, mixBits) : 0,
  ];
  return sums.map((sum) => (sum >>> 0).toString(16).padStart(8, "0")).join("");
}
