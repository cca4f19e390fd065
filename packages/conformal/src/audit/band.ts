// With the k-th smallest of n calibration scores as threshold, the covered rows among m test rows follow
// BetaBinomial(m, k, n + 1 - k). Groups with thresholds of their own are independent, given their counts.
import { betaBinomial, type Law } from "../laws.ts";
import { lawOfSum } from "./convolve.ts";
import type { CoverageBand } from "./types.ts";

/** The rows under one threshold: `count` calibrated it at `rank`, and `tested` are measured. */
export interface Stratum {
  readonly count: number;
  readonly rank: number;
  readonly tested: number;
}

const TAIL = 0.005;

function coveredLaw({ count, rank, tested }: Stratum): Law {
  return rank > count ? { first: tested, masses: Float64Array.of(1) } : betaBinomial(tested, rank, count + 1 - rank);
}

/** For strata with at least one test row in all. */
export function coverageBand(strata: readonly Stratum[]): CoverageBand {
  const { first, masses } = lawOfSum(strata.map(coveredLaw));
  let [low, high] = [0, masses.length - 1];
  for (let tail = masses[low]; tail <= TAIL; ) tail += masses[++low];
  for (let tail = masses[high]; tail <= TAIL; ) tail += masses[--high];
  const total = strata.reduce((sum, { tested }) => sum + tested, 0);
  const mean = strata.reduce((sum, { count, rank, tested }) => sum + tested * Math.min(1, rank / (count + 1)), 0);
  return { expected: mean / total, lower: (first + low) / total, upper: (first + high) / total };
}
