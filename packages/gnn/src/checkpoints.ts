// What a training must keep in order to go on, bit for bit, in another process.
import type { Weights } from "./backbone.ts";
import type { Snapshot } from "./weights.ts";

/** State outside the weights that one epoch hands to the next, such as a stream of random numbers. */
export interface Carried {
  save(): number[];
  load(saved: readonly number[]): void;
}

const carriedWith = new WeakMap<Weights, Carried[]>();

/** Has checkpoints of the network that `weights` belong to hold this too. */
export function carry(weights: Weights, carried: Carried): void {
  carriedWith.set(weights, [...carriedBy(weights), carried]);
}

export function carriedBy(weights: Weights): readonly Carried[] {
  return carriedWith.get(weights) ?? [];
}

/** The trainer's counts, at the end of an epoch. */
export interface Tally {
  /** Of each epoch so far, in milliseconds. */
  readonly times: number[];
  iteration: number;
  firstLoss: number;
  trainLoss: number;
  /** On validation, or without that in training. */
  lowestLoss?: number;
  best?: { readonly epoch: number; readonly loss: number };
}

export interface TrainerState {
  readonly tally: Tally;
  readonly carried: readonly (readonly number[])[];
  readonly weights: Snapshot;
  /** Those of the best epoch. */
  readonly bestWeights: Snapshot;
  /** Adam's running means; none once the training is over. */
  readonly moments: Snapshot;
}

/** One run of the trainer. */
export interface StageCheckpoint {
  readonly saved?: TrainerState;
  /** Called after each epoch. The state is read only if it is to be kept. */
  offer(state: () => TrainerState, isLast: boolean): Promise<void>;
}

/** A run may have many stages: members of an ensemble or a chain, flows, a gate. Those of one seed come in a fixed order. */
export interface Checkpoints {
  nextStage(seed: number): StageCheckpoint;
}
