import type { Outputs } from "@graphsure/core";
import type { HeadSettings } from "../heads/settings.ts";
import { normalReach } from "../special/reaches.ts";

const surprise = (probability: number): number => (probability > 0 ? -probability * Math.log(probability) : 0);

/**
 * The uncertainty that outputs show by themselves: their entropy, or its mean over many labels; or the deviation of the
 * normal distribution that has their interval. A value alone shows none.
 */
export function totalsOf(settings: HeadSettings): (outputs: Outputs) => Float64Array | undefined {
  const { kind } = settings;
  if (kind === "value") return () => undefined;
  if (kind === "quantile") {
    const width = 2 * normalReach(settings.alpha);
    return ({ rows, values }) =>
      new Float64Array(rows).map((_, row) => Math.abs(values[3 * row + 2] - values[3 * row + 1]) / width);
  }
  return ({ rows, columns, values }) =>
    new Float64Array(rows).map((_, row) => {
      let sum = 0;
      for (let at = row * columns; at < (row + 1) * columns; at++)
        sum +=
          kind === "softmax"
            ? surprise(values[at])
            : (surprise(values[at]) + surprise(1 - values[at])) / settings.learnt;
      return sum;
    });
}
