// Neighbourhood adaptive prediction sets (Clarkson 2023): each row has the weighted threshold of the calibration rows
// near it. Coverage is approximate, and rests on nearby rows being alike.
import { type Csr, checkOption, checkOptions, InputError, oneOf, wholeNumber, withDefaults } from "@graphsure/core";
import { checkList } from "../lists.ts";
import { ALPHA_RULE } from "../rank.ts";
import { ascendingOrder } from "../sorted.ts";
import { weightAllowedAbove } from "./weighted.ts";

export interface NapsOptions {
  /** How far away a calibration row may be. By default 2. */
  readonly hops?: number;
  /** A row d hops away weighs 1, 1/d (the default) or 2^(1 - d). */
  readonly decay?: "none" | "inverse" | "halving";
}

const DECAYS: Record<Required<NapsOptions>["decay"], (distance: number) => number> = {
  none: () => 1,
  inverse: (distance) => 1 / distance,
  halving: (distance) => 2 ** (1 - distance),
};

const MOST_STEPS = 2e9;

/** A bound on the edges that all searches follow: each takes at most every walk of up to `hops`, or every edge. */
function searchSteps({ rows, offsets, indices }: Csr, hops: number): number {
  let walks = new Float64Array(rows);
  for (let hop = 0; hop < hops; hop++) {
    const shorter = walks;
    walks = shorter.map((_, row) => {
      let sum = 0;
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) sum += 1 + shorter[indices[entry]];
      return Math.min(sum, indices.length);
    });
  }
  return walks.reduce((sum, count) => sum + count, 0);
}

/**
 * A threshold for every row, Infinity where too few calibration rows are near. `scores[i]` is the score of
 * `calibrationRows[i]`. A row weighs 1 itself, and its own score never counts.
 */
export function napsThresholds(
  neighbours: Csr,
  calibrationRows: Int32Array,
  scores: ArrayLike<number>,
  alpha: number,
  options: NapsOptions = {},
): Float64Array {
  checkOption("alpha", alpha, ALPHA_RULE);
  checkOptions("naps", options, { hops: wholeNumber(1, 10), decay: oneOf(Object.keys(DECAYS)) });
  checkList("calibration score", scores);
  const { hops, decay } = withDefaults<Required<NapsOptions>>({ hops: 2, decay: "inverse" }, options);
  const steps = searchSteps(neighbours, hops);
  if (steps > MOST_STEPS) {
    throw new InputError(
      `NAPS would follow up to ${steps.toExponential(1)} edges to find the rows within ${hops} hops of each; the limit is ${MOST_STEPS.toExponential()}. Lower hops, or group by community instead.`,
    );
  }

  const { rows, offsets, indices } = neighbours;
  const order = ascendingOrder(scores);
  const rankOf = new Int32Array(rows).fill(-1);
  for (let rank = 0; rank < order.length; rank++) rankOf[calibrationRows[order[rank]]] = rank;
  const reachedFrom = new Int32Array(rows).fill(-1);
  const queue = new Int32Array(rows);
  const nearRanks = new Int32Array(order.length);
  const weightOfRank = new Float64Array(order.length);

  return new Float64Array(rows).map((_, row) => {
    queue[0] = row;
    reachedFrom[row] = row;
    let near = 0;
    let total = 1;
    for (let distance = 1, head = 0, tail = 1; distance <= hops; distance++) {
      const weight = DECAYS[decay](distance);
      const before = near;
      for (const end = tail; head < end; head++) {
        for (let entry = offsets[queue[head]]; entry < offsets[queue[head] + 1]; entry++) {
          const other = indices[entry];
          if (reachedFrom[other] === row) continue;
          reachedFrom[other] = row;
          queue[tail++] = other;
          if (rankOf[other] < 0) continue;
          nearRanks[near++] = rankOf[other];
          weightOfRank[rankOf[other]] = weight;
        }
      }
      total += (near - before) * weight;
    }
    const allowed = weightAllowedAbove(total, alpha);
    if (near === 0 || allowed < 1) return Number.POSITIVE_INFINITY;
    const ranks = nearRanks.subarray(0, near).sort();
    let at = near - 1;
    for (let above = 1; at > 0 && above + weightOfRank[ranks[at]] <= allowed; at--) above += weightOfRank[ranks[at]];
    return scores[order[ranks[at]]];
  });
}
