// Nested sets that are valid at all exits at once. A unit's score is S = max_t F_t(s_t), over the exits up to its own,
// and q is the conformal threshold of S. The set at exit t holds each y with F_l(s_l(y)) <= q for every l <= t, so the
// truth is in all of a unit's sets exactly when S <= q.
import {
  answersWithin,
  areSets,
  conformalThreshold,
  controlMissedShare,
  type Intervals,
  type Sets,
  scoresOfTruths,
  type Threshold,
} from "@graphsure/conformal";
import { type Labels, labelsAt, type Outputs, type SomeLabels, type Warn } from "@graphsure/core";
import type { Stage } from "../policy.ts";
import { type Cdf, estimateCdf, IDENTITY, largestScoreWithin, shareBelow } from "./cdf.ts";
import { checkWidth, type Narrowing, type NestingJob, placesReaching } from "./job.ts";
import { scoreRows } from "./score-rows.ts";
import { fullSets, shrinkIntervals, shrinkSets, wholeLines } from "./shrink.ts";

export interface ConformalNesting {
  readonly kind: "conformal";
  /** Of the outputs. */
  readonly columns: number;
  /** F_t for each exit. The last also serves any exit past it. */
  readonly cdfs: readonly Cdf[];
  /** Its threshold is q, on the scale of the F_t. */
  readonly calibration: Threshold;
}

const placesOf = (rows: Int32Array): Int32Array => rows.map((_, place) => place);

/** A score for each of the labels' values: that of the truth, or for many labels that of each label. */
function scoresOfLabels(job: NestingJob, { outputs }: Stage, { rows, values }: SomeLabels): Float64Array {
  const scored = scoreRows(job, outputs, rows);
  if (job.task === "multilabel" && scored.scores) return scored.scores.values;
  return scoresOfTruths(scored, placesOf(rows), values);
}

/** An exit that too few labels reach takes the F of the one before, which keeps it on their scale; the first, the identity. */
export function fitCdfs(job: NestingJob, stages: readonly Stage[], labels: Labels<"validation">): Cdf[] {
  let cdf = IDENTITY;
  return stages.map((stage) => {
    const present = labelsAt(labels, placesReaching(stage, labels.rows));
    const scores = scoresOfLabels(job, stage, present);
    cdf = estimateCdf(job.task === "multilabel" ? scores.filter((_, at) => present.values[at] === 1) : scores) ?? cdf;
    return cdf;
  });
}

export function calibrateExits(
  job: NestingJob,
  stages: readonly Stage[],
  cdfs: readonly Cdf[],
  labels: Labels<"calibration">,
  warn: Warn,
): Threshold {
  const columns = job.task === "multilabel" ? stages[0].outputs.columns : 1;
  const worst = new Float64Array(labels.values.length).fill(Number.NEGATIVE_INFINITY);
  for (const [exit, stage] of stages.entries()) {
    const cdf = cdfs[Math.min(exit, cdfs.length - 1)];
    const places = placesReaching(stage, labels.rows);
    const scores = scoresOfLabels(job, stage, labelsAt(labels, places));
    for (let at = 0; at < scores.length; at++) {
      const own = places[Math.floor(at / columns)] * columns + (at % columns);
      worst[own] = Math.max(worst[own], shareBelow(cdf, scores[at]));
    }
  }
  if (job.task !== "multilabel") return conformalThreshold(worst, job.alpha, { onWarning: warn });
  const ofEachLabel: Outputs = { rows: labels.rows.length, columns, values: worst };
  return controlMissedShare(ofEachLabel, { ...labels, rows: placesOf(labels.rows) }, job.alpha, warn);
}

export function nestConformally(
  job: NestingJob,
  stages: readonly Stage[],
  labels: { readonly validation: Labels<"validation">; readonly calibration: Labels<"calibration"> },
  warn: Warn,
): ConformalNesting {
  const cdfs = fitCdfs(job, stages, labels.validation);
  const calibration = calibrateExits(job, stages, cdfs, labels.calibration, warn);
  return { kind: "conformal", columns: stages[0].outputs.columns, cdfs, calibration };
}

export function narrowConformally({ columns, cdfs, calibration }: ConformalNesting, job: NestingJob): Narrowing {
  const units = job.scene.items.count;
  const answers = job.task === "regression" ? wholeLines(units) : fullSets(units, columns);
  return {
    answers,
    narrow(exit, stage) {
      checkWidth("outputs", columns, stage.outputs.columns);
      const threshold = largestScoreWithin(cdfs[Math.min(exit, cdfs.length - 1)], calibration.threshold);
      const allowed = answersWithin(scoreRows(job, stage.outputs, stage.rows), threshold);
      if (areSets(answers)) shrinkSets(answers, stage, (allowed as Sets).members, job.neverEmpty);
      else shrinkIntervals(answers, stage.rows, allowed as Intervals);
    },
  };
}
