// Every row's scores, and the answers that lie within a threshold.
import { argMax, InputError, type Outputs, once, outputRow, quote } from "@graphsure/core";
import type { Answers, Intervals, Sets } from "./answers.ts";
import type { Scene } from "./scene.ts";
import { type Bands, type Estimates, isClassScore, type Score } from "./scores/score.ts";
import { shortcutsOf } from "./scores/shortcuts.ts";

export type Scored = {
  readonly estimates: Estimates;
  /** Where a score has these, `scores` is made only if it is read. */
  readonly quick?: {
    ofClasses(rows: Int32Array, classes: Float64Array): Float64Array;
    within(threshold: number): Uint8Array;
  };
} & ({ readonly scores: Outputs; readonly bands?: undefined } | { readonly bands: Bands; readonly scores?: undefined });

/** One for all; or one for each row; or one for each class. */
export type Thresholds = number | { readonly by: "row" | "class"; readonly values: Float64Array };

function checkValues(score: Score, scene: Scene, values: Float64Array, width: number, least: number): void {
  const refuse = (fault: string): never => {
    throw new InputError(`The score ${quote(score.name)} gave ${fault}. Check it, and the outputs that it reads.`);
  };
  if (values?.length !== scene.items.count * width)
    refuse(`${values?.length} values where ${scene.items.count * width} are needed`);
  for (let at = 0; at < values.length; at++)
    if (!(values[at] > least && values[at] < Number.POSITIVE_INFINITY))
      refuse(`${values[at]} for ${scene.items.describe(Math.floor(at / width))}`);
}

export function applyScore(score: Score, estimates: Estimates, scene: Scene): Scored {
  const shortcuts = shortcutsOf(score);
  if (isClassScore(score) && shortcuts) {
    const scores = once(() => score.scores(estimates, scene));
    return {
      estimates,
      quick: {
        ofClasses: (rows, classes) => shortcuts.ofClasses(estimates, scene, rows, classes),
        within: (threshold) => shortcuts.within(estimates, scene, threshold),
      },
      get scores(): Outputs {
        return scores();
      },
    };
  }
  if (isClassScore(score)) {
    const scores = score.scores(estimates, scene);
    checkValues(score, scene, scores?.values, estimates.columns, Number.NEGATIVE_INFINITY);
    return { estimates, scores: { rows: estimates.rows, columns: estimates.columns, values: scores.values } };
  }
  const bands = score.bands(estimates, scene);
  for (const ends of [bands?.lower, bands?.upper]) checkValues(score, scene, ends, 1, Number.NEGATIVE_INFINITY);
  if (bands.scale) checkValues(score, scene, bands.scale, 1, 0);
  return { estimates, bands };
}

/** Sums of such numbers, as of whole numbers and halves, are exact. */
function isRound(value: number): boolean {
  return Number.isInteger(value * 1024) && Math.abs(value) < 2 ** 40;
}

/** end + reach, moved outward (`side` is 1 or -1) by any rounding: a truth that ties with the threshold must be inside. */
function beyond(end: number, reach: number, side: number): number {
  const margin = isRound(end) && isRound(reach) ? 0 : 4 * Number.EPSILON * (Math.abs(end) + Math.abs(reach)) + 1e-300;
  return end + side * (reach + margin);
}

function valueScore({ lower, upper, scale }: Bands, row: number, truth: number): number {
  const unit = scale?.[row] ?? 1;
  const score = Math.max(lower[row] - truth, truth - upper[row]) / unit;
  const isInside = beyond(lower[row], score * unit, -1) <= truth && truth <= beyond(upper[row], score * unit, 1);
  // A score that is round only by rounding must not pass for exact.
  return isInside ? score : score + Math.abs(score) * 2 * Number.EPSILON;
}

/** The score of each row's class or value. */
export function scoresOfTruths(scored: Scored, rows: Int32Array, truths: Float64Array): Float64Array {
  if (scored.quick) return scored.quick.ofClasses(rows, truths);
  const { scores, bands } = scored;
  const result = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++)
    result[at] = bands
      ? valueScore(bands, rows[at], truths[at])
      : scores.values[rows[at] * scores.columns + truths[at]];
  return result;
}

function setsWithin({ rows, columns, values }: Outputs, thresholds: Thresholds): Sets {
  const members = new Uint8Array(values.length);
  if (typeof thresholds === "number") {
    for (let at = 0; at < values.length; at++) members[at] = Number(values[at] <= thresholds);
    return { rows, columns, members };
  }
  const isByRow = thresholds.by === "row";
  for (let row = 0, at = 0; row < rows; row++)
    for (let column = 0; column < columns; column++, at++)
      members[at] = Number(values[at] <= thresholds.values[isByRow ? row : column]);
  return { rows, columns, members };
}

function intervalsWithin(bands: Bands, thresholds: Thresholds): Intervals {
  const [lower, upper] = [bands.lower.slice(), bands.upper.slice()];
  for (let row = 0; row < lower.length; row++) {
    const reach = (typeof thresholds === "number" ? thresholds : thresholds.values[row]) * (bands.scale?.[row] ?? 1);
    const middle = (lower[row] + upper[row]) / 2;
    // Where a negative threshold leaves no value at all, the middle stands for the empty interval.
    lower[row] = Math.min(middle, beyond(lower[row], reach, -1));
    upper[row] = Math.max(middle, beyond(upper[row], reach, 1));
  }
  return { lower, upper };
}

/** With `neverEmpty`, a set that would be empty gets the most probable class, which can only raise coverage. */
export function answersWithin(scored: Scored, thresholds: Thresholds, neverEmpty = false): Answers {
  if (scored.bands) return intervalsWithin(scored.bands, thresholds);
  const { estimates, quick } = scored;
  const sets =
    quick && typeof thresholds === "number"
      ? { rows: estimates.rows, columns: estimates.columns, members: quick.within(thresholds) }
      : setsWithin(scored.scores, thresholds);
  for (let row = 0; neverEmpty && row < sets.rows; row++) {
    const own = sets.members.subarray(row * sets.columns, (row + 1) * sets.columns);
    if (!own.includes(1)) own[argMax(outputRow(estimates, row))] = 1;
  }
  return sets;
}
