// FedCP-QQ (Humbert et al. 2023): from the sites' sizes alone, the score that each sends and the one that is taken.
import { conformalRank } from "../rank.ts";
import { firstPassing } from "../sorted.ts";
import { coversEnough, quantileCoverages } from "./coverage.ts";

export interface QuantilePlan {
  /** Each site sends its conformal threshold at this level. */
  readonly siteAlpha: number;
  /** The threshold is the rank-th smallest of those. */
  readonly rank: number;
  readonly coverage: number;
}

/** Levels are tried in steps of alpha / STEPS, which reaches every rank of a site with fewer than STEPS / alpha scores. */
const STEPS = 100;
const MOST_LEVELS = 1_000_000;

/** The plan with the least coverage that is at least 1 - alpha. The order of the sizes plays no part. */
export function planQuantiles(sizes: readonly number[], alpha: number): QuantilePlan {
  const counts = sizes.toSorted((a, b) => a - b);
  const known = new Map<string, Float64Array>();
  const coveragesAt = (level: number): Float64Array => {
    const parts = counts.map((count) => ({ count, rank: conformalRank(count, level) }));
    const name = parts.map(({ rank }) => rank).join();
    if (!known.has(name)) known.set(name, quantileCoverages(parts));
    return known.get(name) as Float64Array;
  };
  const levelAt = (step: number): number => alpha * (step / STEPS);
  const levels = Math.min(MOST_LEVELS, Math.ceil(STEPS / alpha));
  const plans = counts.map((_, at): QuantilePlan => {
    // Coverage falls as the level rises, and at level 0 it is 1.
    const tooHigh = firstPassing(levels, (step) => !coversEnough(coveragesAt(levelAt(step))[at], alpha));
    const siteAlpha = levelAt(tooHigh - 1);
    return { siteAlpha, rank: at + 1, coverage: coveragesAt(siteAlpha)[at] };
  });
  return plans.reduce((best, plan) => (plan.coverage < best.coverage ? plan : best));
}
