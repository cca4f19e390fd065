// A graph as a network sees it: an adjacency matrix and a feature matrix, made the same way in training and after.
import type { Warn } from "../errors.ts";
import {
  adjacencyOf,
  type CsrOptions,
  edgeWeights,
  expandedAdjacency,
  isSymmetric,
  refuseHyperedgeWeight,
  weightAttribute,
} from "../graph/adjacency.ts";
import type { Items } from "../graph/items.ts";
import type { ArrayGraph, Csr, DenseMatrix, VectorColumn } from "../graph/types.ts";
import { deriveColumn, type Sources } from "./derived.ts";
import { encodeFeatures } from "./encode.ts";
import { type FeatureEncoding, learnEncoding, learnNumeric, type NumericEncoding, totalWidth } from "./encoding.ts";
import { fingerprints } from "./fingerprint.ts";

/** Plain data, learnt from the training graph without reading a label. */
export interface InputEncoding {
  readonly direction: "both" | "forward";
  /** Weights are divided by their mean in training, so that their unit does not matter. */
  readonly weight: { readonly attribute: string; readonly mean: number } | null;
  /** Attributes come first, and the sums of the edges' features last. */
  readonly features: readonly FeatureEncoding[];
  readonly edgeFeatures?: readonly FeatureEncoding[];
}

export interface GraphInputs {
  readonly graph: ArrayGraph;
  /** Each graph's first node, then the number of nodes. */
  readonly starts: Int32Array;
  readonly adjacency: Csr;
  /** Whether the adjacency is that of a hypergraph. */
  readonly isHypergraph?: boolean;
  readonly symmetric: boolean;
  readonly features: Csr | DenseMatrix;
  readonly edgeFeatures?: Csr | DenseMatrix;
  /** One for each graph; equal for graphs with the same keys, edges and features, in whatever order or form they come. */
  readonly fingerprints: readonly string[];
}

export interface InputOptions extends CsrOptions {
  readonly features: readonly string[];
  readonly edgeFeatures?: readonly string[];
  readonly walkSteps?: number;
  /** The graphs to learn from, if not all: then the others are treated just as a new graph will be. */
  readonly graphs?: Iterable<number>;
}

type EdgeEncoding = Omit<InputEncoding, "features">;

/** The widths of a network's inputs. `edgeSums` counts the node features, at the end, that are sums over edges. */
export function inputWidths(encoding: InputEncoding): { nodes: number; edges: number; edgeSums: number } {
  const { features, edgeFeatures = [] } = encoding;
  const sums = features.filter((feature) => feature.kind === "numeric" && feature.derived?.startsWith("edges"));
  return { nodes: totalWidth(features), edges: totalWidth(edgeFeatures), edgeSums: totalWidth(sums) };
}

function scaledAdjacency({ graph, edges, incidence }: Items, { direction, weight }: EdgeEncoding): Csr {
  if (incidence) return expandedAdjacency(graph);
  const weights = edgeWeights(graph, weight?.attribute ?? null, edges.describe);
  const scaled = weight ? weights?.map((value) => (Number.isNaN(value) ? 1 : value) / weight.mean) : undefined;
  return adjacencyOf(graph, scaled, direction);
}

function sourcesOf(items: Items, encoding: EdgeEncoding, warn: Warn): Sources & { readonly adjacency: Csr } {
  const adjacency = scaledAdjacency(items, encoding);
  const symmetric = isSymmetric(items.graph, encoding.direction);
  return {
    graph: items.graph,
    adjacency,
    undirected: () => (symmetric ? adjacency : scaledAdjacency(items, { ...encoding, direction: "both" })),
    edgeFeatures: encoding.edgeFeatures && encodeFeatures(items.edges, encoding.edgeFeatures, warn),
  };
}

function learnEdges({ graph, edges, incidence }: Items, options: InputOptions, skipped?: Uint8Array): EdgeEncoding {
  if (incidence) refuseHyperedgeWeight(options.weight);
  const attribute = incidence ? null : weightAttribute(graph, options.weight);
  const weights = edgeWeights(graph, attribute, edges.describe)?.filter((_, edge) => !skipped?.[edge]);
  const mean = weights && weights.reduce((sum, value) => sum + (Number.isNaN(value) ? 1 : value), 0) / weights.length;
  const edgeFeatures = options.edgeFeatures?.map((name) => learnEncoding(edges, name, skipped)) ?? [];
  return {
    direction: options.direction ?? "both",
    weight: attribute !== null && weights ? { attribute, mean: mean || 1 } : null,
    ...(totalWidth(edgeFeatures) > 0 && { edgeFeatures }),
  };
}

/** With no attribute in `features`, structural features stand in. */
export function learnInputs(
  items: Items,
  options: InputOptions,
  warn: Warn,
): { encoding: InputEncoding; inputs: GraphInputs } {
  const { graph, starts, nodes } = items;
  const skipped = options.graphs && new Uint8Array(graph.nodeCount).fill(1);
  for (const at of options.graphs ?? []) skipped?.fill(0, starts[at], starts[at + 1]);
  const edges = learnEdges(items, options, skipped && Uint8Array.from(graph.sources, (node) => skipped[node]));
  const sources = sourcesOf(items, edges, warn);

  const kinds: NumericEncoding["derived"][] = [];
  // A position within one graph says nothing about another.
  if (options.features.length === 0) kinds.push(items.level === "graph" ? "shape" : undefined);
  if (options.walkSteps) kinds.push("walks");
  if (edges.edgeFeatures) kinds.push(graph.directed === false ? "edges" : "edgesInOut");
  const derived = new Map(kinds.map((kind) => [kind, deriveColumn(sources, kind, options.walkSteps ?? 0)]));
  const features = [
    ...options.features.map((name) => learnEncoding(nodes, name, skipped)),
    ...[...derived].map(([kind, column]) => ({ ...learnNumeric(nodes, null, column, skipped), derived: kind })),
  ];
  const encoding = { ...edges, features };
  return {
    encoding,
    inputs: assemble(items, encoding, sources, warn, (one) => derived.get(one.derived) as VectorColumn),
  };
}

export function encodeInputs(items: Items, encoding: InputEncoding, warn: Warn): GraphInputs {
  const sources = sourcesOf(items, encoding, warn);
  return assemble(items, encoding, sources, warn, ({ derived, width }) => deriveColumn(sources, derived, width));
}

function assemble(
  items: Items,
  encoding: InputEncoding,
  { graph, adjacency, edgeFeatures }: ReturnType<typeof sourcesOf>,
  warn: Warn,
  derive: (encoding: NumericEncoding) => VectorColumn,
): GraphInputs {
  const features = encodeFeatures(items.nodes, encoding.features, warn, derive);
  const firstDerived = totalWidth(encoding.features.filter(({ attribute }) => attribute !== null));
  return {
    graph,
    starts: items.starts,
    adjacency,
    isHypergraph: items.incidence !== undefined,
    symmetric: isSymmetric(graph, encoding.direction),
    features,
    edgeFeatures,
    fingerprints: fingerprints(items, { adjacency, features, firstDerived, edgeFeatures }),
  };
}
