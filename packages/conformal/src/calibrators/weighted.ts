// Weighted conformal prediction (Tibshirani et al. 2019; Barber et al. 2023). The new row's weight lies at Infinity, and
// the threshold is the least score that has at most a share alpha of all weight above it.
import { checkOption, InputError, numberRule, quote } from "@graphsure/core";
import { checkList } from "../lists.ts";
import { ALPHA_RULE } from "../rank.ts";
import { ascendingOrder, firstPassing } from "../sorted.ts";

const WEIGHT = numberRule("a finite number, 0 or more", (weight) => weight >= 0);

/** The most weight that may lie above the threshold, with the rank rule's margin for the rounding of alpha. */
export function weightAllowedAbove(total: number, alpha: number): number {
  return total * (alpha + Number.EPSILON);
}

/**
 * Gives the threshold for a new row of any weight: Infinity where that weight alone is more than alpha of the total.
 * With equal weights it is that of `conformalThreshold`. Coverage is at least 1 - alpha if each weight is proportional
 * to how much likelier its row is among new rows than among calibration rows.
 */
export function weightedThresholds(
  scores: ArrayLike<number>,
  weights: ArrayLike<number>,
  alpha: number,
): (testWeight: number) => number {
  checkOption("alpha", alpha, ALPHA_RULE);
  checkList("calibration score", scores);
  checkList("weight", weights, WEIGHT);
  if (weights.length !== scores.length) {
    throw new InputError(`There are ${scores.length} scores and ${weights.length} weights. Give one weight a score.`);
  }
  const order = ascendingOrder(scores).filter((at) => weights[at] > 0);
  if (order.length === 0 && scores.length > 0) {
    throw new InputError("Every weight is 0. Give at least one calibration score a weight above 0.");
  }
  const sorted = Float64Array.from(order, (at) => scores[at]);
  // In units of the largest, equal weights sum exactly and no sum overflows.
  const unit = order.reduce((largest, at) => Math.max(largest, weights[at]), 0);
  const above = new Float64Array(order.length);
  let total = 0;
  for (let at = order.length - 1; at >= 0; at--) {
    above[at] = total;
    total += weights[order[at]] / unit;
  }
  return (testWeight) => {
    if (!WEIGHT.accepts(testWeight)) {
      throw new InputError(`The new row's weight is ${quote(testWeight)}. It must be ${WEIGHT.expected}.`);
    }
    const own = Math.min(testWeight / unit, Number.MAX_VALUE);
    const allowed = weightAllowedAbove(total + own, alpha);
    return sorted[firstPassing(sorted.length, (at) => above[at] + own <= allowed)] ?? Number.POSITIVE_INFINITY;
  };
}
