// Scores say how badly an answer fits a model's outputs. A set or interval holds every answer within the threshold.
import type { Outputs } from "@graphsure/core";
import type { ScoreContext } from "../scene.ts";

/** A model's outputs. A row is the probability of each class; or a value; or a value, a lower and an upper quantile. */
export interface Estimates extends Outputs {
  /** For each row, the expected size of its error, above 0. */
  readonly scale?: Float64Array;
}

interface Named {
  readonly name: string;
  /** Saved with the model. */
  readonly options?: Readonly<Record<string, number | string | boolean>>;
}

export interface ClassScore extends Named {
  /** The score that this one smooths, if any. */
  readonly base?: ClassScore;
  /** The score of every class for every row, in the shape of the probabilities. */
  scores(probabilities: Estimates, context: ScoreContext): Outputs;
}

/** A value y has the score max(lower - y, y - upper) / scale. */
export interface Bands {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Above 0; by default 1. */
  readonly scale?: Float64Array;
}

export interface ValueScore extends Named {
  bands(estimates: Estimates, context: ScoreContext): Bands;
}

export type Score = ClassScore | ValueScore;

export function isClassScore(score: Score): score is ClassScore {
  return "scores" in score;
}

const builtIns = new WeakSet<Score>();

/** Marks a score that its name and options make again, so that a saved model needs no code for it. */
export function builtInScore<S extends Score>(score: S): S {
  if (!isClassScore(score) || !score.base || builtIns.has(score.base)) builtIns.add(score);
  return Object.freeze(score);
}

export function isBuiltInScore(score: Score): boolean {
  return builtIns.has(score);
}
