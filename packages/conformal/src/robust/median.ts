// Median smoothing (Charpentier's thesis, chapter 5). Within the radius, the median of a score under Gaussian noise stays
// between its clean quantiles Φ(-radius / noise) and Φ(radius / noise), and ranks among draws bound those.
import { InputError, median } from "@graphsure/core";
import { binomial } from "../laws.ts";
import { checkList } from "../lists.ts";
import { normalCdf } from "./normal.ts";
import { checkNeeded, FAILURE_RULE, LENGTH_RULE } from "./rules.ts";

export interface MedianOptions {
  /** In the L2 norm. */
  readonly radius: number;
  /** The deviation of the Gaussian noise on each number. With 0 there are no bounds. */
  readonly noise: number;
  /** The greatest chance that the bounds are wrong; by default 0.01. */
  readonly failure?: number;
}

export interface MedianBounds {
  /** Of the scores that were drawn. */
  readonly median: number;
  /** The true median under noise lies between these for every input within the radius. Too few draws leave them infinite. */
  readonly lower: number;
  readonly upper: number;
}

const DEFAULT_FAILURE = 0.01;

/** The largest j with P(Binomial(count, Φ(-radius / noise)) < j) <= failure / 2. The upper rank is count + 1 - j. */
export function lowerRank(count: number, { radius, noise, failure = DEFAULT_FAILURE }: MedianOptions): number {
  if (noise === 0) return 0;
  const { first, masses } = binomial(count, normalCdf(-radius / noise));
  let at = 0;
  for (let below = masses[0]; below <= failure / 2; below += masses[at]) at++;
  return first + at;
}

/** The rank counts from 1, and 0 gives no bounds. */
export function boundsAtRank(scores: ArrayLike<number>, rank: number): MedianBounds {
  const sorted = Float64Array.from(scores).sort();
  return {
    median: median(Array.from(sorted.subarray((sorted.length - 1) >> 1, (sorted.length >> 1) + 1))),
    lower: sorted[rank - 1] ?? Number.NEGATIVE_INFINITY,
    upper: sorted[sorted.length - rank] ?? Number.POSITIVE_INFINITY,
  };
}

/** `scores` are those of one input, under independent draws of the noise. */
export function medianBounds(scores: ArrayLike<number>, options: MedianOptions): MedianBounds {
  checkNeeded("medianBounds", options, { radius: LENGTH_RULE, noise: LENGTH_RULE }, { failure: FAILURE_RULE });
  checkList("score", scores, { expected: "a finite number", accepts: Number.isFinite });
  if (scores.length === 0) throw new InputError("medianBounds has no scores. Give one for each draw of the noise.");
  return boundsAtRank(scores, lowerRank(scores.length, options));
}
