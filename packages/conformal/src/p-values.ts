// Conformal p-values. A set at level alpha holds exactly the answers whose p-value is above alpha.
import { checkOptions, seededRandom, wholeNumber } from "@graphsure/core";
import { checkList } from "./lists.ts";
import { firstPassing } from "./sorted.ts";

/** Sorts once. A score's p-value is (larger + u (equal + 1)) / (n + 1); a uniform u from (0, 1] smooths it. */
function pValueAgainst(calibrationScores: ArrayLike<number>): (score: number, u?: number) => number {
  checkList("calibration score", calibrationScores);
  const sorted = Float64Array.from(calibrationScores).sort();
  const count = sorted.length;
  return (score, u = 1) => {
    const below = firstPassing(count, (at) => sorted[at] >= score);
    const notAbove = sorted[below] === score ? firstPassing(count, (at) => sorted[at] > score) : below;
    return (count - notAbove + u * (notAbove - below + 1)) / (count + 1);
  };
}

/**
 * For each score, the share of scores that are at least as large, among the calibration scores and itself. If it is
 * exchangeable with them, that is at most t with probability at most t. A `seed` breaks ties at random: then exactly t.
 */
export function conformalPValues(
  calibrationScores: ArrayLike<number>,
  scores: ArrayLike<number>,
  options: { readonly seed?: number } = {},
): Float64Array {
  checkOptions("conformalPValues", options, { seed: wholeNumber(0, Number.MAX_SAFE_INTEGER) });
  const pValue = pValueAgainst(calibrationScores);
  checkList("score", scores);
  const random = options.seed === undefined ? undefined : seededRandom(options.seed, "p-values");
  return new Float64Array(scores.length).map((_, at) => pValue(scores[at], random ? 1 - random() : 1));
}
