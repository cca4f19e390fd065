// Scores that walk down a row's classes from the most likely. p is a class's probability, r its rank from 1, and u the
// row's uniform number, or 1 when not randomised. One u serves the whole row, so a set is always its top classes.
import { checkOptions, LIMITS, numberRule, ofType, wholeNumber, withDefaults } from "@graphsure/core";
import { type RankedScore, rankedScore } from "./ranked.ts";
import type { ClassScore } from "./score.ts";

export interface ApsOptions {
  /** Whether a seeded random share of the class's own probability counts, which gives smaller sets. By default true. */
  readonly randomised?: boolean;
}

export interface RapsOptions extends ApsOptions {
  /** Added for each rank past the free ones. By default 0.1. */
  readonly penalty?: number;
  /** How many of the top classes bear no penalty. By default 1. */
  readonly freeRanks?: number;
}

export interface SapsOptions extends ApsOptions {
  /** Added for each rank past the first. By default 0.2. */
  readonly rankWeight?: number;
}

function penalisedMass(penalty: number, freeRanks: number): RankedScore {
  // Rounded probabilities may sum to a little more or less than 1. An impossible class comes last all the same.
  return (own, ahead, above, _, u) =>
    (own === 0 ? 1 : Math.min(1, above + u * own)) + penalty * Math.max(0, ahead + 1 - freeRanks);
}

const randomised = ofType("boolean");

/** Adaptive prediction sets (Romano et al. 2020): the probability of all likelier classes, plus u p. */
export function aps(options: ApsOptions = {}): ClassScore {
  checkOptions("aps", options, { randomised });
  return rankedScore("aps", withDefaults<Required<ApsOptions>>({ randomised: true }, options), penalisedMass(0, 0));
}

/** Regularised APS (Angelopoulos et al. 2021): APS + penalty max(0, r - freeRanks). */
export function raps(options: RapsOptions = {}): ClassScore {
  checkOptions("raps", options, {
    randomised,
    penalty: numberRule("0 or more", (penalty) => penalty >= 0),
    freeRanks: wholeNumber(0, LIMITS.classes),
  });
  const all = withDefaults({ randomised: true, penalty: 0.1, freeRanks: 1 }, options);
  return rankedScore("raps", all, penalisedMass(all.penalty, all.freeRanks));
}

/** Sorted APS (Huang et al. 2024): u p for the top class, and its p + (r - 2 + u) rankWeight for the others. */
export function saps(options: SapsOptions = {}): ClassScore {
  checkOptions("saps", options, { randomised, rankWeight: numberRule("above 0", (weight) => weight > 0) });
  const all = withDefaults({ randomised: true, rankWeight: 0.2 }, options);
  const { rankWeight } = all;
  return rankedScore("saps", all, (_, ahead, __, top, u) =>
    ahead === 0 ? u * top : top + (ahead - 1 + u) * rankWeight,
  );
}
