// A site's part of a round: it trains its own exits, and counts its labels by class and by difficulty.
import { pointLosses } from "@graphsure/conformal";
import { type Labels, labelsAt, meanOver, seededRandom } from "@graphsure/core";
import {
  type Architecture,
  type BatchLoss,
  type Snapshot,
  type TrainingJob,
  trainingSeries,
  WeightStore,
  type Weights,
} from "@graphsure/gnn";
import type { Compute } from "@graphsure/kernels";
import { courseOn, ladderOf } from "../exits.ts";
import { openLadder } from "../inference/open-ladder.ts";
import { runExits } from "../inference/run.ts";
import { lossAtExits } from "../training/heads-at-exits.ts";
import type { SiteModel } from "./averaging.ts";

/** Difficulty is the loss at the first exit, in this many equal bins from 0 to ln(classes). Larger losses go in the last. */
export const DIFFICULTY_BINS = 5;
const BOOST = 0.2;

export interface LocalJob extends TrainingJob {
  /** Of the site's own exits. */
  readonly depths: readonly number[];
  readonly start: Snapshot;
}

function boostedLoss(architecture: Architecture, depths: readonly number[], weights: Weights): BatchLoss {
  return lossAtExits(architecture, depths, { exitWeights: "equal", leavingShare: 0, boost: BOOST }, weights);
}

export function firstWeights(
  compute: Compute,
  architecture: Architecture,
  depths: readonly number[],
  seed: number,
): Snapshot {
  const store = new WeightStore(seededRandom(seed, "weights"));
  try {
    compute.run(() => boostedLoss(architecture, depths, store));
    return store.snapshot();
  } finally {
    store.dispose();
  }
}

function lossesAt(
  job: LocalJob,
  weights: Snapshot,
  depth: number,
  labels: Labels<"train" | "validation">,
): Float64Array {
  const open = openLadder(job.compute, ladderOf(job.architecture, [{ prefix: "", depths: [depth] }], false), weights);
  const { outputs } = runExits(courseOn({ open, eagerness: 0 }, job.inputs, labels.rows));
  return pointLosses(outputs, labels, "classification");
}

function histogram(bins: number, values: Float64Array): number[] {
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) counts[Math.max(0, Math.min(bins - 1, Math.floor(value)))]++;
  return counts;
}

/** `validationLoss` is that of the weights that the site received, at its last exit. */
export async function trainLocally(job: LocalJob): Promise<SiteModel & { readonly validationLoss?: number }> {
  const { architecture, depths, start, labels } = job;
  const [depth, classes] = [depths[depths.length - 1], architecture.head.width];
  const held = labels.validation.rows.length > 0 ? lossesAt(job, start, depth, labels.validation) : [];
  // Without validation labels the trainer keeps the last epoch, as averaging needs.
  const next = trainingSeries({ ...job, labels: { ...labels, validation: labelsAt(labels.validation, []) } });
  const { weights } = await next({}, { start, build: (store) => boostedLoss(architecture, depths, store) });
  const bins = lossesAt(job, weights, depths[0], labels.train).map(
    (loss) => (DIFFICULTY_BINS * loss) / Math.log(classes),
  );
  return {
    depth,
    weights,
    classes: histogram(classes, labels.train.values),
    difficulties: histogram(DIFFICULTY_BINS, bins),
    validationLoss: meanOver(held.length, (at) => held[at]),
  };
}
