// Trains a network with the one trainer: once, in several stages, or as an ensemble.
import { type GraphInputs, hashText, type Random, seededRandom, type VisibleLabels } from "@graphsure/core";
import type { Compute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Weights } from "./backbone.ts";
import type { Batch } from "./batches.ts";
import { carry, type StageCheckpoint } from "./checkpoints.ts";
import { type Batching, curriculumFor } from "./curriculum.ts";
import type { HeadParts } from "./heads/head.ts";
import { type Architecture, buildNetwork, makePass } from "./network.ts";
import { type Epoch, type Objective, type Trained, type TrainerHooks, type TrainerSettings, train } from "./trainer.ts";
import { memberPrefixes } from "./uncertainty/sampling.ts";
import { type Snapshot, WeightStore, withPrefix } from "./weights.ts";

export interface NetworkSettings extends TrainerSettings, Batching {}

/** A batch's loss, given the head's loss on its labels. It is a training pass if there is a source of chance. */
export type BatchLoss = (batch: Batch, lossOf: (raw: tf.Tensor2D) => tf.Scalar, random?: Random) => tf.Scalar;

export interface Lesson extends TrainerHooks {
  /** Makes the weights and the loss, in place of the architecture's plain ones. */
  readonly build?: (weights: Weights) => BatchLoss;
  /** Weights to go on from. */
  readonly start?: Snapshot;
  /** The backbone's weights, if they are to stay as they are. */
  readonly frozen?: Snapshot;
}

/** The most epochs in which an evidential head's flows are trained alone. They are not counted or reported. */
const FLOW_EPOCHS = { before: 5, after: 30 };

function plainLesson(architecture: Architecture, store: WeightStore, frozen: Snapshot | undefined): BatchLoss {
  const forward = buildNetwork(architecture, store, frozen && store.fixedAt(frozen));
  return (batch, lossOf, random) => lossOf(forward(batch, makePass(batch.graph, random)));
}

export async function trainNetwork(
  compute: Compute,
  architecture: Architecture,
  inputs: GraphInputs,
  labels: VisibleLabels,
  settings: NetworkSettings,
  lesson: Lesson = {},
): Promise<Trained> {
  const { head, sampling } = architecture;
  const curriculum = curriculumFor(architecture, inputs, labels, settings);
  const store = new WeightStore(lesson.start ?? seededRandom(settings.seed, "weights"));
  for (const stream of curriculum.streams) carry(store, stream);
  const nextStage = (): StageCheckpoint | undefined => lesson.checkpoints?.nextStage(settings.seed);
  try {
    const lossOn = compute.run(() => lesson.build?.(store) ?? plainLesson(architecture, store, lesson.frozen));
    const flows = head.flows ? store.trainableNamed(/(^|\.)head\.flow\./) : [];
    const objectiveFor = (lossOfTargets: HeadParts["loss"]): Objective => ({
      ...curriculum.objective((batch, targets, random) => {
        const loss = lossOfTargets(targets);
        return { weight: batch.rows.length, loss: () => lossOn(batch, loss, random) };
      }),
      undecayed: flows,
    });
    const trainFlows = async (loss: HeadParts["loss"], most: number): Promise<void> => {
      const objective = { ...objectiveFor(loss), only: flows, countsStart: true };
      const epochs = Math.min(most, settings.epochs);
      const own = { ...settings, epochs, patience: FLOW_EPOCHS.before, schedule: undefined };
      const { weights } = await train(compute, store, objective, own, {
        signal: lesson.signal,
        checkpoint: nextStage(),
      });
      compute.run(() => store.restore(weights));
    };

    if (head.flows && !lesson.start) await trainFlows(head.flows.loss, FLOW_EPOCHS.before);
    const trained = await train(compute, store, objectiveFor(head.loss), settings, {
      ...lesson,
      checkpoint: nextStage(),
    });
    compute.run(() => store.restore(trained.weights));
    if (head.flows?.refits) await trainFlows(head.flows.loss, FLOW_EPOCHS.after);
    // Anchors would go stale if they were stored before the last update.
    if (sampling?.anchor) {
      const [batch, targets] = curriculum.anchoring();
      compute.run(() => tf.tidy(() => void lossOn(batch, head.loss(targets))));
    }
    return { ...trained, weights: store.snapshot() };
  } finally {
    store.dispose();
  }
}

export interface TrainingJob {
  readonly compute: Compute;
  readonly architecture: Architecture;
  readonly inputs: GraphInputs;
  readonly labels: VisibleLabels;
  readonly settings: NetworkSettings;
  readonly hooks: TrainerHooks;
}

/** Gives a function that runs trainings one after another, and numbers their epochs as one. */
export function trainingSeries({
  compute,
  architecture,
  inputs,
  labels,
  settings,
  hooks,
}: TrainingJob): (own: Partial<NetworkSettings>, lesson: Lesson) => Promise<Trained> {
  let done = 0;
  return async (own, lesson) => {
    const onEpoch = (one: Epoch): unknown => hooks.onEpoch?.({ ...one, epoch: done + one.epoch });
    const trained = await trainNetwork(
      compute,
      architecture,
      inputs,
      labels,
      { ...settings, ...own },
      { ...hooks, ...lesson, onEpoch },
    );
    const bestEpoch = done + trained.bestEpoch;
    done += trained.epochs;
    return { ...trained, epochs: done, bestEpoch };
  };
}

export function memberSeed(seed: number, member: number): number {
  return member === 0 ? seed : hashText(`${seed}:member`, member);
}

/** A deep ensemble (Lakshminarayanan et al. 2017), or its one member: the same labels, and a seed for each. */
export async function trainMembers(job: TrainingJob, frozen?: Snapshot): Promise<Trained> {
  const [next, { seed }] = [trainingSeries(job), job.settings];
  const members: Trained[] = [];
  for (const [at, prefix] of memberPrefixes(job.architecture.sampling).entries()) {
    const trained = await next({ seed: memberSeed(seed, at) }, { frozen });
    members.push({ ...trained, weights: withPrefix(prefix, trained.weights) });
  }
  return joinTrainings(members);
}

/** The last training of a series, with the weights of all. */
export function joinTrainings(trainings: readonly Trained[]): Trained {
  return { ...trainings[trainings.length - 1], weights: new Map(trainings.flatMap(({ weights }) => [...weights])) };
}
