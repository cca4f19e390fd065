// Adaptive conformal inference (Gibbs and Candès 2021): the rank rule on recent scores, at a level that follows the misses.
// Over T updates by labels at most d steps late, the mean share missed is within
// (max(alpha, 1 - alpha) + stepSize (d + 1)) / (stepSize T) of alpha.
import { conformalThreshold } from "../rank.ts";
import { tracked } from "./tracker.ts";

export interface AdaptiveSettings {
  /** The share of misses to keep to in the long run. By default the model's, or 0.1. */
  readonly alpha: number;
  /** How far one step's labels move the level (the paper's gamma). By default 0.01. */
  readonly stepSize: number;
  /** The latest scores that the threshold is taken from. By default 1,000. */
  readonly window: number;
}

export interface AdaptiveState {
  /** The coverage that is asked of the rank rule, 1 - alpha_t. From 1 up all is covered, and from 0 down nothing. */
  level: number;
  /** Oldest first. */
  scores: number[];
  /** Since the last step. */
  labels: number;
  misses: number;
}

export function startAdaptive({ alpha, window }: AdaptiveSettings, scores: readonly number[]): AdaptiveState {
  return { level: 1 - alpha, scores: scores.slice(-window), labels: 0, misses: 0 };
}

/** A truth's score, and the threshold that its answer was made with. */
export interface Outcome {
  readonly score: number;
  readonly threshold: number;
}

/** Returns the number of misses. */
export function learnOutcomes(
  { window }: AdaptiveSettings,
  state: AdaptiveState,
  outcomes: readonly Outcome[],
): number {
  const misses = outcomes.filter(({ score, threshold }) => score > threshold).length;
  state.scores = state.scores.concat(outcomes.map(({ score }) => score)).slice(-window);
  state.labels += outcomes.length;
  state.misses += misses;
  return misses;
}

/** All labels since the last step make one update: one each would throw the level far off before any answer showed it. */
export function nextThreshold({ alpha, stepSize }: AdaptiveSettings, state: AdaptiveState): number {
  if (state.labels > 0) state.level = tracked(state.level, state.misses / state.labels, alpha, stepSize);
  [state.labels, state.misses] = [0, 0];
  const allowed = 1 - state.level;
  if (allowed <= 0) return Number.POSITIVE_INFINITY;
  if (allowed >= 1) return Number.NEGATIVE_INFINITY;
  return conformalThreshold(state.scores, allowed, { onWarning: () => {} }).threshold;
}
