// Trains a student on generated samples: its steps on the teachers' relations, and its heads on their answers.
import type { DenseMatrix, Outputs, Random } from "@graphsure/core";
import { type Snapshot, train, WeightStore } from "@graphsure/gnn";
import { plainLoss } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { relationLoss } from "./relations.ts";
import { buildOnStars, buildStarTop, observe, type StarJob, toTensor } from "./stars.ts";

const RELATIONS = { steps: 5, lr: 0.001 };
const ANSWERS = { steps: 20, lr: 0.02 };

export interface ServerJob extends StarJob {
  /** Of all exits. */
  readonly depths: readonly number[];
  readonly random: Random;
  readonly signal?: AbortSignal;
}

/** Takes steps of the one trainer on the loss that `build` gives, and returns the weights that it made. */
export async function descend(
  { compute, signal }: ServerJob,
  start: Snapshot | Random,
  { steps, lr }: { readonly steps: number; readonly lr: number },
  build: (store: WeightStore) => () => tf.Scalar,
): Promise<Snapshot> {
  const store = new WeightStore(start);
  try {
    const step = { loss: compute.run(() => build(store)), weight: 1 };
    const settings = { epochs: steps, patience: 0, lr, weightDecay: 0 };
    return (await train(compute, store, { training: () => [step], validation: [] }, settings, { signal })).weights;
  } finally {
    store.dispose();
  }
}

/** One of the student's exits is to relate some samples as a teacher's features do. */
export interface Relation {
  readonly exit: number;
  readonly features: DenseMatrix;
  readonly rows: readonly number[];
  readonly weight: number;
}

/** Adam takes no notice of a loss's scale, so `strength` scales its rate. */
export async function teachRelations(
  job: ServerJob,
  student: Snapshot,
  { states, relations, strength }: { states: DenseMatrix; relations: readonly Relation[]; strength: number },
): Promise<Snapshot> {
  const depths = job.depths.slice(0, 1 + Math.max(...relations.map(({ exit }) => exit)));
  const losses = relations.map(({ features, rows }) => relationLoss(features, rows));
  const taught = await descend(job, student, { ...RELATIONS, lr: RELATIONS.lr * strength }, (store) => {
    const run = buildOnStars(job.architecture, depths, store, states.rows);
    return () => {
      const exits = run(toTensor(states));
      return tf.addN(
        relations.map(({ exit, weight }, at) => tf.mul<tf.Scalar>(plainLoss(exits[exit].features, losses[at]), weight)),
      );
    };
  });
  return new Map([...student, ...taught]);
}

/** What a teacher answers on some samples, and how much it counts. */
export interface SoftLabels {
  readonly states: DenseMatrix;
  readonly probabilities: Outputs;
  readonly weight: number;
}

/** The mean cross-entropy of the logits against the teacher's probabilities. */
function softLoss({ architecture }: ServerJob, logits: tf.Tensor2D, taught: Outputs): tf.Scalar {
  return plainLoss(logits, (values, gradient) => {
    const own = architecture.head.read(values).values;
    let loss = 0;
    for (let at = 0; at < own.length; at++) {
      loss -= (taught.values[at] * Math.log(Math.max(own[at], Number.MIN_VALUE))) / taught.rows;
      gradient[at] = (own[at] - taught.values[at]) / taught.rows;
    }
    return loss;
  });
}

/** Trains the heads at `depths` alone. */
export async function teachAnswers(
  job: ServerJob,
  student: Snapshot,
  depths: readonly number[],
  answers: readonly SoftLabels[],
): Promise<Snapshot> {
  const { architecture } = job;
  const seen = answers.map(({ states }) => observe(job, student, depths, states));
  const taught = await descend(job, student, ANSWERS, (store) => {
    const tops = depths.map((depth) => buildStarTop(architecture, store, depth));
    return () =>
      tf.addN(
        answers.flatMap(({ probabilities, weight }, at) =>
          tops.map((top, exit) =>
            tf.mul<tf.Scalar>(softLoss(job, top(toTensor(seen[at][exit].features)), probabilities), weight),
          ),
        ),
      );
  });
  return new Map([...student, ...taught]);
}
