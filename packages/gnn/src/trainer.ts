// The one trainer: Adam on a loss, keeping the weights of the epoch with the lowest validation loss, or of a schedule's end.
import { median } from "@graphsure/core";
import { type AdamState, adamUpdate, type Compute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { type Checkpoints, carriedBy, type StageCheckpoint, type Tally, type TrainerState } from "./checkpoints.ts";
import { ownVariable, type Snapshot, storedValues, type WeightStore } from "./weights.ts";

export interface Epoch {
  /** Counts from 1. */
  readonly epoch: number;
  readonly trainLoss: number;
  /** Absent when there are no validation labels. */
  readonly validationLoss?: number;
}

export interface Step {
  loss(): tf.Scalar;
  /** How much it counts in the mean loss of an epoch. */
  readonly weight: number;
}

export interface Objective {
  /** One epoch's steps. */
  training(): Iterable<Step>;
  readonly validation: readonly Step[];
  /** Whether the untrained weights compete, as epoch 0. */
  readonly countsStart?: boolean;
  /** The weights to train, if not all. */
  readonly only?: readonly tf.Variable[];
  readonly undecayed?: readonly tf.Variable[];
}

export const SCHEDULES = ["constant", "cosine"] as const;

export interface TrainerSettings {
  readonly epochs: number;
  /** Epochs without a lower validation loss before training stops; 0 never stops early. */
  readonly patience: number;
  readonly lr: number;
  readonly weightDecay: number;
  /** The same as the objective's, for a caller that does not make the objective. */
  readonly countsStart?: boolean;
  /** With "cosine", the rate falls toward 0, every epoch runs, and the last weights are kept. */
  readonly schedule?: (typeof SCHEDULES)[number];
}

export interface TrainerHooks {
  readonly onEpoch?: (epoch: Epoch) => unknown;
  readonly signal?: AbortSignal;
  readonly checkpoints?: Checkpoints;
}

export interface StageHooks extends Omit<TrainerHooks, "checkpoints"> {
  readonly checkpoint?: StageCheckpoint;
}

export interface Trained {
  readonly weights: Snapshot;
  readonly epochs: number;
  readonly bestEpoch: number;
  /** The median time of forward pass, backward pass and update. */
  readonly msPerEpoch: number;
  /** The lowest of any epoch: on validation, or without that in training. */
  readonly lowestLoss?: number;
}

/** Training has blown up, and no model comes of it. */
export class DivergenceError extends Error {
  override readonly name: string = "DivergenceError";
}

/** A loss this many times the untrained one has diverged, even while it is finite. */
const RUNAWAY_FACTOR = 1e6;
/** Nor is a run of any use whose last loss is still this many times the untrained one. */
const STUCK_FACTOR = 100;
const MS_BETWEEN_YIELDS = 20;

export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => (typeof setImmediate === "function" ? setImmediate(resolve) : setTimeout(resolve)));
}

function checkLoss(loss: number, limit: number, epoch: number, lr: number): void {
  if (Number.isFinite(loss) && loss <= limit) return;
  throw new DivergenceError(
    `Training diverged: the loss is ${loss.toPrecision(3)} at epoch ${epoch}. Lower lr (--lr), now ${lr}, or use fewer layers or normalisation (--norm layer).`,
  );
}

/** The share of a cosine schedule's epochs over which the rate rises. */
const WARM_SHARE = 0.05;

/** After `done` of E epochs: lr min(1, (done + 1) / (0.05 E)) (1 + cos(pi done / E)) / 2. */
function rateAfter(done: number, { lr, epochs, schedule }: TrainerSettings): number {
  if (schedule !== "cosine") return lr;
  return (lr * Math.min(1, (done + 1) / (WARM_SHARE * epochs)) * (1 + Math.cos((Math.PI * done) / epochs))) / 2;
}

function takeStep(
  states: readonly (AdamState & { readonly decays: boolean })[],
  step: Step,
  iteration: number,
  { lr, weightDecay }: TrainerSettings,
): number {
  return tf.tidy(() => {
    const { value, grads } = tf.variableGrads(
      step.loss,
      states.map((state) => state.weights),
    );
    for (const state of states) {
      const gradient = grads[state.weights.name];
      if (gradient)
        adamUpdate(state, gradient, { iteration, learningRate: lr, weightDecay: state.decays ? weightDecay : 0 });
    }
    return value.dataSync()[0];
  });
}

const MOMENTS = ["first", "second"] as const;

function momentsOf(states: readonly AdamState[]): Snapshot {
  return new Map(
    states.flatMap((state, at) =>
      MOMENTS.map((moment) => {
        const values = state[moment].dataSync<"float32">().slice();
        return [`${at}.${moment}`, { shape: state.weights.shape, values }] as const;
      }),
    ),
  );
}

export async function train(
  compute: Compute,
  store: WeightStore,
  objective: Objective,
  settings: TrainerSettings,
  { onEpoch, signal, checkpoint }: StageHooks = {},
): Promise<Trained> {
  const saved = checkpoint?.saved;
  const keepsBest = settings.schedule !== "cosine";
  const momentLike = ({ size, shape }: tf.Tensor, name: string): tf.Variable =>
    ownVariable(saved?.moments.size ? storedValues(saved.moments, name, shape) : new Float32Array(size), shape, false);
  const states = compute.run(() => {
    if (saved) store.restore(saved.weights);
    return (objective.only ?? store.trainable).map((weights, at) => ({
      weights,
      first: momentLike(weights, `${at}.first`),
      second: momentLike(weights, `${at}.second`),
      decays: !objective.undecayed?.includes(weights),
    }));
  });
  for (const [at, numbers] of saved?.carried.entries() ?? []) carriedBy(store)[at].load(numbers);
  const tally: Tally = structuredClone(saved?.tally) ?? { times: [], iteration: 0, firstLoss: 0, trainLoss: 0 };
  let bestWeights: Snapshot = saved?.bestWeights ?? new Map();
  let [lastYield, waited] = [Number.NEGATIVE_INFINITY, 0];

  async function meanLoss(steps: Iterable<Step>, lossOf: (step: Step) => number): Promise<number | undefined> {
    let [sum, weight] = [0, 0];
    for (const step of steps) {
      const now = performance.now();
      if (now - lastYield > MS_BETWEEN_YIELDS) {
        await yieldToEventLoop();
        lastYield = performance.now();
        waited += lastYield - now;
      }
      signal?.throwIfAborted();
      sum += step.weight * compute.run(() => lossOf(step));
      weight += step.weight;
    }
    return weight > 0 ? sum / weight : undefined;
  }

  async function validate(epoch: number): Promise<number | undefined> {
    const loss = await meanLoss(objective.validation, (step) => tf.tidy(() => step.loss().dataSync()[0]));
    if (loss === undefined) return undefined;
    checkLoss(loss, Number.POSITIVE_INFINITY, epoch, settings.lr);
    if (keepsBest && (!tally.best || loss < tally.best.loss))
      [tally.best, bestWeights] = [{ epoch, loss }, store.snapshot()];
    return loss;
  }

  function update(step: Step): number {
    const lr = rateAfter(tally.times.length, settings);
    const loss = takeStep(states, step, ++tally.iteration, { ...settings, lr });
    if (tally.iteration === 1) tally.firstLoss = Math.max(1, loss);
    return loss;
  }

  function isOver(): boolean {
    const [{ times, best }, { epochs, patience }] = [tally, settings];
    return times.length >= epochs || (best !== undefined && patience > 0 && times.length - best.epoch >= patience);
  }

  const currentState = (): TrainerState => ({
    tally: structuredClone(tally),
    carried: carriedBy(store).map((carried) => carried.save()),
    weights: store.snapshot(),
    bestWeights,
    moments: momentsOf(isOver() ? [] : states),
  });

  try {
    if ((objective.countsStart ?? settings.countsStart) && !saved) await validate(0);
    while (!isOver()) {
      const start = performance.now() - waited;
      const trainLoss = (await meanLoss(objective.training(), update)) ?? 0;
      const epoch = tally.times.push(performance.now() - waited - start);
      checkLoss(trainLoss, RUNAWAY_FACTOR * tally.firstLoss, epoch, settings.lr);

      const validationLoss = await validate(epoch);
      tally.trainLoss = trainLoss;
      tally.lowestLoss = Math.min(tally.lowestLoss ?? Number.POSITIVE_INFINITY, validationLoss ?? trainLoss);
      await checkpoint?.offer(currentState, isOver());
      await onEpoch?.({ epoch, trainLoss, ...(validationLoss !== undefined && { validationLoss }) });
    }
    signal?.throwIfAborted();
    const { times, best, trainLoss, firstLoss, lowestLoss } = tally;
    checkLoss(trainLoss, STUCK_FACTOR * firstLoss, times.length, settings.lr);
    return {
      weights: best ? bestWeights : store.snapshot(),
      epochs: times.length,
      bestEpoch: best?.epoch ?? times.length,
      msPerEpoch: median(times),
      lowestLoss,
    };
  } finally {
    for (const { first, second } of states) tf.dispose([first, second]);
  }
}
