// Mini-batches of nodes with their sampled neighbours, and a network's pass over one.
import { type GraphInputs, type Random, seededRandom } from "@graphsure/core";
import { type Matrix, product, SparseMatrix } from "@graphsure/kernels";
import { concat, type Tensor2D } from "@tensorflow/tfjs-core";
import type { Backbone, Network, Pass } from "../backbone.ts";
import { isBuiltIn } from "../backbones/built-in.ts";
import { type Batch, inEvenPieces } from "../batches.ts";
import { graphOperators } from "../operators.ts";
import { ownAndSums, rowPicker, standInGraph, withoutEdges } from "./parts.ts";
import { firstRows, type Staged, stagesOf } from "./stages.ts";
import { type Subgraph, samplerFor } from "./subgraph.ts";

/** Their layers count a row's entries and ignore the values. */
const COUNTING = ["gat", "pna"];

/** Without a source of chance, the same rows always get the same neighbours. */
export type SampledBatcher = (rows: Int32Array, size: number, random?: Random) => Iterable<Batch>;

export function sampledBatcher(
  backbone: Backbone,
  { adjacency, symmetric, features }: GraphInputs,
  neighbours: readonly number[],
): SampledBatcher {
  const keepsDegrees = isBuiltIn(backbone) && COUNTING.includes(backbone.name);
  const [sample, pick] = [samplerFor(adjacency, graphOperators(adjacency, symmetric), keepsDegrees), rowPicker()];
  return function* (all, size, random = seededRandom(0, "neighbours")) {
    for (const rows of inEvenPieces(all, size)) {
      const subgraph = sample(rows, neighbours, random);
      const graph = subgraph.within(neighbours.length);
      yield { rows, graph, subgraph, features: () => pick(features, subgraph.nodes) };
    }
  };
}

/** Embeddings whose first rows are the seeds'. Each round of a built-in network leaves out the nodes that can no longer reach a seed. */
export function embedSeeds(network: Network, features: Matrix, pass: Pass, { reached, within }: Subgraph): Tensor2D {
  const stages = stagesOf(network);
  if (!stages) return network.forward(features, pass);
  let from: Staged<Matrix> = stages.encode?.(features, pass) ?? { state: features };
  for (let at = 0; at < stages.rounds; at++) {
    const hops = stages.reads === "none" ? 0 : stages.rounds - at;
    const rows = reached[Math.max(0, hops - 1)];
    const [graph, kept] = [within(hops), from.kept && firstRows(from.kept, rows)];
    const { reads, dropsFeatures } = stages;
    // Summing first spares the layer's products on the last hop's nodes, which are most of all.
    const sumsFirst =
      reads !== "each" && reads !== "none" && 2 * rows < graph.nodeCount && !(at === 0 && dropsFeatures);
    const state: Tensor2D =
      sumsFirst && !(from.state instanceof SparseMatrix)
        ? stages.round(
            at,
            {
              state: product(ownAndSums(graph.operator(reads).csr, rows), from.state),
              kept: kept && concat([kept, kept]),
            },
            { ...pass, graph: standInGraph(rows) },
            rows,
          )
        : stages.round(at, from, { ...pass, graph }, rows);
    from = { state, kept };
  }
  return stages.finish?.(from as Staged, { ...pass, graph: withoutEdges(reached[0]) }) ?? (from.state as Tensor2D);
}
