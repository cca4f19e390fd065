// Learns how to turn attributes into numbers. The result is plain data, which a saved model holds.
import { InputError, quote } from "../errors.ts";
import { forEachInRow } from "../graph/csr.ts";
import type { Rows } from "../graph/items.ts";
import type { CategoryColumn, Column, Csr, DenseMatrix, VectorColumn } from "../graph/types.ts";

/** A number, a boolean or a vector: (x - mean) / scale for each entry, with 0 for a missing one. */
export interface NumericEncoding {
  readonly kind: "numeric";
  /** Null for features that are derived from the graph. */
  readonly attribute: string | null;
  /** Which those are. By default the structural features with a position; "shape" is without. */
  readonly derived?: "shape" | "walks" | "edges" | "edgesInOut";
  readonly width: number;
  /** One for each entry; none where the vector stays sparse. */
  readonly means: readonly number[] | null;
  /** One for each entry; a single one where the vector stays sparse. */
  readonly scales: readonly number[];
  /** Whether one more feature says how much of the value is missing. */
  readonly marksMissing: boolean;
}

/** One feature for each category. A missing or unknown category has none of them. */
export interface CategoryEncoding {
  readonly kind: "category";
  readonly attribute: string;
  readonly categories: readonly string[];
}

export type FeatureEncoding = NumericEncoding | CategoryEncoding;

/** Numbers, booleans and vectors in one shape. */
export interface NumericView {
  readonly matrix: Csr | DenseMatrix;
  readonly missing?: Uint8Array;
}

/** Vectors up to this width are centred even if most of their entries are zero. */
const WIDEST_CENTRED = 64;

export function encodedWidth(encoding: FeatureEncoding): number {
  return encoding.kind === "category" ? encoding.categories.length : encoding.width + Number(encoding.marksMissing);
}

export function totalWidth(encodings: readonly FeatureEncoding[]): number {
  return encodings.reduce((sum, encoding) => sum + encodedWidth(encoding), 0);
}

export function numericView(column: Exclude<Column, { type: "category" | "other" }>): NumericView {
  if (column.type === "vector") return column;
  // Doubles stay doubles until they are centred: a date in milliseconds has more digits than a float.
  const values =
    column.type === "number"
      ? column.values
      : Float64Array.from(column.values, (flag) => (flag < 0 ? Number.NaN : flag));
  return { matrix: { rows: values.length, columns: 1, values: values as unknown as Float32Array } };
}

function refuseUnusable(name: string, reason: string): never {
  throw new InputError(
    `The attribute ${quote(name)} cannot be a feature: ${reason}. Correct it, or leave it out with features (--features) or edgeFeatures (--edge-features).`,
  );
}

export function checkFinite(table: Rows, name: string, row: number, value: number): void {
  if (Math.abs(value) > 3e38)
    refuseUnusable(name, `${table.describe(row)} has ${value}, which is not a finite 32-bit number`);
}

/** Learns from all rows but those where `skipped` holds 1. */
export function learnEncoding(table: Rows, name: string, skipped?: Uint8Array): FeatureEncoding {
  const column = table.attributes.get(name) as Column;
  if (column.type === "other") refuseUnusable(name, column.reason);
  return column.type === "category"
    ? learnCategories(name, column, skipped)
    : learnNumeric(table, name, numericView(column), skipped);
}

function learnCategories(
  attribute: string,
  { codes, categories }: CategoryColumn,
  skipped?: Uint8Array,
): CategoryEncoding {
  const seen = new Uint8Array(categories.length);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0 && !skipped?.[row]) seen[codes[row]] = 1;
  return { kind: "category", attribute, categories: categories.filter((_, code) => seen[code]).sort() };
}

export function learnNumeric(
  table: Rows,
  attribute: string | null,
  { matrix, missing }: NumericView | VectorColumn,
  skipped?: Uint8Array,
): NumericEncoding {
  const { rows, columns: width } = matrix;
  const eachEntry = (visit: (column: number, value: number, row: number) => void): void => {
    for (let row = 0; row < rows; row++)
      if (!missing?.[row] && !skipped?.[row]) forEachInRow(matrix, row, (column, value) => visit(column, value, row));
  };
  const seenRows = rows - (skipped?.reduce((sum, flag) => sum + flag, 0) ?? 0);
  const presentRows = seenRows - (missing?.reduce((sum, flag, row) => (skipped?.[row] ? sum : sum + flag), 0) ?? 0);
  const [sums, nonZero, ones, absent] = [0, 1, 2, 3].map(() => new Float64Array(width));
  let squares = 0;
  eachEntry((column, value, row) => {
    if (Number.isNaN(value)) {
      absent[column]++;
      return;
    }
    checkFinite(table, attribute ?? "", row, value);
    sums[column] += value;
    squares += value * value;
    nonZero[column]++;
    if (value === 1) ones[column]++;
  });
  const common = {
    kind: "numeric",
    attribute,
    width,
    marksMissing: presentRows < seenRows || absent.some((count) => count > 0),
  } as const;

  // Centring would fill in a long sparse vector's zeros. It gets one scale, which gives its rows a length of about 1.
  if (width > WIDEST_CENTRED && nonZero.reduce((sum, count) => sum + count, 0) < (presentRows * width) / 2) {
    return { ...common, means: null, scales: [Math.sqrt(squares / presentRows) || 1] };
  }
  const counts = absent.map((count) => presentRows - count);
  const means = Array.from(sums, (sum, column) => sum / counts[column] || 0);
  const spreads = counts.map((count, column) => (count - nonZero[column]) * means[column] ** 2);
  eachEntry((column, value) => {
    if (!Number.isNaN(value)) spreads[column] += (value - means[column]) ** 2;
  });
  const scales = Array.from(spreads, (spread, column) => {
    const deviation = Math.sqrt(spread / counts[column]);
    // A flag keeps its size, or a rare one would dwarf the rest; a constant's deviation is rounding error.
    return ones[column] === nonZero[column] || !(deviation > 1e-12 * Math.abs(means[column])) ? 1 : deviation;
  });
  return { ...common, means, scales };
}
