// RCP1, from "One Sample is Enough to Make Conformal Prediction Robust". Noise limits how much likelier a perturbation
// can make a miss. That limit is concave in the miss's clean chance, so it also holds for the mean over all rows, and
// calibrating noisy scores at a stricter level is enough.
import { checkOption, numberRule, oneOf, wholeNumber } from "@graphsure/core";
import { binomial, type Law } from "../laws.ts";
import { ALPHA_RULE } from "../rank.ts";
import { normalQuantile, shiftedChance } from "./normal.ts";
import { checkNeeded, LENGTH_RULE } from "./rules.ts";

/** Numbers that each get noise, and may be moved. */
export interface ShiftThreat {
  /** "gaussian", the default, certifies an L2 radius, and the others an L1 radius. */
  readonly kind?: "gaussian" | "laplace" | "uniform";
  /** The deviation of Gaussian noise, the scale of Laplace noise, or half the width of uniform noise. */
  readonly noise: number;
  readonly radius: number;
}

/** Bits, such as edges or flags, that noise flips at random, and of which some may be flipped on purpose. */
export interface FlipThreat {
  readonly kind: "flips";
  /** The chance that noise turns a 0 to 1, and a 1 to 0. */
  readonly addChance: number;
  readonly deleteChance: number;
  /** The most bits that are turned on purpose to 1, and to 0. */
  readonly additions: number;
  readonly deletions: number;
}

const MOST_FLIPS = 200;
const KIND = { kind: oneOf(["gaussian", "laplace", "uniform", "flips"]) };
const CHANCE = numberRule("a chance from 0 to 1", (chance) => chance >= 0 && chance <= 1);
const FLIPS = wholeNumber(0, MOST_FLIPS);
const FLIP_RULES = { addChance: CHANCE, deleteChance: CHANCE, additions: FLIPS, deletions: FLIPS };
const SHIFT_RULES = { noise: LENGTH_RULE, radius: LENGTH_RULE };

/** F(F⁻¹(alpha) - ratio), with F the law of the noise on one number, and ratio = radius / noise. */
const STRICTER: Record<Required<ShiftThreat>["kind"], (alpha: number, ratio: number) => number> = {
  gaussian: (alpha, ratio) => shiftedChance(alpha, -ratio),
  laplace(alpha, ratio) {
    const place = (alpha < 0.5 ? Math.log(2 * alpha) : -Math.log(2 - 2 * alpha)) - ratio;
    return place < 0 ? Math.exp(place) / 2 : 1 - Math.exp(-place) / 2;
  },
  uniform: (alpha, ratio) => Math.max(0, alpha - ratio / 2),
};

function massAt({ first, masses }: Law, count: number): number {
  return masses[count - first] ?? 0;
}

/**
 * A region holds the outcomes in which so many of the added bits, and so many of the deleted ones, end as 1. The worst
 * miss fills the regions that the perturbation favours most (Neyman and Pearson), until its perturbed chance is alpha.
 */
function alphaForFlips(alpha: number, { addChance, deleteChance, additions, deletions }: FlipThreat): number {
  const [added, deleted] = [additions, deletions].map((bits) => ({
    fromZero: binomial(bits, addChance),
    fromOne: binomial(bits, 1 - deleteChance),
  }));
  const regions: { readonly clean: number; readonly perturbed: number }[] = [];
  for (let i = 0; i <= additions; i++) {
    for (let j = 0; j <= deletions; j++) {
      const perturbed = massAt(added.fromOne, i) * massAt(deleted.fromZero, j);
      if (perturbed > 0) regions.push({ clean: massAt(added.fromZero, i) * massAt(deleted.fromOne, j), perturbed });
    }
  }
  regions.sort((a, b) => a.clean / a.perturbed - b.clean / b.perturbed || 0);
  let [left, strict] = [alpha, 0];
  for (const { clean, perturbed } of regions) {
    const taken = Math.min(left, perturbed);
    strict += clean * (taken / perturbed);
    left -= taken;
  }
  return strict;
}

/**
 * The level at which to calibrate scores of noisy inputs, each under a draw of its own, so that a perturbed input under
 * fresh noise is missed with a chance of at most `alpha`. It is 0 where nothing can be certified.
 */
export function robustAlpha(alpha: number, threat: ShiftThreat | FlipThreat): number {
  checkOption("alpha", alpha, ALPHA_RULE);
  checkNeeded("robustAlpha", threat, threat?.kind === "flips" ? FLIP_RULES : SHIFT_RULES, KIND);
  if (threat.kind === "flips") return alphaForFlips(alpha, threat);
  const { kind = "gaussian", noise, radius } = threat;
  return radius === 0 ? alpha : STRICTER[kind](alpha, radius / noise);
}

/** Under Gaussian noise, the radius at which the stricter level is 1 / (count + 1). Beyond it no threshold is finite. */
export function largestRadius(count: number, alpha: number, noise: number): number {
  return Math.max(0, noise * (normalQuantile(alpha) - normalQuantile(1 / (count + 1))));
}
