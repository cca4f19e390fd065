// All that a report tells of, gathered once.
import { type Answers, areSets, rowNoun } from "@graphsure/conformal";
import { outputRow, type Part, type SomeLabels } from "@graphsure/core";
import type { Epoch } from "@graphsure/gnn";
import type { CalibratorReport } from "../../calibrate/state.ts";
import { partsByRow } from "../../predictor/predictions.ts";
import type { Examination, ModelAudit } from "../../predictor/predictor.ts";
import type { Solution } from "../../predictor/solve.ts";
import type { Report } from "../../report.ts";
import { confidenceOf } from "../../uncertainty/measures.ts";

export interface Findings {
  readonly report: Report | CalibratorReport;
  readonly solution: Solution;
  readonly answers: Answers;
  readonly audit: ModelAudit;
  /** Empty for a model that was loaded, and for a calibrator. */
  readonly history: readonly Epoch[];
  readonly warnings: readonly string[];
  /** "node", "edge", "graph" or "row". */
  readonly noun: string;
  readonly labels: SomeLabels;
  readonly doubts: Float64Array;
  /** What a doubt is, in words. */
  readonly doubtMeaning: string;
  /** The rows that neither shaped nor calibrated the model. */
  readonly unseen: Int32Array;
  partOf(row: number): Part | undefined;
  keyOf(row: number): string;
}

function doubtsOf({ method, scored: { estimates } }: Solution, answers: Answers): [Float64Array, string] {
  const each = (doubt: (row: number) => number): Float64Array =>
    new Float64Array(estimates.rows).map((_, row) => doubt(row));
  if (!areSets(answers)) {
    const { lower, upper } = answers;
    return [each((row) => (upper[row] > lower[row] ? upper[row] - lower[row] : 0)), "the interval's width"];
  }
  if (method.task === "classification")
    return [each((row) => 1 - confidenceOf(estimates, row)), "1 minus the top probability"];
  return [
    each((row) => outputRow(estimates, row).reduce((sum, p) => sum + Math.min(p, 1 - p), 0)),
    "the expected number of wrong labels",
  ];
}

export function findingsOf(
  report: Findings["report"],
  { solution, parts, keyOf, audit, warnings }: Examination,
  history: readonly Epoch[] = [],
): Findings {
  const { scene, reading } = solution;
  const answers = solution.answers();
  const [doubts, doubtMeaning] = doubtsOf(solution, answers);
  const partAt = partsByRow(scene, parts);
  const partOf = (row: number): Part | undefined => partAt[row];
  return {
    report,
    solution,
    answers,
    audit: audit(),
    history,
    warnings,
    noun: rowNoun(scene.items),
    labels: reading.labels(),
    doubts,
    doubtMeaning,
    unseen: Int32Array.from(doubts.keys()).filter((row) => (partOf(row) ?? "test") === "test"),
    partOf,
    keyOf,
  };
}
