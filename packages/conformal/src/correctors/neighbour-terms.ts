// What a row's neighbours say about it. A row's own label never reaches its own terms.
import { type Csr, neighbourMeans, type Outputs, rowSums, type SomeLabels, transposeCsr } from "@graphsure/core";
import { logarithms } from "./logits.ts";

/** Sums over the rows one and two hops away. */
interface Reach {
  near(values: Float64Array): Float64Array;
  /** Along two hops, the second as a mean, without the walks that return. `nearSums` are those of the same values. */
  far(values: Float64Array, nearSums?: Float64Array): Float64Array;
}

/** For each row i, the sum over j of A_ij A_ji / degree_j. */
function returningWalks(neighbours: Csr, back: Csr, degrees: Float64Array): Float64Array {
  const { rows, offsets, indices, values: weights } = neighbours;
  const returning = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const end = back.offsets[row + 1];
    for (let entry = offsets[row], other = back.offsets[row]; entry < offsets[row + 1]; entry++) {
      while (other < end && back.indices[other] < indices[entry]) other++;
      if (other < end && back.indices[other] === indices[entry])
        returning[row] += (weights[entry] * back.values[other]) / degrees[indices[entry]];
    }
  }
  return returning;
}

/** values[row, column] *= factor(row), in place. */
function scaleRows(values: Float64Array, rows: number, factor: (row: number) => number): Float64Array {
  const columns = values.length / rows;
  for (let row = 0, at = 0; row < rows; row++) {
    const own = factor(row);
    for (let column = 0; column < columns; column++) values[at++] *= own;
  }
  return values;
}

export function reachOf(neighbours: Csr, isSymmetric = false): Reach {
  const [{ rows }, degrees] = [neighbours, rowSums(neighbours)];
  const near = (values: Float64Array): Float64Array =>
    scaleRows(
      neighbourMeans(neighbours, { rows, columns: values.length / rows, values }).values,
      rows,
      (row) => degrees[row],
    );
  const returning = returningWalks(neighbours, isSymmetric ? neighbours : transposeCsr(neighbours), degrees);
  const far = (values: Float64Array, nearSums: Float64Array = near(values)): Float64Array => {
    const means = scaleRows(nearSums.slice(), rows, (row) => 1 / (degrees[row] || 1));
    const [sums, columns] = [near(means), values.length / rows];
    for (let row = 0, at = 0; row < rows; row++)
      for (let column = 0; column < columns; column++, at++) sums[at] -= returning[row] * values[at];
    return sums;
  };
  return { near, far };
}

/** An imagined neighbour of this weight, with the value 0, keeps a mean over few labels modest. */
const PRIOR = 0.5;

function atKnown(length: number, known: SomeLabels, term: (row: number, truth: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (const [at, row] of known.rows.entries()) values[row] = term(row, known.values[at]);
  return values;
}

export const CLASS_TERMS = 8;

/** Each is [rows, classes]; the first is log p. */
export function* classTerms(
  probabilities: Outputs,
  neighbours: Csr,
  known: SomeLabels,
  isSymmetric = false,
): Generator<Float64Array> {
  const { rows, columns, values } = probabilities;
  yield logarithms(values);
  const once = neighbourMeans(neighbours, probabilities);
  yield once.values;
  yield once.values.map((mean) => Math.log(mean + 0.01));
  yield neighbourMeans(neighbours, neighbourMeans(neighbours, once)).values;

  const { near, far } = reachOf(neighbours, isSymmetric);
  const isKnown = atKnown(rows, known, () => 1);
  const [labels, surprises] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (const [at, row] of known.rows.entries()) {
    labels[row * columns + known.values[at]] = 1;
    for (let entry = row * columns; entry < (row + 1) * columns; entry++)
      surprises[entry] = labels[entry] - values[entry];
  }
  const shares = (sums: Float64Array, counts: Float64Array): Float64Array =>
    scaleRows(sums, rows, (row) => 1 / (counts[row] + PRIOR));
  const [nearCounts, nearLabels] = [near(isKnown), near(labels)];
  yield shares(nearLabels.slice(), nearCounts);
  yield nearLabels.map(Math.log1p);
  yield shares(near(surprises), nearCounts);
  yield shares(far(labels, nearLabels), far(isKnown, nearCounts));
}

export const SHIFT_TERMS = 9;
export const SPREAD_TERMS = 8;

export interface ValueTerms {
  /** Their weighted sum is added to the value. */
  readonly shift: Float64Array[];
  /** Their weighted sum is the logarithm of the expected error. */
  readonly spread: Float64Array[];
}

/** Values, widths and labels are standardised. `twins` links the edges that join the same two nodes. */
export function valueTerms(
  values: Float64Array,
  widths: Float64Array,
  { neighbours, twins, isSymmetric }: { readonly neighbours: Csr; readonly twins: Csr; readonly isSymmetric?: boolean },
  known: SomeLabels,
): ValueTerms {
  const rows = values.length;
  const of = (term: (row: number, truth: number) => number): Float64Array => atKnown(rows, known, term);
  const [isKnown, labels, errors] = [of(() => 1), of((_, truth) => truth), of((row, truth) => truth - values[row])];
  const { near, far } = reachOf(neighbours, isSymmetric);
  const [nearby, further, twin] = [near, far, reachOf(twins).near].map((sum) => {
    const counts = sum(isKnown);
    const mean = (terms: Float64Array): Float64Array => sum(terms).map((total, row) => total / (counts[row] + PRIOR));
    const certainty = counts.map((count) => count / (count + PRIOR));
    return { mean, certainty, gap: mean(labels).map((label, row) => label - certainty[row] * values[row]) };
  });
  const smooth = neighbourMeans(neighbours, { rows, columns: 1, values }).values;
  const logSize = (sizes: Float64Array): Float64Array => sizes.map((size) => Math.log(Math.abs(size) + 0.1));
  const [ones, sizes] = [new Float64Array(rows).fill(1), errors.map(Math.abs)];
  return {
    shift: [
      ones,
      values,
      smooth.map((mean, row) => mean - values[row]),
      ...[nearby, further, twin].flatMap(({ mean, gap }) => [gap, mean(errors)]),
    ],
    spread: [
      ones,
      values.map(Math.asinh),
      logSize(widths),
      logSize(nearby.mean(sizes)),
      logSize(further.mean(sizes)),
      logSize(nearby.gap),
      nearby.certainty,
      twin.certainty,
    ],
  };
}
