// Thresholds from what sites send in place of their scores.
import { conformalRank } from "../rank.ts";
import { firstPassing } from "../sorted.ts";

/** Equal bins (lower, upper], fixed before any score is seen. The first is open below, and one more ends at Infinity. */
export interface ScoreBins {
  readonly range: readonly [number, number];
  readonly bins: number;
}

function upperEdge({ range: [lower, upper], bins }: ScoreBins, bin: number): number {
  if (bin >= bins) return Number.POSITIVE_INFINITY;
  return bin === bins - 1 ? upper : lower + (upper - lower) * ((bin + 1) / bins);
}

/** bins + 1 counts. A score is compared with the very edge that may become the threshold, so rounding loses none. */
export function scoreHistogram(scores: ArrayLike<number>, grid: ScoreBins): number[] {
  const counts = new Array<number>(grid.bins + 1).fill(0);
  for (let at = 0; at < scores.length; at++)
    counts[firstPassing(grid.bins, (bin) => scores[at] <= upperEdge(grid, bin))]++;
  return counts;
}

/**
 * The upper edge of the bin of the r-th smallest of all N scores of M sites.
 * FCP's r = ceil((1 - alpha)(N + M)) leaves room for a new score at each site, and covers with the weights n_i + 1.
 * The tight r = ceil((1 - alpha) N) + 1 covers with the weights n_i: swapping a calibration score with its site's new one moves
 * the threshold by one rank at most, so each of the r - 1 smallest would be covered in the new one's place.
 */
export function pooledThreshold(
  histograms: readonly (readonly number[])[],
  grid: ScoreBins,
  alpha: number,
  isTight: boolean = false,
): number {
  const counts = histograms.reduce((sums, own) => sums.map((sum, bin) => sum + own[bin]));
  const total = counts.reduce((sum, count) => sum + count);
  const rank =
    isTight && histograms.length > 1
      ? conformalRank(total - 1, alpha) + 1
      : conformalRank(total + histograms.length - 1, alpha);
  let bin = 0;
  for (let reached = counts[0]; reached < rank && bin < grid.bins; ) reached += counts[++bin];
  return upperEdge(grid, bin);
}

/** FedWQ-CP: the mean of the sites' thresholds, weighted by their sizes. It guarantees nothing. */
export function weightedMeanThreshold(thresholds: readonly number[], sizes: readonly number[]): number {
  const total = sizes.reduce((sum, size) => sum + size);
  return thresholds.reduce((sum, threshold, at) => sum + threshold * (sizes[at] / total), 0);
}
