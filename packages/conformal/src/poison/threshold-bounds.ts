// How far changed calibration labels can move the threshold of a partition. A part's threshold is at most t exactly if its
// surplus, #{scores <= t} - its conformal rank, is not negative. One label that is flipped, added or removed moves one
// part's surplus by at most 1. The paper lets that label control its whole part, which certifies less.
import { conformalRank } from "../rank.ts";
import { firstPassing } from "../sorted.ts";
import type { Partition } from "./partition.ts";

/** The fewest changes that win over `count` of the parts. */
function cheapest(costs: readonly number[], count: number): number {
  return Float64Array.from(costs)
    .sort()
    .subarray(0, count)
    .reduce((sum, cost) => sum + Math.max(0, cost), 0);
}

/** The threshold; or, with `changes` of -r or r, the lowest or highest that r changed labels can make it. */
export function thresholdOfParts({ settings, places }: Partition, scores: ArrayLike<number>, changes = 0): number {
  const { parts, partAlpha, rank } = settings;
  function isBoundAtMost(t: number): boolean {
    const surpluses = places.map(
      (own) => own.reduce((count, at) => count + Number(scores[at] <= t), 0) - conformalRank(own.length, partAlpha),
    );
    const [toRaise, toLower] = [surpluses.map((surplus) => surplus + 1), surpluses.map((surplus) => -surplus)];
    return changes > 0 ? cheapest(toRaise, parts - rank + 1) > changes : cheapest(toLower, rank) <= -changes;
  }
  const candidates = Float64Array.from([Number.NEGATIVE_INFINITY, ...Array.from(scores)]).sort();
  const first = firstPassing(candidates.length, (at) => isBoundAtMost(candidates[at]));
  return candidates[first] ?? Number.POSITIVE_INFINITY;
}
