// How much smaller one method's sets or intervals are than another's, and how sure that is.
import {
  meanOver,
  type Outputs,
  outputRow,
  type Random,
  type SomeLabels,
  selectRows,
  type Task,
} from "@graphsure/core";
import { logarithms, logOf } from "../correctors/logits.ts";
import type { Scored } from "../scored.ts";

/** A method on trial: its scores on labels that did not fit it, and the mean size that a threshold would give. */
export interface Trial {
  readonly scores: Float64Array;
  sizeAt(threshold: number): number;
}

export interface Gain {
  /** The share by which the size falls; negative where it grows. */
  readonly gain: number;
  /** Its standard error. */
  readonly error: number;
}

const RESAMPLES = 100;
/** One quantile of few labels is noisy, so sizes are averaged over these multiples of alpha. */
const LEVELS = [0.7, 0.85, 1, 1.15, 1.3];

function countAtMost(sorted: Float64Array, limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sizes need no labels, so they are taken on `rows` like those that will be predicted. */
export function sizesOn({ scores, bands }: Scored, rows: Int32Array, neverEmpty = false): Trial["sizeAt"] {
  if (bands) {
    const width = meanOver(rows.length, (at) => bands.upper[rows[at]] - bands.lower[rows[at]]) ?? 0;
    const scale = meanOver(rows.length, (at) => bands.scale?.[rows[at]] ?? 1) ?? 1;
    return (threshold) => Math.max(0, width + 2 * threshold * scale);
  }
  const chosen = selectRows(scores, rows);
  // A set that is never empty holds one class at any threshold.
  for (let at = 0; neverEmpty && at < rows.length; at++) outputRow(chosen, at).sort()[0] = Number.NEGATIVE_INFINITY;
  const sorted = chosen.values.sort();
  return (threshold) => countAtMost(sorted, threshold) / rows.length;
}

/** Gives the mean size when label i counts counts[i] times. */
function resampledSize({ scores, sizeAt }: Trial, alpha: number): (counts: Int32Array) => number {
  const worstFirst = Int32Array.from(scores.keys()).sort((a, b) => scores[b] - scores[a]);
  return (counts) => {
    let [sum, place, missed] = [0, 0, 0];
    for (const level of LEVELS) {
      const allowed = level * alpha * scores.length;
      while (place < scores.length - 1 && missed + counts[worstFirst[place]] <= allowed)
        missed += counts[worstFirst[place++]];
      sum += sizeAt(scores[worstFirst[place]]);
    }
    return sum / LEVELS.length;
  };
}

/** A paired bootstrap: both trials are on the same labels. */
export function compare(trial: Trial, plain: Trial, alpha: number, random: Random): Gain {
  const [own, other] = [trial, plain].map((one) => resampledSize(one, alpha));
  const counts = new Int32Array(trial.scores.length);
  const gains = Array.from({ length: RESAMPLES }, () => {
    counts.fill(0);
    for (let draw = 0; draw < counts.length; draw++) counts[Math.floor(random() * counts.length)]++;
    const before = other(counts);
    return before > 0 ? 1 - own(counts) / before : 0;
  });
  const gain = meanOver(RESAMPLES, (at) => gains[at]) as number;
  return { gain, error: Math.sqrt(meanOver(RESAMPLES, (at) => (gains[at] - gain) ** 2) as number) };
}

/** Each label's -log p, or absolute error. */
export function pointLosses(
  { columns, values }: Outputs,
  { rows, values: truths }: SomeLabels,
  task: Task,
): Float64Array {
  if (task === "regression") return truths.map((truth, at) => Math.abs(truth - values[rows[at] * columns]));
  if (task === "multilabel") {
    const chanceOf = (truth: number, at: number): number =>
      1 - Math.abs(truth - values[rows[Math.floor(at / columns)] * columns + (at % columns)]);
    return truths
      .map(chanceOf)
      .filter((chance) => !Number.isNaN(chance))
      .map((chance) => -logOf(chance));
  }
  return logarithms(truths.map((truth, at) => values[rows[at] * columns + truth])).map((logarithm) => -logarithm);
}

/** By how many standard errors the loss falls. Every label counts here, and in a size only those near the threshold. */
export function lossEvidence(corrected: Outputs, plain: Outputs, labels: SomeLabels, task: Task): number {
  const after = pointLosses(corrected, labels, task);
  const falls = pointLosses(plain, labels, task).map((before, at) => before - after[at]);
  const fall = meanOver(falls.length, (at) => falls[at]) ?? 0;
  const variance = meanOver(falls.length, (at) => (falls[at] - fall) ** 2);
  return variance ? fall / Math.sqrt(variance / falls.length) : 0;
}
