// Each row's uncertainty and error.
import {
  argMax,
  InputError,
  meanOver,
  type Outputs,
  outputRow,
  type Rows,
  type SomeLabels,
  type Task,
} from "@graphsure/core";
import type { Uncertainty, UncertaintyColumns } from "@graphsure/gnn";

export const MEASURES: readonly (keyof Uncertainty)[] = [
  "total",
  "aleatoric",
  "epistemic",
  "spread",
  "evidence",
  "ownEvidence",
];

export type Measures = UncertaintyColumns & { readonly total: Float64Array };

/** A value without ends has, as its total, the `residual` error that all rows share, and any epistemic part. */
export function completed(own: UncertaintyColumns, rows: Rows, residual: number): Measures {
  const total =
    own.total ?? new Float64Array(rows.count).map((_, row) => Math.hypot(residual, own.epistemic?.[row] ?? 0));
  const measures = { ...own, total };
  for (const name of MEASURES) {
    const bad = measures[name]?.findIndex((value) => !Number.isFinite(value)) ?? -1;
    if (bad >= 0)
      throw new InputError(
        `The head's ${name} uncertainty for ${rows.describe(bad)} is not a finite number. Check the head, and the features on or near it.`,
      );
  }
  return measures;
}

export function uncertaintyAt(measures: Measures): (row: number) => Uncertainty {
  const columns = MEASURES.flatMap((name) => (measures[name] ? [[name, measures[name]] as const] : []));
  return (row) => {
    const own: { -readonly [Name in keyof Uncertainty]: number } = { total: 0 };
    for (const [name, values] of columns) own[name] = values[row];
    return own;
  };
}

/** For each labelled row: 1 for a wrong class, the share of its labels that are wrong, or the absolute error. */
export function errorsOf(task: Task, outputs: Outputs, { rows, values }: SomeLabels): Float64Array {
  return Float64Array.from(rows, (row, at) => {
    const own = outputRow(outputs, row);
    if (task === "classification") return Number(argMax(own) !== values[at]);
    if (task === "regression") return Math.abs(own[0] - values[at]);
    const gaps = own
      .map((p, label) => Math.abs(p - values[at * own.length + label]))
      .filter((gap) => !Number.isNaN(gap));
    return meanOver(gaps.length, (label) => Number(gaps[label] >= 0.5)) ?? 0;
  });
}

export function confidenceOf(probabilities: Outputs, row: number): number {
  return outputRow(probabilities, row).reduce((a, b) => Math.max(a, b));
}
