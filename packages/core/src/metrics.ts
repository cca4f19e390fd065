// Measures of predictions. Each takes one row of outputs for each label, and is undefined where it has no meaning.

/** Row-major, in double precision: class probabilities, or one value a row. */
export interface Outputs {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function outputRow({ columns, values }: Outputs, row: number): Float64Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

export function selectRows(outputs: Outputs, rows: Int32Array): Outputs {
  const { columns, values: all } = outputs;
  const values = new Float64Array(rows.length * columns);
  for (let at = 0, to = 0; at < rows.length; at++)
    for (let from = rows[at] * columns, end = from + columns; from < end; ) values[to++] = all[from++];
  return { rows: rows.length, columns, values };
}

/** The first of the largest entries. */
export function argMax(values: Float64Array): number {
  let best = 0;
  for (let at = 1; at < values.length; at++) if (values[at] > values[best]) best = at;
  return best;
}

export function meanOver(count: number, term: (at: number) => number): number | undefined {
  let sum = 0;
  for (let at = 0; at < count; at++) sum += term(at);
  return count > 0 ? sum / count : undefined;
}

/** 0 for no values. */
export function meanOf(values: ArrayLike<number>): number {
  return meanOver(values.length, (at) => values[at]) ?? 0;
}

export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function accuracy(probabilities: Outputs, classes: Float64Array): number | undefined {
  return meanOver(classes.length, (row) => Number(argMax(outputRow(probabilities, row)) === classes[row]));
}

/** For two classes: the chance that a node of the second is ranked above one of the first, a tie counting half. */
export function rocAuc(probabilities: Outputs, classes: Float64Array): number | undefined {
  if (probabilities.columns !== 2) return undefined;
  const scores = classes.map((_, row) => probabilities.values[2 * row + 1]);
  const [negatives, positives] = [0, 1].map((label) => scores.filter((_, row) => classes[row] === label).sort());
  let [below, notAbove, wins] = [0, 0, 0];
  for (const score of positives) {
    while (negatives[below] < score) below++;
    while (negatives[notAbove] <= score) notAbove++;
    wins += (below + notAbove) / 2;
  }
  return negatives.length > 0 && positives.length > 0 ? wins / negatives.length / positives.length : undefined;
}

/** The mean gap between the top probability and the accuracy, over 15 bins of equal width. */
export function expectedCalibrationError(probabilities: Outputs, classes: Float64Array): number | undefined {
  const gaps = new Float64Array(15);
  for (let row = 0; row < classes.length; row++) {
    const own = outputRow(probabilities, row);
    const best = argMax(own);
    gaps[Math.min(gaps.length - 1, Math.floor(own[best] * gaps.length))] += own[best] - Number(best === classes[row]);
  }
  return classes.length > 0 ? gaps.reduce((sum, gap) => sum + Math.abs(gap), 0) / classes.length : undefined;
}

export function rootMeanSquaredError({ values }: Outputs, truths: Float64Array): number | undefined {
  const squared = meanOver(truths.length, (row) => (values[row] - truths[row]) ** 2);
  return squared && Math.sqrt(squared);
}

/** The share of the truths' variance that the predictions explain. */
export function rSquared(predictions: Outputs, truths: Float64Array): number | undefined {
  const mean = meanOver(truths.length, (row) => truths[row]) ?? 0;
  const variance = meanOver(truths.length, (row) => (truths[row] - mean) ** 2);
  return variance ? 1 - (rootMeanSquaredError(predictions, truths) as number) ** 2 / variance : undefined;
}

/** For many labels: the mean, over those that occur, of the precision at each true one. Ties share a precision. */
export function averagePrecision({ rows, columns, values }: Outputs, truths: Float64Array): number | undefined {
  const precisions: number[] = [];
  for (let label = 0; label < columns; label++) {
    const known = Array.from({ length: rows }, (_, row) => row * columns + label).filter(
      (at) => !Number.isNaN(truths[at]),
    );
    known.sort((a, b) => values[b] - values[a]);
    let [found, counted, sum] = [0, 0, 0];
    for (const [rank, at] of known.entries()) {
      found += truths[at];
      if (values[known[rank + 1]] === values[at]) continue;
      sum += ((found - counted) * found) / (rank + 1);
      counted = found;
    }
    if (found > 0) precisions.push(sum / found);
  }
  return meanOver(precisions.length, (at) => precisions[at]);
}
