// Figures over all test rows, of which there is at least one.
import {
  argMax,
  expectedCalibrationError,
  type Labels,
  meanOf,
  median,
  type Outputs,
  outputRow,
  selectRows,
} from "@graphsure/core";
import type { Intervals } from "../answers.ts";
import { logOf } from "../correctors/logits.ts";
import type { IntervalWidths, ProbabilityQuality, SetSizes } from "./types.ts";

const BINS = 15;

export function setSizes(sizes: Float64Array): SetSizes {
  const sizeCounts = new Array<number>(sizes.reduce((most, size) => Math.max(most, size)) + 1).fill(0);
  for (const size of sizes) sizeCounts[size]++;
  const share = (size: number): number => (sizeCounts[size] ?? 0) / sizes.length;
  return { meanSize: meanOf(sizes), sizeCounts, singletonShare: share(1), emptyShare: share(0) };
}

export function intervalWidths(
  { lower, upper }: Intervals,
  { rows, values }: Labels<"test">,
  widths: Float64Array,
  alpha: number,
): IntervalWidths {
  const missedBy = (at: number): number => Math.max(0, lower[rows[at]] - values[at], values[at] - upper[rows[at]]);
  return {
    meanWidth: meanOf(widths),
    medianWidth: median(Array.from(widths)),
    winklerScore: meanOf(widths.map((width, at) => width + (2 / alpha) * missedBy(at))),
  };
}

export function probabilityQuality(estimates: Outputs, { rows, values: truths }: Labels<"test">): ProbabilityQuality {
  const probabilities = selectRows(estimates, rows);
  const sums = Array.from({ length: BINS }, (_, bin) => ({ bin, count: 0, confidence: 0, right: 0 }));
  let [squares, surprise] = [0, 0];
  for (let at = 0; at < rows.length; at++) {
    const own = outputRow(probabilities, at);
    const best = argMax(own);
    const sum = sums[Math.min(BINS - 1, Math.floor(own[best] * BINS))];
    sum.count++;
    sum.confidence += own[best];
    sum.right += Number(best === truths[at]);
    for (let label = 0; label < own.length; label++) squares += (own[label] - Number(label === truths[at])) ** 2;
    surprise -= logOf(own[truths[at]]);
  }
  return {
    ece: expectedCalibrationError(probabilities, truths) as number,
    brier: squares / rows.length,
    nll: surprise / rows.length,
    reliability: sums
      .filter(({ count }) => count > 0)
      .map(({ bin, count, confidence, right }) => ({
        from: bin / BINS,
        to: (bin + 1) / BINS,
        count,
        confidence: confidence / count,
        accuracy: right / count,
      })),
  };
}
