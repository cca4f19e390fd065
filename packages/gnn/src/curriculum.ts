// The labelled batches on which a network is trained and validated.
import {
  type GraphInputs,
  type Labels,
  type Random,
  randomStream,
  seededRandom,
  shuffled,
  type VisibleLabels,
} from "@graphsure/core";
import { allRows, type Batch, type Batcher, batcherFor } from "./batches.ts";
import type { Carried } from "./checkpoints.ts";
import { knownEdgeBatchers } from "./known-edges.ts";
import { type SampledBatcher, sampledBatcher } from "./large/sampled.ts";
import { type Architecture, readsKnownEdges, rowCount } from "./network.ts";
import type { Objective, Step } from "./trainer.ts";
import { type FeatureNoise, trainingNoise } from "./training-noise.ts";

/** A batch's step, given its rows' labels. It is a training step if there is a source of chance. */
export type MakeStep = (batch: Batch, targets: Float64Array, random?: Random) => Step;

export interface Batching {
  readonly seed: number;
  /** The most rows in one step. Without `neighbours`, nodes come all at once. */
  readonly batchSize?: number;
  /** For nodes: the most neighbours drawn for one, at each hop. */
  readonly neighbours?: readonly number[];
  /** On the features: fresh at each step, and always the same in validation. */
  readonly noise?: FeatureNoise;
}

export interface Curriculum {
  objective(stepOn: MakeStep): Objective;
  /** A batch that has anchors stored, and its labels. */
  anchoring(): readonly [Batch, Float64Array];
  readonly streams: readonly Carried[];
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
/** Anchors are drawn from this many rows, or from as many as there are anchors. */
const ANCHOR_ROWS = 256;
/** With sampled neighbours, an epoch ends after this many steps, and validation reads this many nodes, always the same. */
const SAMPLED = { steps: 32, validationNodes: 4096 };

function underNoise(stepOn: MakeStep, noise: FeatureNoise, seed: number): MakeStep {
  const noisy = trainingNoise(noise, seed);
  return (batch, targets, random) => {
    const features: Batch["features"] = () =>
      noisy(batch.features(), random ?? seededRandom(seed, `validation noise ${batch.rows[0]}`));
    return stepOn({ ...batch, features }, targets, random);
  };
}

export function curriculumFor(
  { backbone, readout, head, sampling }: Architecture,
  inputs: GraphInputs,
  labels: VisibleLabels,
  { seed, batchSize, neighbours, noise }: Batching,
): Curriculum {
  const streams = ["dropout", "batches"].map((purpose) => randomStream(seed, purpose));
  const [dropout, order] = streams.map(({ random }) => random);
  const showing = readsKnownEdges(readout)
    ? knownEdgeBatchers(readout, head.settings, inputs, labels.train)
    : undefined;
  const sampled = neighbours && sampledBatcher(backbone, inputs, neighbours);
  const batches: Batcher = sampled
    ? (chosen, most = size) => sampled(chosen, most)
    : (showing?.() ?? batcherFor(readout.level, inputs));
  const [ofTrain, ofValidation] = [labels.train, labels.validation].map((part) =>
    lookUp(part, rowCount(readout, inputs)),
  );
  const { rows } = labels.train;
  const size = readout.level === "node" && !sampled ? rows.length : (batchSize ?? rows.length);

  function sampledObjective(batchesOf: SampledBatcher, stepOn: MakeStep): Objective {
    const judged = shuffled(labels.validation.rows, seededRandom(seed, "validation")).subarray(
      0,
      SAMPLED.validationNodes,
    );
    return {
      *training() {
        const chosen = shuffled(rows, order).subarray(0, SAMPLED.steps * size);
        for (const batch of batchesOf(chosen, size, order)) yield stepOn(batch, ofTrain(batch), dropout);
      },
      validation: Array.from(batchesOf(judged, size), (batch) => stepOn(batch, ofValidation(batch))),
    };
  }

  function objective(stepOn: MakeStep): Objective {
    if (sampled) return sampledObjective(sampled, stepOn);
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
    return {
      training: () => (showing ? hidingSome(showing) : (fullBatch ?? trainingOn(shuffled(rows, order)))),
      validation: Array.from(batches(labels.validation.rows), (batch) => stepOn(batch, ofValidation(batch))),
    };
  }

  function anchoring(): [Batch, Float64Array] {
    const count = sampling?.anchor?.count ?? 0;
    const isHeldOut = labels.validation.rows.length >= count;
    const chosen = shuffled(isHeldOut ? labels.validation.rows : rows, seededRandom(seed, "anchor rows")).slice(
      0,
      Math.max(count, ANCHOR_ROWS),
    );
    const [batch] = batches(chosen, chosen.length);
    const { starts, edges } = batch;
    const units = starts || edges || sampled ? allRows(chosen.length) : chosen;
    const nodes = starts ? allRows(batch.graph.nodeCount) : (edges?.[0].sources.csr.indices ?? units);
    return [{ ...batch, anchors: { units, nodes } }, (isHeldOut ? ofValidation : ofTrain)(batch)];
  }

  return { objective: (stepOn) => objective(noise ? underNoise(stepOn, noise, seed) : stepOn), anchoring, streams };
}
