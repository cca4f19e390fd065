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
    const first = offsets[row];
    const end = offsets[row + 1];
    let total = 0;
    for (let entry = first; entry < end; entry++) total += weights[entry];
    // Four columns at a time keep their sums in registers. The last four may overlap those before.
    for (let next = 0; columns >= 4 && next < columns; next += 4) {
      const column = Math.min(next, columns - 4);
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let entry = first; entry < end; entry++) {
        const weight = weights[entry];
        const from = indices[entry] * columns + column;
        a += weight * values[from];
        b += weight * values[from + 1];
        c += weight * values[from + 2];
        d += weight * values[from + 3];
      }
      means[start + column] = a;
      means[start + column + 1] = b;
      means[start + column + 2] = c;
      means[start + column + 3] = d;
    }
    for (let column = 0; columns < 4 && column < columns; column++) {
      let sum = 0;
      for (let entry = first; entry < end; entry++) sum += weights[entry] * values[indices[entry] * columns + column];
      means[start + column] = sum;
    }
    for (let at = start; at < start + columns; at++) means[at] = total > 0 ? means[at] / total : values[at];
  }
  return { rows, columns, values: means };
}
