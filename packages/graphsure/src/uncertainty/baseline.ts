// What a model keeps of its uncertainty on held-out rows, against which to read that of new ones.
import { type Labels, meanOver, type Outputs, type Rows, type Task, type VisibleLabels } from "@graphsure/core";
import type { UncertaintyColumns } from "@graphsure/gnn";
import { completed, confidenceOf, errorsOf } from "./measures.ts";
import { FLAG_MEASURES, type FlagMeasure } from "./predict-options.ts";

/** Plain data. All but `calibration` comes from the validation rows, or from the training rows if there are none. */
export interface Baseline {
  /** The root of the mean squared error. */
  readonly residual: number;
  /** Total uncertainties at even steps of rank: the candidates for abstaining at a given risk. */
  readonly cuts: readonly number[];
  /** For classes: as many rows have a top probability above this as are right. */
  readonly confidence?: number;
  readonly calibration: {
    readonly measures: Readonly<Partial<Record<FlagMeasure, readonly number[]>>>;
    readonly errors: readonly number[];
  };
}

const CUTS = 20;

export interface BaselineJob {
  readonly task: Task;
  readonly rows: Rows;
  /** The network's, and the same after any corrector. */
  readonly outputs: Outputs;
  readonly estimates: Outputs;
  readonly uncertainty: UncertaintyColumns;
  readonly labels: VisibleLabels;
  readonly calibration: Labels<"calibration">;
}

/** Halfway between the confidences on either side of the border. */
function confidenceThreshold(confidences: Float64Array, wrong: number): number {
  const sorted = confidences.toSorted();
  return wrong === 0 ? 0 : ((sorted[wrong - 1] ?? 0) + (sorted[wrong] ?? 1)) / 2;
}

export function baselineFor({
  task,
  rows,
  outputs,
  estimates,
  uncertainty,
  labels,
  calibration,
}: BaselineJob): Baseline {
  const held = labels.validation.rows.length > 0 ? labels.validation : labels.train;
  const errors = errorsOf(task, outputs, held);
  const residual = Math.sqrt(meanOver(errors.length, (at) => errors[at] ** 2) ?? 0);
  const measures = completed(uncertainty, rows, residual);
  const totals = Float64Array.from(held.rows, (row) => measures.total[row]).sort();
  const confidences = (): Float64Array => Float64Array.from(held.rows, (row) => confidenceOf(outputs, row));
  const atCalibration = FLAG_MEASURES.flatMap((name) => {
    const values = measures[name];
    return values ? [[name, Array.from(calibration.rows, (row) => values[row])]] : [];
  });
  return {
    residual,
    cuts: [
      ...new Set(Array.from({ length: CUTS - 1 }, (_, at) => totals[Math.floor(((at + 1) * totals.length) / CUTS)])),
    ],
    confidence:
      task === "classification" ? confidenceThreshold(confidences(), errors.filter(Boolean).length) : undefined,
    calibration: {
      measures: Object.fromEntries(atCalibration),
      errors: Array.from(errorsOf(task, estimates, calibration)),
    },
  };
}
