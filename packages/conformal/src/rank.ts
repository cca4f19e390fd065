// The one rank rule. Every calibrator's threshold comes from here.
import { checkOption, numberRule, type Rule, type Warn, warnOnConsole } from "@graphsure/core";
import quickselect from "quickselect";
import { checkList } from "./lists.ts";

export const ALPHA_RULE: Rule = numberRule(
  "above 0 and below 1: it is the share of misses allowed, so 0.1 gives 90% coverage",
  (alpha) => alpha > 0 && alpha < 1,
);

export interface Threshold {
  readonly alpha: number;
  /** The number of calibration scores, n. */
  readonly count: number;
  /** k = ceil((n + 1)(1 - alpha)) */
  readonly rank: number;
  /** The k-th smallest score, or Infinity if k > n. */
  readonly threshold: number;
}

/** The float `alpha` may lie just below the fraction that was meant, which must not cost a whole rank. */
export function conformalRank(count: number, alpha: number): number {
  return Math.max(1, count + 1 - Math.floor((count + 1) * (alpha + Number.EPSILON)));
}

/** The fewest calibration scores that give a finite threshold. */
export function labelsNeeded(alpha: number): number {
  const estimate = Math.max(1, Math.floor(1 / (alpha + Number.EPSILON)) - 1);
  return conformalRank(estimate, alpha) > estimate ? estimate + 1 : estimate;
}

/** Counts from 1. Infinite where there is no k-th score. */
export function kthSmallest(scores: ArrayLike<number>, k: number): number {
  if (k < 1) return Number.NEGATIVE_INFINITY;
  if (k > scores.length) return Number.POSITIVE_INFINITY;
  const copy = new Float64Array(scores);
  quickselect(copy as unknown as number[], k - 1);
  return copy[k - 1];
}

/** A new score that is exchangeable with `scores` is at most this threshold with probability at least 1 - alpha. */
export function conformalThreshold(
  scores: ArrayLike<number>,
  alpha: number,
  options: { readonly onWarning?: Warn } = {},
): Threshold {
  checkOption("alpha", alpha, ALPHA_RULE);
  checkList("calibration score", scores);
  const count = scores.length;
  const rank = conformalRank(count, alpha);
  if (rank <= count) return { alpha, count, rank, threshold: kthSmallest(scores, rank) };
  (options.onWarning ?? warnOnConsole)(
    `At alpha ${alpha}, calibration needs at least ${labelsNeeded(alpha)} labels but has ${count}, so every set holds all classes and every interval is unbounded. Give calibration more labels, or raise alpha.`,
  );
  return { alpha, count, rank, threshold: Number.POSITIVE_INFINITY };
}
