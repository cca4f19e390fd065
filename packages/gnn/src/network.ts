// A backbone, a readout and a head, at any level: training them, and running them.
import {
  type GraphInputs,
  type Labels,
  type Outputs,
  type Random,
  seededRandom,
  shuffled,
  type VisibleLabels,
} from "@graphsure/core";
import type { Compute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Backbone, Pass, Weights } from "./backbone.ts";
import { allRows, type Batch, type Batcher, batcherFor } from "./batches.ts";
import type { Head } from "./heads.ts";
import { knownEdgeBatchers, knownInputWidth, type NetworkInputs } from "./known-edges.ts";
import type { GraphOperators } from "./operators.ts";
import { buildReadout, type EdgeReadoutSettings, type ReadoutSettings } from "./readouts.ts";
import { type Step, type Trained, type TrainerHooks, type TrainerSettings, train } from "./trainer.ts";
import { type Snapshot, WeightStore } from "./weights.ts";

export interface Architecture {
  readonly backbone: Backbone;
  readonly readout: ReadoutSettings;
  readonly head: Head;
  /** The widths of the features; `edgeSums` counts the nodes' last ones, which are sums over their edges. */
  readonly widths: { readonly nodes: number; readonly edges: number; readonly edgeSums: number };
}

export interface NetworkSettings extends TrainerSettings {
  readonly seed: number;
  /** The most edges or graphs in one step. Nodes always come all at once. */
  readonly batchSize?: number;
}

/** The raw outputs [the batch's rows, head width]. It is a training pass if there is a source of chance. */
type Forward = (batch: Batch, random?: Random) => tf.Tensor2D;

export function makePass(graph: GraphOperators, random?: Random): Pass {
  return {
    graph,
    training: random !== undefined,
    dropout: (rate) => (random && rate > 0 ? { rate, seed: Math.floor(random() * 2 ** 32) } : undefined),
  };
}

function readsKnownEdges(readout: ReadoutSettings): readout is EdgeReadoutSettings & { readonly model: string } {
  return readout.level === "edge" && readout.model !== undefined;
}

function build({ backbone, readout, head, widths }: Architecture, weights: Weights): Forward {
  const network = readsKnownEdges(readout)
    ? backbone.build(
        weights,
        knownInputWidth(readout, head.settings, widths.nodes, widths.edges),
        readout.model === "line" ? 0 : widths.edgeSums,
      )
    : backbone.build(weights, widths.nodes, widths.edgeSums);
  const read = buildReadout(readout, weights, {
    embeddings: network.width,
    edgeFeatures: widths.edges,
    outputs: head.width,
  });
  return (batch, random) => {
    const pass = makePass(batch.graph, random);
    return read(network.forward(batch.features(), pass), batch, pass);
  };
}

export function rowCount({ level }: ReadoutSettings, { graph, starts }: GraphInputs): number {
  return { node: graph.nodeCount, edge: graph.sources.length, graph: starts.length - 1 }[level];
}

/** Gives the labels of a batch's rows, with NaN for a row that has none in this part. */
function lookUp({ rows, values }: Labels<"train" | "validation">, count: number): (batch: Batch) => Float64Array {
  const width = values.length / rows.length;
  const places = new Int32Array(count).fill(-1);
  for (const [at, row] of rows.entries()) places[row] = at;
  return (batch) =>
    new Float64Array(batch.rows.length * width).map((_, at) => {
      const place = places[batch.rows[Math.floor(at / width)]] ?? -1;
      return place < 0 ? Number.NaN : values[place * width + (at % width)];
    });
}

/** The share of the training edges that each epoch hides and predicts. An edge that saw its own value would only copy it. */
const HIDDEN_SHARE = 0.25;

/** A batch's loss, given the head's loss on its labels. It is a training pass if there is a source of chance. */
export type BatchLoss = (batch: Batch, lossOf: (raw: tf.Tensor2D) => tf.Scalar, random?: Random) => tf.Scalar;

export interface Lesson extends TrainerHooks {
  /** Makes the weights and the loss, in place of the architecture's plain ones. */
  readonly build?: (weights: Weights) => BatchLoss;
  /** Weights to go on from. */
  readonly start?: Snapshot;
}

function plainLesson(architecture: Architecture, weights: Weights): BatchLoss {
  const forward = build(architecture, weights);
  return (batch, lossOf, random) => lossOf(forward(batch, random));
}

export async function trainNetwork(
  compute: Compute,
  architecture: Architecture,
  inputs: GraphInputs,
  labels: VisibleLabels,
  settings: NetworkSettings,
  lesson: Lesson = {},
): Promise<Trained> {
  const { readout, head } = architecture;
  const [dropout, order] = ["dropout", "batches"].map((purpose) => seededRandom(settings.seed, purpose));
  const showing = readsKnownEdges(readout)
    ? knownEdgeBatchers(readout, head.settings, inputs, labels.train)
    : undefined;
  const batches = showing?.() ?? batcherFor(readout.level, inputs);
  const [ofTrain, ofValidation] = [labels.train, labels.validation].map((part) =>
    lookUp(part, rowCount(readout, inputs)),
  );
  const store = new WeightStore(lesson.start ?? seededRandom(settings.seed, "weights"));
  try {
    const lossOn = compute.run(() => lesson.build?.(store) ?? plainLesson(architecture, store));
    const stepOn = (batch: Batch, targets: Float64Array, random?: Random): Step => {
      const loss = head.loss(targets);
      return { weight: batch.rows.length, loss: () => lossOn(batch, loss, random) };
    };
    const { rows } = labels.train;
    const size = readout.level === "node" ? rows.length : (settings.batchSize ?? rows.length);
    const trainingOn = function* (chosen: Int32Array): Generator<Step> {
      for (const batch of batches(chosen, size)) yield stepOn(batch, ofTrain(batch), dropout);
    };
    const hidingSome = function* (batchersOf: (shown: Int32Array) => Batcher): Generator<Step> {
      const places = shuffled(allRows(rows.length), order);
      const count = Math.ceil(HIDDEN_SHARE * rows.length);
      const hidden = places.slice(0, count).map((at) => rows[at]);
      const isHidden = new Set(hidden);
      for (const batch of batchersOf(places.subarray(count))(hidden, size)) {
        // The line graph's one batch holds every edge.
        const targets = ofTrain({ ...batch, rows: batch.rows.map((row) => (isHidden.has(row) ? row : -1)) });
        yield stepOn(batch, targets, dropout);
      }
    };
    const fullBatch = size >= rows.length && !showing ? [...trainingOn(rows)] : undefined;
    const validation = Array.from(batches(labels.validation.rows), (batch) => stepOn(batch, ofValidation(batch)));
    const training = (): Iterable<Step> =>
      showing ? hidingSome(showing) : (fullBatch ?? trainingOn(shuffled(rows, order)));
    return await train(compute, store, { training, validation }, settings, lesson);
  } finally {
    store.dispose();
  }
}

export function withStored<T>(compute: Compute, weights: Snapshot, use: (store: WeightStore) => T): T {
  const store = new WeightStore(weights);
  try {
    // Held outside the tidy, which would search every entry of a result for tensors.
    let result: T | undefined;
    compute.run(() =>
      tf.tidy(() => {
        result = use(store);
      }),
    );
    return result as T;
  } finally {
    store.dispose();
  }
}

function predictionBatcher({ readout, head }: Architecture, inputs: NetworkInputs): Batcher {
  if (!readsKnownEdges(readout)) return batcherFor(readout.level, inputs);
  if (!inputs.known) throw new Error(`The edge model ${readout.model} needs inputs from withKnownEdgeValues.`);
  return knownEdgeBatchers(readout, head.settings, inputs, inputs.known)();
}

/** The outputs of every node, edge or graph. */
export function runNetwork(
  compute: Compute,
  architecture: Architecture,
  weights: Snapshot,
  inputs: NetworkInputs,
): Outputs {
  const { readout, head } = architecture;
  const rows = allRows(rowCount(readout, inputs));
  const raw = new Float32Array(rows.length * head.width);
  withStored(compute, weights, (store) => {
    const forward = build(architecture, store);
    for (const batch of predictionBatcher(architecture, inputs)(rows))
      tf.tidy(() => raw.set(forward(batch).dataSync(), batch.rows[0] * head.width));
  });
  return head.read(raw);
}

/** Throws if a weight that the network needs is missing or misshapen, and returns the names of those it does not use. */
export function unusedWeights(compute: Compute, architecture: Architecture, weights: Snapshot): string[] {
  return withStored(compute, weights, (store) => {
    build(architecture, store);
    const used = new Set(store.names);
    return [...weights.keys()].filter((name) => !used.has(name));
  });
}
