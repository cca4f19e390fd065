import type { Outputs } from "@graphsure/core";
import type { PolicyShape } from "./kind.ts";
import { scaleOf } from "./units.ts";

/** Doubts are kept within a span below exp(40), so that eagerness can move any threshold past them all. */
export const LEAST_DOUBT = 1e-12;
const MOST_DOUBT = 1e4;

/** 1 - the top probability, or its mean over many labels; or an interval's width, or else a value's change. */
export function doubtsOf(
  { task, head }: Omit<PolicyShape, "depths">,
  outputs: Outputs,
  previous: () => Outputs | undefined,
): Float64Array {
  const { rows, columns, values } = outputs;
  const { mean, deviation } = scaleOf(head);
  const doubts = new Float64Array(rows);
  if (task === "classification") {
    for (let row = 0, at = 0; row < rows; row++) {
      let top = 0;
      for (const end = at + columns; at < end; at++) top = Math.max(top, values[at]);
      doubts[row] = 1 - top;
    }
  } else if (task === "multilabel") {
    for (let row = 0, at = 0; row < rows; row++) {
      let sureness = 0;
      for (const end = at + columns; at < end; at++) sureness += Math.abs(values[at] - 0.5);
      doubts[row] = 0.5 - sureness / columns;
    }
  } else if (columns === 3) {
    for (let row = 0; row < rows; row++) doubts[row] = (values[3 * row + 2] - values[3 * row + 1]) / deviation;
  } else {
    // The first exit has only the mean to differ from, and that is itself a deviation off.
    const before = previous()?.values;
    for (let row = 0; row < rows; row++)
      doubts[row] = Math.abs(values[row] - (before ? before[row] : mean)) / deviation + (before ? 0 : 1);
  }
  for (let row = 0; row < rows; row++) doubts[row] = Math.min(Math.max(doubts[row], LEAST_DOUBT), MOST_DOUBT);
  return doubts;
}
