// A class that only calibration or test labels name has a column of zeros at the end. A corrector must not see it, or
// those labels would shape its weights.
import { labelsAt, outputRow } from "@graphsure/core";
import type { Estimates } from "../scores/score.ts";
import type { CorrectorLabels } from "./corrector.ts";

/** Cut, or filled with zeros, to so many columns. */
export function withColumns(estimates: Estimates, columns: number): Estimates {
  if (columns === estimates.columns) return estimates;
  const values = new Float64Array(estimates.rows * columns);
  for (let row = 0; row < estimates.rows; row++)
    values.set(outputRow(estimates, row).subarray(0, columns), row * columns);
  return { ...estimates, columns, values };
}

export function ofLearntClasses(labels: CorrectorLabels, learnt: number): CorrectorLabels {
  const { withheld } = labels;
  return {
    ...labels,
    withheld:
      withheld &&
      labelsAt(
        withheld,
        [...withheld.rows.keys()].filter((at) => withheld.values[at] < learnt),
      ),
  };
}
