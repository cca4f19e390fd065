// One node or edge as a batch of its own, on just the part of the graph that can reach it.
import { type DenseMatrix, type GraphInputs, stackRanges } from "@graphsure/core";
import { isBuiltIn } from "../backbones/built-in.ts";
import { type Batch, picker, wholeGraph } from "../batches.ts";
import { constant } from "../constant.ts";
import { type Architecture, readsKnownEdges } from "../network.ts";
import { samplerFor } from "./subgraph.ts";

/** Each of their layers reads one hop. */
const LAYERED = ["gcn", "sage", "gat", "gin", "pna", "sgc", "appnp", "sas"];

/** How far a node's or an edge's output reads, where that is known. */
function hopsOf({ backbone, readout, head }: Architecture): number | undefined {
  const { recipe } = head.settings;
  const headReadsEdges = recipe?.own || recipe?.name === "gpn";
  if (readout.level === "graph" || readsKnownEdges(readout) || headReadsEdges || !isBuiltIn(backbone)) return undefined;
  if (backbone.name === "mlp") return 0;
  return LAYERED.includes(backbone.name) ? Number(backbone.options?.depth) : undefined;
}

/** `featuresOf` gives the features of these nodes of the whole graph, in their order. */
export type NeighbourhoodBatcher = (row: number, featuresOf: (nodes: Int32Array) => DenseMatrix) => Batch;

/** A batch gives what the whole graph gives for its row. There are none for a network that may read the whole graph. */
export function neighbourhoodBatcher(
  architecture: Architecture,
  inputs: GraphInputs,
): NeighbourhoodBatcher | undefined {
  const hops = hopsOf(architecture);
  if (hops === undefined) return undefined;
  const { graph, adjacency, edgeFeatures } = inputs;
  const sample = samplerFor(adjacency, wholeGraph(inputs).graph, false);
  const everyNeighbour = new Array<number>(hops).fill(Number.POSITIVE_INFINITY);
  const isOfNodes = architecture.readout.level === "node";
  return (row, featuresOf) => {
    const seeds = Int32Array.from(new Set(isOfNodes ? [row] : [graph.sources[row], graph.targets[row]]));
    const subgraph = sample(seeds, everyNeighbour, () => 0);
    const { nodes } = subgraph;
    const batch = { rows: Int32Array.of(row), graph: subgraph.within(hops), features: constant(featuresOf(nodes)) };
    if (isOfNodes) return { ...batch, subgraph };
    const [sources, targets] = [0, seeds.length - 1].map((end) => picker(Int32Array.of(end), nodes.length));
    const features = edgeFeatures && constant(stackRanges(edgeFeatures, [[row, row + 1]]));
    return { ...batch, edges: [{ sources, targets, features }] };
  };
}
