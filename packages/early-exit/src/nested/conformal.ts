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

/** Nothing if too few labels reach the stage. */
function cdfAt(job: NestingJob, stage: Stage, labels: Labels<"validation">): Cdf | undefined {
  const present = labelsAt(labels, placesReaching(stage, labels.rows));
  const scores = scoresOfLabels(job, stage, present);
  return estimateCdf(job.task === "multilabel" ? scores.filter((_, at) => present.values[at] === 1) : scores);
}

/** `worst` has the largest F_t(s_t) so far for each of the labels' values. */
function raiseWorst(worst: Float64Array, job: NestingJob, stage: Stage, cdf: Cdf, labels: Labels<"calibration">): void {
  const columns = job.task === "multilabel" ? stage.outputs.columns : 1;
  const places = placesReaching(stage, labels.rows);
  const scores = scoresOfLabels(job, stage, labelsAt(labels, places));
  for (let at = 0; at < scores.length; at++) {
    const own = places[Math.floor(at / columns)] * columns + (at % columns);
    worst[own] = Math.max(worst[own], shareBelow(cdf, scores[at]));
  }
}

/** Reads each stage once and keeps none, so they may share their arrays. */
export function nestConformally(
  job: NestingJob,
  stages: Iterable<Stage>,
  {
    validation,
    calibration: labels,
  }: { readonly validation: Labels<"validation">; readonly calibration: Labels<"calibration"> },
  warn: Warn,
): ConformalNesting {
  const worst = new Float64Array(labels.values.length).fill(Number.NEGATIVE_INFINITY);
  const cdfs: Cdf[] = [];
  let columns = 0;
  for (const stage of stages) {
    // An exit without an F of its own takes that of the one before, which keeps it on their scale.
    const cdf = cdfAt(job, stage, validation) ?? cdfs.at(-1) ?? IDENTITY;
    cdfs.push(cdf);
    raiseWorst(worst, job, stage, cdf, labels);
    columns = stage.outputs.columns;
  }
  const ofEachLabel: Outputs = { rows: labels.rows.length, columns, values: worst };
  const calibration =
    job.task === "multilabel"
      ? controlMissedShare(ofEachLabel, { ...labels, rows: placesOf(labels.rows) }, job.alpha, warn)
      : conformalThreshold(worst, job.alpha, { onWarning: warn });
  return { kind: "conformal", columns, cdfs, calibration };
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
