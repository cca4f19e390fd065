// A model's outputs as inputs of about unit size for a network corrector.
import {
  argMax,
  meanOver,
  neighbourMeans,
  numberRule,
  type Outputs,
  oneOf,
  outputRow,
  type Rule,
} from "@graphsure/core";
import { standardUnits } from "@graphsure/gnn";
import type { Scene } from "../scene.ts";
import type { CorrectorJob } from "./corrector.ts";
import type { Fold } from "./folds.ts";
import { logOf } from "./logits.ts";

export type Units = {
  readonly task: CorrectorJob["task"];
  /** Of the labels; 0 and 1 for classes. */
  readonly mean: number;
  readonly deviation: number;
  /** The mean of `errorsOf`, but at least a thousandth of the deviation. */
  readonly error: number;
};

export const POSITIVE: Rule = numberRule("a number above 0", (value) => value > 0);

export const UNIT_RULES: Record<keyof Units, Rule> = {
  task: oneOf(["classification", "regression"]),
  mean: numberRule("a number", () => true),
  deviation: POSITIVE,
  error: POSITIVE,
};

/** |y - value|, or -log p_y. */
export function errorsOf({ task, estimates }: CorrectorJob, { rows, values: truths }: Fold): Float64Array {
  const { columns, values } = estimates;
  return truths.map((truth, at) =>
    task === "regression" ? Math.abs(truth - values[rows[at] * columns]) : -logOf(values[rows[at] * columns + truth]),
  );
}

export function unitsOf(job: CorrectorJob, fold: Fold): Units {
  const errors = errorsOf(job, fold);
  const units = job.task === "regression" ? standardUnits(fold.values) : { mean: 0, deviation: 1 };
  const error = Math.max(units.deviation / 1000, meanOver(errors.length, (at) => errors[at]) ?? 0);
  return { task: job.task, ...units, error };
}

/** (value, lower, upper) become the standardised value, and the ends' distances from it in threes of typical errors. */
export function standardised({ rows, columns, values }: Outputs, { mean, deviation, error }: Units): Outputs {
  const convert = (value: number, at: number): number =>
    at % columns === 0 ? (value - mean) / deviation : (value - values[at - (at % columns)]) / (3 * error);
  return { rows, columns, values: values.map(convert) };
}

/**
 * What may tell of a row's error: how sure the model is, how far the neighbours agree, and their number. No class is
 * named, so a few labels go far. The constants only centre each column and bring it to about unit size.
 */
export function doubts(estimates: Outputs, scene: Scene, units?: Units): Outputs {
  const isNumbers = units?.task === "regression";
  const own = isNumbers ? standardised(estimates, units) : estimates;
  const { offsets } = scene.neighbours();
  const around = neighbourMeans(scene.neighbours(), own);
  const ofNumbers = ([value, lower = 0, upper = 0]: Float64Array, [near]: Float64Array): number[] => [
    value,
    value - near,
    Math.abs(value - near),
    upper - lower - Number(own.columns > 1) * 1.5,
  ];
  const ofClasses = (p: Float64Array, near: Float64Array): number[] => {
    const top = argMax(p);
    const entropy = -p.reduce((sum, one) => sum + one * logOf(one), 0);
    return [4 * p[top] - 3, -logOf(1 - p[top] + 1e-4) / 3 - 1, 2 * entropy - 1, 4 * near[top] - 3];
  };
  const columns = 5;
  const values = new Float64Array(own.rows * columns);
  for (let row = 0; row < own.rows; row++) {
    values.set((isNumbers ? ofNumbers : ofClasses)(outputRow(own, row), outputRow(around, row)), row * columns);
    values[(row + 1) * columns - 1] = Math.log1p(offsets[row + 1] - offsets[row]) / 2 - 1;
  }
  return { rows: own.rows, columns, values };
}
