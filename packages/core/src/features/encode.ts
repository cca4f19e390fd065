// Applies encodings to a graph, giving the matrix [nodes or edges, features] that a network reads.
import { InputError, quote, quoteList, type Warn } from "../errors.ts";
import { valueAt } from "../graph/columns.ts";
import { CsrBuilder, canonicalCsr, forEachInRow, isCsr } from "../graph/csr.ts";
import type { Rows } from "../graph/items.ts";
import type { Column, Csr, DenseMatrix } from "../graph/types.ts";
import { LIMITS } from "../limits.ts";
import {
  type CategoryEncoding,
  checkFinite,
  encodedWidth,
  type FeatureEncoding,
  type NumericEncoding,
  numericView,
  totalWidth,
} from "./encoding.ts";
import { requireAttribute } from "./select.ts";

/** Above this share of non-zero entries, a dense product is the faster one. */
const DENSEST_SPARSE = 0.5;

type Put = (column: number, value: number) => void;

/** One attribute's part of the matrix. */
interface Block {
  /** At least the number of entries that `write` puts. */
  readonly entries: number;
  write(row: number, put: Put): void;
}

function refuseType(name: string, column: Column, expected: string): never {
  const found = column.type === "other" ? column.reason : `it holds ${describeType(column)}`;
  throw new InputError(
    `The model needs ${expected} in the attribute ${quote(name)}, but ${found}. Give it in the form that the model was trained on.`,
  );
}

function describeType(column: Exclude<Column, { type: "other" }>): string {
  if (column.type === "vector") return `vectors of ${column.matrix.columns} numbers`;
  return column.type === "category" ? `text such as ${quote(column.categories[0])}` : `${column.type}s`;
}

function categoryBlock(table: Rows, { attribute, categories }: CategoryEncoding, column: Column, warn: Warn): Block {
  if (column.type === "vector" || column.type === "other") refuseType(attribute, column, "text");
  const known = new Map(categories.map((category, at) => [category, at]));
  const unknown = new Set<string>();
  // By text, since a table whose categories all happen to be numerals is read as numbers.
  const positions = new Int32Array(table.count).map((_, row) => {
    const value = valueAt(column, row);
    if (value === undefined) return -1;
    if (!known.has(String(value))) unknown.add(String(value));
    return known.get(String(value)) ?? -1;
  });
  if (unknown.size > 0) {
    warn(
      `The ${table.level} attribute ${quote(attribute)} has values that the model never saw, which count as missing: ${quoteList([...unknown])}.`,
    );
  }
  return { entries: table.count, write: (row, put) => positions[row] >= 0 && put(positions[row], 1) };
}

function numericBlock(table: Rows, encoding: NumericEncoding, column: Column, warn: Warn): Block {
  const { width, means, scales, marksMissing } = encoding;
  const name = encoding.attribute ?? "";
  const expected = width === 1 ? "numbers" : `vectors of ${width} numbers`;
  if (column.type === "category" || column.type === "other") refuseType(name, column, expected);
  const view = numericView(column);
  const matrix = isCsr(view.matrix) ? canonicalCsr(view.matrix) : view.matrix;
  if (matrix.columns !== width) refuseType(name, column, expected);
  if (!marksMissing && (view.missing?.includes(1) || matrix.values.includes(Number.NaN))) {
    warn(`The attribute ${quote(name)} has missing values, which it had not in training; they count as typical ones.`);
  }

  const centred = new Float64Array(means ? width : 0);
  const write = (row: number, put: Put): void => {
    let absent = 0;
    if (view.missing?.[row]) {
      absent = width;
    } else {
      for (let at = 0; means && at < width; at++) centred[at] = -means[at];
      forEachInRow(matrix, row, (at, value) => {
        checkFinite(table, name, row, value);
        if (Number.isNaN(value)) absent++;
        if (means) centred[at] += value;
        else put(at, value / scales[0] || 0);
      });
      for (let at = 0; means && at < width; at++) put(at, centred[at] / scales[at] || 0);
    }
    if (marksMissing) put(width, absent / width);
  };
  const stored = means ? table.count * width : countNonZero(matrix.values);
  return { entries: stored + (marksMissing ? table.count : 0), write };
}

function countNonZero(values: Float32Array): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (values[at] !== 0) count++;
  return count;
}

/** The matrix is sparse if that is the faster form. `derive` gives the features that are no attribute. */
export function encodeFeatures(
  table: Rows,
  encodings: readonly FeatureEncoding[],
  warn: Warn,
  derive?: (encoding: NumericEncoding) => Column,
): Csr | DenseMatrix {
  // A graph without edges has no edge attributes, and needs none.
  if (table.count === 0) return { rows: 0, columns: totalWidth(encodings), values: new Float32Array() };
  const blocks = encodings.map((encoding) => {
    const column =
      encoding.attribute === null && derive
        ? derive(encoding as NumericEncoding)
        : requireAttribute(
            table,
            encoding.attribute as string,
            "which the model needs as a feature",
            "Add it, or train a model without it.",
          );
    return encoding.kind === "category"
      ? categoryBlock(table, encoding, column, warn)
      : numericBlock(table, encoding, column, warn);
  });
  const widths = encodings.map(encodedWidth);
  const [rows, columns] = [table.count, totalWidth(encodings)];
  const entries = blocks.reduce((sum, block) => sum + block.entries, 0);
  const sparse = entries < DENSEST_SPARSE * rows * columns;
  if (columns > LIMITS.featureWidth || (sparse ? entries : rows * columns) > LIMITS.matrixEntries) {
    throw new InputError(
      `The features come to ${columns} columns with ${entries} entries; the limits are ${LIMITS.featureWidth} and ${LIMITS.matrixEntries}. Choose fewer with features (--features).`,
    );
  }

  const builder = sparse ? new CsrBuilder(rows, columns, entries) : undefined;
  const values = new Float32Array(sparse ? 0 : rows * columns);
  let first = 0;
  const put: Put = builder
    ? (column, value) => builder.add(first + column, value)
    : (column, value) => {
        values[first + column] = value;
      };
  for (let row = 0; row < rows; row++) {
    first = builder ? 0 : row * columns;
    for (let at = 0; at < blocks.length; first += widths[at++]) blocks[at].write(row, put);
    builder?.endRow();
  }
  return builder?.finish() ?? { rows, columns, values };
}
