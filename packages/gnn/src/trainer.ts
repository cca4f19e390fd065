// The one trainer: Adam on a loss, keeping the weights of the epoch with the lowest validation loss.
import { median } from "@graphsure/core";
import { type AdamState, adamUpdate, type Compute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { ownVariable, type Snapshot, type WeightStore } from "./weights.ts";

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

export interface TrainerSettings {
  readonly epochs: number;
  /** Epochs without a lower validation loss before training stops; 0 never stops early. */
  readonly patience: number;
  readonly lr: number;
  readonly weightDecay: number;
}

export interface TrainerHooks {
  readonly onEpoch?: (epoch: Epoch) => unknown;
  readonly signal?: AbortSignal;
}

export interface Trained {
  readonly weights: Snapshot;
  readonly epochs: number;
  readonly bestEpoch: number;
  /** The median time of forward pass, backward pass and update. */
  readonly msPerEpoch: number;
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

export async function train(
  compute: Compute,
  store: WeightStore,
  objective: Objective,
  settings: TrainerSettings,
  { onEpoch, signal }: TrainerHooks = {},
): Promise<Trained> {
  const zerosLike = ({ size, shape }: tf.Tensor): tf.Variable => ownVariable(new Float32Array(size), shape, false);
  const states = compute.run(() =>
    (objective.only ?? store.trainable).map((weights) => ({
      weights,
      first: zerosLike(weights),
      second: zerosLike(weights),
      decays: !objective.undecayed?.includes(weights),
    })),
  );
  const times: number[] = [];
  let best: { epoch: number; loss: number; weights: Snapshot } | undefined;
  let [firstLoss, trainLoss, iteration, lastYield, waited] = [0, 0, 0, Number.NEGATIVE_INFINITY, 0];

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
    if (!best || loss < best.loss) best = { epoch, loss, weights: store.snapshot() };
    return loss;
  }

  try {
    if (objective.countsStart) await validate(0);
    for (let epoch = 1; epoch <= settings.epochs; epoch++) {
      const start = performance.now() - waited;
      const update = (step: Step): number => {
        const loss = takeStep(states, step, ++iteration, settings);
        if (iteration === 1) firstLoss = Math.max(1, loss);
        return loss;
      };
      trainLoss = (await meanLoss(objective.training(), update)) ?? 0;
      times.push(performance.now() - waited - start);
      checkLoss(trainLoss, RUNAWAY_FACTOR * firstLoss, epoch, settings.lr);

      const validationLoss = await validate(epoch);
      await onEpoch?.({ epoch, trainLoss, ...(validationLoss !== undefined && { validationLoss }) });
      if (best && settings.patience > 0 && epoch - best.epoch >= settings.patience) break;
    }
    signal?.throwIfAborted();
    checkLoss(trainLoss, STUCK_FACTOR * firstLoss, times.length, settings.lr);
    return {
      weights: best?.weights ?? store.snapshot(),
      epochs: times.length,
      bestEpoch: best?.epoch ?? times.length,
      msPerEpoch: median(times),
    };
  } finally {
    for (const { first, second } of states) tf.dispose([first, second]);
  }
}
