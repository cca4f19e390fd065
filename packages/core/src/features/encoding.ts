// Learns how to turn attributes into numbers. The result is plain data, which a saved model holds.
import { InputError, quote } from "../errors.ts";
import { describeNode } from "../graph/array-graph.ts";
import { forEachInRow } from "../graph/csr.ts";
import type { ArrayGraph, CategoryColumn, Column, Csr, DenseMatrix, VectorColumn } from "../graph/types.ts";

/** A number, a boolean or a vector: (x - mean) / scale for each entry, with 0 for a missing one. */
export interface NumericEncoding {
  readonly kind: "numeric";
  /** Null for the structural features. */
  readonly attribute: string | null;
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

export function numericView(column: Exclude<Column, { type: "category" | "other" }>): NumericView {
  if (column.type === "vector") return column;
  // Doubles stay doubles until they are centred: a date in milliseconds has more digits than a float.
  const values =
    column.type === "number"
      ? column.values
      : Float64Array.from(column.values, (flag) => (flag < 0 ? Number.NaN : flag));
  return { matrix: { rows: values.length, columns: 1, values: values as unknown as Float32Array } };
}

export function refuseUnusable(name: string, reason: string): never {
  throw new InputError(
    `The attribute ${quote(name)} cannot be a feature: ${reason}. Correct it, or leave it out with features (--features).`,
  );
}

export function checkFinite(graph: ArrayGraph, name: string, node: number, value: number): void {
  if (Math.abs(value) > 3e38)
    refuseUnusable(name, `${describeNode(graph, node)} has ${value}, which is not a finite 32-bit number`);
}

export function learnEncoding(graph: ArrayGraph, name: string): FeatureEncoding {
  const column = graph.nodeAttributes.get(name) as Column;
  if (column.type === "other") refuseUnusable(name, column.reason);
  return column.type === "category" ? learnCategories(name, column) : learnNumeric(graph, name, numericView(column));
}

function learnCategories(attribute: string, { codes, categories }: CategoryColumn): CategoryEncoding {
  const seen = new Uint8Array(categories.length);
  for (const code of codes) if (code >= 0) seen[code] = 1;
  return { kind: "category", attribute, categories: categories.filter((_, code) => seen[code]).sort() };
}

export function learnNumeric(
  graph: ArrayGraph,
  attribute: string | null,
  { matrix, missing }: NumericView | VectorColumn,
): NumericEncoding {
  const { rows, columns: width } = matrix;
  const eachEntry = (visit: (column: number, value: number, node: number) => void): void => {
    for (let node = 0; node < rows; node++)
      if (!missing?.[node]) forEachInRow(matrix, node, (column, value) => visit(column, value, node));
  };
  const presentRows = rows - (missing?.reduce((sum, flag) => sum + flag, 0) ?? 0);
  const [sums, nonZero, ones, absent] = [0, 1, 2, 3].map(() => new Float64Array(width));
  let squares = 0;
  eachEntry((column, value, node) => {
    if (Number.isNaN(value)) {
      absent[column]++;
      return;
    }
    checkFinite(graph, attribute ?? "", node, value);
    sums[column] += value;
    squares += value * value;
    nonZero[column]++;
    if (value === 1) ones[column]++;
  });
  const common = {
    kind: "numeric",
    attribute,
    width,
    marksMissing: presentRows < rows || absent.some((count) => count > 0),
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
