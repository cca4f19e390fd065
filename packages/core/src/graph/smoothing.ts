import type { Outputs } from "../metrics.ts";
import type { Csr } from "./types.ts";

/** Each row's weighted mean over its neighbours. A row without any keeps its own values. */
export function neighbourMeans(
  { offsets, indices, values: weights }: Csr,
  { rows, columns, values }: Outputs,
): Outputs {
  const means = new Float64Array(values.length);
  for (let row = 0; row < rows; row++) {
    const start = row * columns;
    let total = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const weight = weights[entry];
      const from = indices[entry] * columns;
      total += weight;
      for (let at = 0; at < columns; at++) means[start + at] += weight * values[from + at];
    }
    for (let at = start; at < start + columns; at++) means[at] = total > 0 ? means[at] / total : values[at];
  }
  return { rows, columns, values: means };
}
