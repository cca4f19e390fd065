// Each row's nearest rows by the cosine of their features. Only rows that share a feature are ever compared.
import {
  type Csr,
  CsrBuilder,
  type DenseMatrix,
  forEachInRow,
  InputError,
  mixBits,
  transposeCsr,
} from "@graphsure/core";
import type { ScoreContext } from "../scene.ts";

type Features = Csr | DenseMatrix;

const MOST_PRODUCTS = 5e10;
const MOST_PAIRS = 2e8;

const found = new WeakMap<Features, { count: number; uniforms: Float64Array; similar: Csr }>();

/** How many rows have each feature. */
function columnCounts(features: Features): Float64Array {
  const counts = new Float64Array(features.columns);
  for (let row = 0; row < features.rows; row++) forEachInRow(features, row, (column) => counts[column]++);
  return counts;
}

/** The multiplications that the search takes: one for every two rows and every feature that they share. */
function similarityWork(features: Features): number {
  return columnCounts(features).reduce((sum, count) => sum + count * count, 0);
}

/** The same rows, scaled to length 1. */
function unitRows(features: Features): Csr {
  const entries = columnCounts(features).reduce((sum, count) => sum + count, 0);
  const builder = new CsrBuilder(features.rows, features.columns, entries);
  for (let row = 0; row < features.rows; row++) {
    let squares = 0;
    forEachInRow(features, row, (_, value) => {
      squares += value * value;
    });
    const length = Math.sqrt(squares);
    forEachInRow(features, row, (column, value) => builder.add(column, value / length));
    builder.endRow();
  }
  return builder.finish();
}

/** Adds `factor` times a row to `sums`, and gives the number of its entries. */
function addRow(sums: Float64Array, { offsets, indices, values }: Csr, row: number, factor: number): number {
  const end = offsets[row + 1];
  for (let at = offsets[row]; at < end; at++) sums[indices[at]] += factor * values[at];
  return end - offsets[row];
}

/** Equal cosines are ordered by a hash of the two rows' `tags`, so that the order of the rows plays no part. */
function nearestRows(unit: Csr, count: number, tags: Uint32Array): Csr {
  const { rows, offsets, indices, values } = unit;
  const byFeature = transposeCsr(unit);
  const { offsets: starts, indices: holders } = byFeature;
  const builder = new CsrBuilder(rows, rows, rows * count);
  const sums = new Float64Array(rows);
  // The best so far, in descending order. The last place takes whatever drops out.
  const best = new Int32Array(count + 1);
  const cosines = new Float32Array(count + 1);
  let kept = 0;
  let salt = 0;

  const offer = (other: number): void => {
    const cosine = Math.fround(sums[other]);
    sums[other] = 0;
    if (!(cosine > 0) || (kept === count && cosine < cosines[count - 1])) return;
    const lot = mixBits(salt ^ tags[other]);
    let at = kept;
    for (; at > 0; at--) {
      if (cosines[at - 1] > cosine || (cosines[at - 1] === cosine && mixBits(salt ^ tags[best[at - 1]]) >= lot)) break;
      best[at] = best[at - 1];
      cosines[at] = cosines[at - 1];
    }
    best[at] = other;
    cosines[at] = cosine;
    if (kept < count) kept++;
  };

  for (let row = 0; row < rows; row++) {
    let products = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      products += addRow(sums, byFeature, indices[entry], values[entry]);
    }
    sums[row] = 0;
    kept = 0;
    salt = mixBits(tags[row]);
    if (products >= rows) for (let other = 0; other < rows; other++) offer(other);
    else {
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        for (let at = starts[indices[entry]]; at < starts[indices[entry] + 1]; at++) offer(holders[at]);
      }
    }
    const places = Array.from({ length: kept }, (_, at) => at).sort((a, b) => best[a] - best[b]);
    for (const at of places) builder.add(best[at], cosines[at]);
    builder.endRow();
  }
  return builder.finish();
}

function checkSearch(features: Features, count: number): void {
  const instead = "use the score daps, which reads only the graph";
  if (features.columns === 0) {
    throw new InputError(`The score snaps compares features, but there are none. Give some, or ${instead}.`);
  }
  if (features.rows * count > MOST_PAIRS) {
    throw new InputError(
      `The score snaps would keep ${count} similar rows for each of ${features.rows}; the limit is ${MOST_PAIRS} in all. Lower similarCount, or ${instead}.`,
    );
  }
  const work = similarityWork(features);
  if (work <= MOST_PRODUCTS) return;
  throw new InputError(
    `The score snaps would take ${work.toExponential(1)} multiplications to compare the features of ${features.rows} rows; the limit is ${MOST_PRODUCTS.toExponential()}. Give fewer features, or ${instead}.`,
  );
}

/** [rows, rows]: row i holds the cosines of the `most` other rows nearest to it, leaving out any that is not above 0. */
export function similarRows(context: ScoreContext, most: number): Csr {
  const features = context.features();
  const uniforms = context.uniforms();
  const count = Math.min(most, features.rows);
  const known = found.get(features);
  if (known?.count === count && known.uniforms.every((u, row) => u === uniforms[row])) return known.similar;
  checkSearch(features, count);
  const tags = Uint32Array.from(uniforms, (u) => u * 2 ** 32);
  const similar = nearestRows(unitRows(features), count, tags);
  found.set(features, { count, uniforms, similar });
  return similar;
}
