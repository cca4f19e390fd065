// Split conformal prediction: one threshold, from labels that nothing else has seen.
import { type Labels, type Outputs, outputRow, type Warn } from "@graphsure/core";
import { conformalThreshold, type Threshold } from "./rank.ts";
import type { ClassScore, ValueScore } from "./scores.ts";

export function calibrateSets(
  score: ClassScore,
  probabilities: Outputs,
  { rows, values }: Labels<"calibration">,
  alpha: number,
  onWarning: Warn,
): Threshold {
  const scores = score.scores(probabilities);
  return conformalThreshold(
    values.map((truth, at) => outputRow(scores, rows[at])[truth]),
    alpha,
    { onWarning },
  );
}

export function calibrateIntervals(
  score: ValueScore,
  outputs: Outputs,
  { rows, values }: Labels<"calibration">,
  alpha: number,
  onWarning: Warn,
): Threshold {
  return conformalThreshold(
    values.map((truth, at) => score.score(outputs, rows[at], truth)),
    alpha,
    { onWarning },
  );
}

/** Gives each row's set: the classes whose score is at most the threshold, best first. It can be empty. */
export function predictionSets(
  score: ClassScore,
  probabilities: Outputs,
  threshold: number,
): (row: number) => number[] {
  const scores = score.scores(probabilities);
  return (row) => {
    const own = outputRow(scores, row);
    const set: number[] = [];
    for (let at = 0; at < own.length; at++) if (own[at] <= threshold) set.push(at);
    return set.sort((a, b) => own[a] - own[b]);
  };
}
