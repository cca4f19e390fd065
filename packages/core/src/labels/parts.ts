// Cutting and joining lists of labels.
import { seededRandom, shuffled } from "../random.ts";

/** Rows with their labels, laid out as in `Labels`. */
export interface SomeLabels {
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/** The labels at some places of the list. */
export function labelsAt<L extends SomeLabels>(labels: L, places: ArrayLike<number>): L {
  const width = labels.rows.length > 0 ? labels.values.length / labels.rows.length : 1;
  const [rows, values] = [new Int32Array(places.length), new Float64Array(places.length * width)];
  for (let at = 0; at < places.length; at++) {
    rows[at] = labels.rows[places[at]];
    for (let column = 0; column < width; column++)
      values[at * width + column] = labels.values[places[at] * width + column];
  }
  return { ...labels, rows, values };
}

export function joinLabels(...parts: readonly SomeLabels[]): SomeLabels {
  return {
    rows: Int32Array.from(parts.flatMap(({ rows }) => Array.from(rows))),
    values: Float64Array.from(parts.flatMap(({ values }) => Array.from(values))),
  };
}

/** 0, 1, … count - 1 in random order. */
export function randomPlaces(count: number, seed: number, purpose: string): Int32Array {
  return shuffled(
    new Int32Array(count).map((_, at) => at),
    seededRandom(seed, purpose),
  );
}

/** Those of `count` rows that are in none of the lists. */
export function rowsOutside(count: number, lists: readonly Int32Array[]): Int32Array {
  const rows = new Int32Array(count);
  for (const list of lists) for (const row of list) if (row >= 0) rows[row] = -1;
  let kept = 0;
  for (let row = 0; row < count; row++) if (rows[row] === 0) rows[kept++] = row;
  return rows.subarray(0, kept);
}
