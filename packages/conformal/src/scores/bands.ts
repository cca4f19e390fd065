// Scores for numbers. Each is max(lower - y, y - upper) / scale for some band and scale.
import { InputError } from "@graphsure/core";
import { type Bands, builtInScore, type Estimates, type ValueScore } from "./score.ts";

export function estimateColumn({ rows, columns, values }: Estimates, column: number): Float64Array {
  return columns === 1 ? values : new Float64Array(rows).map((_, row) => values[row * columns + column]);
}

export function hasQuantiles({ columns }: Estimates): boolean {
  return columns === 3;
}

function aroundValue(estimates: Estimates): Bands {
  const values = estimateColumn(estimates, 0);
  return { lower: values, upper: values };
}

/** Crossed quantiles are sorted, in calibration as in prediction. */
function betweenQuantiles(estimates: Estimates, score: string): Bands {
  if (!hasQuantiles(estimates))
    throw new InputError(
      `The score ${score} needs a lower and an upper quantile${score === "scaled" ? ", or a scale," : ""} for each row. Give the outputs lower and upper, or train with head (--head) set to quantile.`,
    );
  const [first, second] = [1, 2].map((column) => estimateColumn(estimates, column));
  return {
    lower: first.map((end, row) => Math.min(end, second[row])),
    upper: first.map((end, row) => Math.max(end, second[row])),
  };
}

/** The outputs' own scale, or else the distance between the quantiles; kept just above 0. */
function scaleOf(estimates: Estimates, score: string): Float64Array {
  const widths = ({ lower, upper }: Bands): Float64Array => upper.map((end, row) => end - lower[row]);
  return (estimates.scale ?? widths(betweenQuantiles(estimates, score))).map((scale, row) =>
    Math.max(scale, 1e-9 * Math.abs(estimates.values[row * estimates.columns]), 1e-100),
  );
}

/** |y - value|, which gives every interval the same width. */
export function absolute(): ValueScore {
  return builtInScore({ name: "absolute", bands: aroundValue });
}

/** |y - value| / scale */
export function scaled(): ValueScore {
  return builtInScore({
    name: "scaled",
    bands: (estimates: Estimates): Bands => ({ ...aroundValue(estimates), scale: scaleOf(estimates, "scaled") }),
  });
}

/** Conformalised quantile regression (Romano et al. 2019). */
export function cqr(): ValueScore {
  return builtInScore({ name: "cqr", bands: (estimates: Estimates): Bands => betweenQuantiles(estimates, "cqr") });
}

/** CQR's score over the scale, as RR-GNN has it. */
export function scaledCqr(): ValueScore {
  const name = "scaled-cqr";
  return builtInScore({
    name,
    bands: (estimates: Estimates): Bands => ({ ...betweenQuantiles(estimates, name), scale: scaleOf(estimates, name) }),
  });
}
