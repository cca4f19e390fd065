// The size of conformal answers as a function of raw outputs [rows, columns]: exact, and with a gradient.
import { meanOver } from "@graphsure/core";
import type { PlainLoss } from "@graphsure/kernels";
import { conformalRank } from "../rank.ts";
import type { Fold } from "./folds.ts";
import { softmaxRow } from "./logits.ts";

type Values = Float32Array;

/** One kind of answer. Each `add…` adds `weight` times its derivatives to the gradient. */
export interface Geometry {
  score(values: Values, row: number, truth: number): number;
  addScore(values: Values, row: number, truth: number, weight: number, gradient: Values): void;
  /** The mean, over the thresholds, of the size of a row's answer. */
  size(values: Values, row: number, thresholds: Float64Array): number;
  /** Returns the smooth size, and its derivative by the threshold. */
  addSize(values: Values, row: number, threshold: number, weight: number, gradient: Values): [number, number];
}

/**
 * V = -log softmax(z)_y, which gives LAC's sets, and size = sum_y sigmoid((eta - V_y) / tau). On the scale of 1 - p,
 * eta is so near 1 that a class of probability 0 would count almost half.
 */
export function labelSets(classes: number, tau: number): Geometry {
  const p = new Float64Array(classes);
  return {
    score: (logits, row, truth) => softmaxRow(logits, row, p) - logits[row * classes + truth],
    addScore(logits, row, truth, weight, gradient) {
      softmaxRow(logits, row, p);
      for (let at = 0; at < classes; at++) gradient[row * classes + at] += weight * (p[at] - Number(at === truth));
    },
    size(logits, row, thresholds) {
      const logSum = softmaxRow(logits, row, p);
      let count = 0;
      for (let at = row * classes; at < (row + 1) * classes; at++)
        for (let one = thresholds.length - 1; one >= 0 && logSum - logits[at] <= thresholds[one]; one--) count++;
      return count / thresholds.length;
    },
    addSize(logits, row, threshold, weight, gradient) {
      const logSum = softmaxRow(logits, row, p);
      let [size, slopes] = [0, 0];
      for (let at = row * classes; at < (row + 1) * classes; at++) {
        const member = 1 / (1 + Math.exp((logSum - logits[at] - threshold) / tau));
        const slope = (member * (1 - member)) / tau;
        size += member;
        slopes += slope;
        gradient[at] += weight * slope;
      }
      for (let at = 0; at < classes; at++) gradient[row * classes + at] -= weight * slopes * p[at];
      return [size, slopes];
    },
  };
}

/** V = max(lower - y, y - upper) and size = upper - lower + 2 eta. With one column, both ends are the value. */
export function intervals(columns: number): Geometry {
  const [lowerOf, upperOf] = [1, 2].map((end) => (row: number) => row * columns + (columns > 1 ? end : 0));
  const length = (values: Values, row: number, threshold: number): number =>
    values[upperOf(row)] - values[lowerOf(row)] + 2 * threshold;
  return {
    score: (values, row, truth) => Math.max(values[lowerOf(row)] - truth, truth - values[upperOf(row)]),
    addScore(values, row, truth, weight, gradient) {
      if (values[lowerOf(row)] - truth > truth - values[upperOf(row)]) gradient[lowerOf(row)] += weight;
      else gradient[upperOf(row)] -= weight;
    },
    size(values, row, thresholds) {
      let sum = 0;
      for (const threshold of thresholds) sum += Math.max(0, length(values, row, threshold));
      return sum / thresholds.length;
    },
    addSize(values, row, threshold, weight, gradient) {
      gradient[upperOf(row)] += weight;
      gradient[lowerOf(row)] -= weight;
      return [length(values, row, threshold), 2];
    },
  };
}

export interface Ranking {
  readonly alpha: number;
  /** The ranks within this many standard deviations of the conformal one count too, which steadies the result. */
  readonly blur: number;
}

function scoresOf(geometry: Geometry, values: Values, { rows, values: truths }: Fold): Float64Array {
  return truths.map((truth, at) => geometry.score(values, rows[at], truth));
}

/** The scores at and around the conformal rank, ascending. There must be enough for a finite threshold. */
function thresholdsOf(scores: Float64Array, { alpha, blur }: Ranking): Float64Array {
  const count = scores.length;
  const rank = conformalRank(count, alpha);
  const reach = Math.min(Math.floor(blur * Math.sqrt(count * alpha * (1 - alpha))), rank - 1, count - rank);
  return scores.toSorted().subarray(rank - 1 - reach, rank + reach);
}

/** The mean size of the answers for a fold's rows, calibrated on that fold. */
export function hardSize(geometry: Geometry, values: Values, fold: Fold, ranking: Ranking): number {
  const thresholds = thresholdsOf(scoresOf(geometry, values, fold), ranking);
  return meanOver(fold.rows.length, (at) => geometry.size(values, fold.rows[at], thresholds)) ?? 0;
}

/** `weight` times the mean smooth size of `rows`. The threshold's gradient goes to the scores that it is made of. */
export function sizeLoss(
  geometry: Geometry,
  calibration: Fold,
  rows: Int32Array,
  ranking: Ranking,
  weight: number,
): PlainLoss {
  return (values, gradient) => {
    const scores = scoresOf(geometry, values, calibration);
    const near = thresholdsOf(scores, ranking);
    const threshold = meanOver(near.length, (at) => near[at]) ?? 0;
    const share = weight / rows.length;
    let [loss, slope] = [0, 0];
    for (const row of rows) {
      const [size, byThreshold] = geometry.addSize(values, row, threshold, share, gradient);
      loss += share * size;
      slope += share * byThreshold;
    }
    const chosen: number[] = [];
    for (let at = 0; at < scores.length; at++)
      if (scores[at] >= near[0] && scores[at] <= near[near.length - 1]) chosen.push(at);
    for (const at of chosen)
      geometry.addScore(values, calibration.rows[at], calibration.values[at], slope / chosen.length, gradient);
    return loss;
  };
}
