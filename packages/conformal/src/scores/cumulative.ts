// Scores that walk down a row's classes from the most likely. p is a class's probability, r its rank from 1, and u the
// row's uniform number, or 1 when not randomised. One u serves the whole row, so a set is always its top classes.
import { checkOptions, LIMITS, numberRule, type Outputs, ofType, wholeNumber, withDefaults } from "@graphsure/core";
import { builtInScore, type ClassScore } from "./score.ts";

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

/** Turns one row's probabilities, in descending order, into their scores. */
type RankedScores = (ranked: Float64Array, u: number) => void;

/** Up to here, insertion beats the built-in sort. */
const FEW_CLASSES = 48;

/** Fills `order` with the classes of the row at `start`, the most likely first. Tied classes keep their order. */
function rankClasses(values: Float64Array, start: number, order: Int32Array): void {
  if (order.length > FEW_CLASSES) {
    for (let at = 0; at < order.length; at++) order[at] = at;
    order.sort((a, b) => values[start + b] - values[start + a] || a - b);
    return;
  }
  for (let next = 0; next < order.length; next++) {
    const value = values[start + next];
    let at = next;
    for (; at > 0 && values[start + order[at - 1]] < value; at--) order[at] = order[at - 1];
    order[at] = next;
  }
}

function scoreByRank({ rows, columns, values }: Outputs, uniforms: Float64Array | null, score: RankedScores): Outputs {
  const scores = new Float64Array(values.length);
  const order = new Int32Array(columns);
  const ranked = new Float64Array(columns);
  for (let row = 0; row < rows; row++) {
    const start = row * columns;
    rankClasses(values, start, order);
    for (let at = 0; at < columns; at++) ranked[at] = values[start + order[at]];
    score(ranked, uniforms ? uniforms[row] : 1);
    for (let at = 0; at < columns; at++) scores[start + order[at]] = ranked[at];
  }
  return { rows, columns, values: scores };
}

function rankedScore(name: string, options: Required<ApsOptions>, score: RankedScores): ClassScore {
  return builtInScore<ClassScore>({
    name,
    options: Object.freeze(options),
    scores: (probabilities, context) =>
      scoreByRank(probabilities, options.randomised ? context.uniforms() : null, score),
  });
}

function penalisedMass(penalty: number, freeRanks: number): RankedScores {
  return (ranked, u) => {
    let above = 0;
    for (let at = 0; at < ranked.length; at++) {
      const own = ranked[at];
      // Rounded probabilities may sum to a little more or less than 1. An impossible class comes last all the same.
      ranked[at] = (own === 0 ? 1 : Math.min(1, above + u * own)) + penalty * Math.max(0, at + 1 - freeRanks);
      above += own;
    }
  };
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
  return rankedScore("saps", all, (ranked, u) => {
    const top = ranked[0];
    ranked[0] = u * top;
    for (let at = 1; at < ranked.length; at++) ranked[at] = top + (at - 1 + u) * rankWeight;
  });
}
