// A trained network's raw outputs: each member's, with each mask of MC dropout and each anchor.
import { seededRandom } from "@graphsure/core";
import { type Compute, copyColumns } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Pass } from "./backbone.ts";
import { allRows, type Batch, type Batcher, batcherFor } from "./batches.ts";
import { knownEdgeBatchers, type NetworkInputs } from "./known-edges.ts";
import type { Blocks } from "./large/layerwise.ts";
import { blockNodes, sizeOf } from "./large/memory.ts";
import { type Architecture, buildNetwork, type Forward, makePass, readsKnownEdges, rowCount } from "./network.ts";
import type { GraphOperators } from "./operators.ts";
import { readerOf } from "./uncertainty/samples.ts";
import { memberPrefixes } from "./uncertainty/sampling.ts";
import { type Snapshot, type WeightStore, weightsUnder, withStored } from "./weights.ts";

function predictionBatcher({ readout, head }: Architecture, inputs: NetworkInputs): Batcher {
  if (!readsKnownEdges(readout)) return batcherFor(readout.level, inputs);
  if (!inputs.known) throw new Error(`The edge model ${readout.model} needs inputs from withKnownEdgeValues.`);
  return knownEdgeBatchers(readout, head.settings, inputs, inputs.known)();
}

/** Many graphs come in batches already, and the line graph is another graph. */
function blocksFor({ backbone, readout, memory }: Architecture, { adjacency }: NetworkInputs): Blocks | undefined {
  if (readout.level === "graph" || readsKnownEdges(readout)) return undefined;
  const nodes = blockNodes(backbone, sizeOf(adjacency), memory);
  return nodes === undefined ? undefined : { adjacency, nodes };
}

function buildMembers(architecture: Architecture, store: WeightStore): Forward[] {
  return memberPrefixes(architecture.sampling).map((prefix) => buildNetwork(architecture, weightsUnder(prefix, store)));
}

/** MC dropout (Gal and Ghahramani 2016). A pass drops the same units in all rows, so no row depends on its place. */
function thinnedPass(graph: GraphOperators, sample: number): Pass {
  const { dropout } = makePass(graph, seededRandom(sample, "thinning"));
  return {
    ...makePass(graph),
    dropout(rate) {
      const mask = dropout(rate);
      return mask && { ...mask, shared: true };
    },
  };
}

/** Writes the raw outputs of each batch's rows, which follow one another, to their place among those of all rows. */
export function runBatches(
  compute: Compute,
  architecture: Architecture,
  weights: Snapshot,
  batches: Iterable<Batch>,
  raw: Float32Array,
): void {
  const [{ sampling: { dropoutPasses } = {} }, { width: stride }] = [architecture, readerOf(architecture)];
  withStored(compute, weights, (store) => {
    const runs = buildMembers(architecture, store).flatMap((forward) =>
      new Array<Forward>(dropoutPasses ?? 1).fill(forward),
    );
    const width = stride / runs.length;
    for (const batch of batches) {
      for (const [run, forward] of runs.entries()) {
        const pass = dropoutPasses ? thinnedPass(batch.graph, run) : makePass(batch.graph);
        const first = batch.rows[0] * stride + run * width;
        tf.tidy(() => {
          const values = forward({ ...batch, anchors: "stored" }, pass).dataSync<"float32">();
          if (values.length !== batch.rows.length * width)
            throw new RangeError("The head's layers do not give the width that it states.");
          copyColumns({ values, stride: width }, { values: raw, stride, first }, width);
        });
      }
    }
  });
}

/** For every node, edge or graph. `readerOf` reads them. */
export function runNetwork(
  compute: Compute,
  architecture: Architecture,
  weights: Snapshot,
  inputs: NetworkInputs,
): Float32Array {
  const rows = allRows(rowCount(architecture.readout, inputs));
  const raw = new Float32Array(rows.length * readerOf(architecture).width);
  const blocks = blocksFor(architecture, inputs);
  function* batches(): Generator<Batch> {
    for (const batch of predictionBatcher(architecture, inputs)(rows)) yield { ...batch, blocks };
  }
  runBatches(compute, architecture, weights, batches(), raw);
  return raw;
}

/** Throws if a weight that the network needs is missing or misshapen, and returns the names of those it does not use. */
export function unusedWeights(compute: Compute, architecture: Architecture, weights: Snapshot): string[] {
  return withStored(compute, weights, (store) => {
    buildMembers(architecture, store);
    const used = new Set(store.names);
    return [...weights.keys()].filter((name) => !used.has(name));
  });
}
