// Applies encodings to a graph, giving the matrix [nodes, features] that a network reads.
import { InputError, quote, quoteList, type Warn } from "../errors.ts";
import { valueAt } from "../graph/columns.ts";
import { CsrBuilder, canonicalCsr, forEachInRow, isCsr } from "../graph/csr.ts";
import type { ArrayGraph, Column, Csr, DenseMatrix } from "../graph/types.ts";
import { LIMITS } from "../limits.ts";
import {
  type CategoryEncoding,
  checkFinite,
  encodedWidth,
  type FeatureEncoding,
  type NumericEncoding,
  numericView,
} from "./encoding.ts";
import { requireAttribute } from "./select.ts";

/** Above this share of non-zero entries, a dense product is the faster one. */
const DENSEST_SPARSE = 0.5;

type Put = (column: number, value: number) => void;

/** One attribute's part of the matrix. */
interface Block {
  /** At least the number of entries that `write` puts. */
  readonly entries: number;
  write(node: number, put: Put): void;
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

function categoryBlock(
  graph: ArrayGraph,
  { attribute, categories }: CategoryEncoding,
  column: Column,
  warn: Warn,
): Block {
  if (column.type === "vector" || column.type === "other") refuseType(attribute, column, "text");
  const known = new Map(categories.map((category, at) => [category, at]));
  const unknown = new Set<string>();
  // By text, since a table whose categories all happen to be numerals is read as numbers.
  const positions = new Int32Array(graph.nodeCount).map((_, node) => {
    const value = valueAt(column, node);
    if (value === undefined) return -1;
    if (!known.has(String(value))) unknown.add(String(value));
    return known.get(String(value)) ?? -1;
  });
  if (unknown.size > 0) {
    warn(
      `The attribute ${quote(attribute)} has values that the model never saw, which count as missing: ${quoteList([...unknown])}.`,
    );
  }
  return { entries: graph.nodeCount, write: (node, put) => positions[node] >= 0 && put(positions[node], 1) };
}

function numericBlock(graph: ArrayGraph, encoding: NumericEncoding, column: Column, warn: Warn): Block {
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
  const write = (node: number, put: Put): void => {
    let absent = 0;
    if (view.missing?.[node]) {
      absent = width;
    } else {
      for (let at = 0; means && at < width; at++) centred[at] = -means[at];
      forEachInRow(matrix, node, (at, value) => {
        checkFinite(graph, name, node, value);
        if (Number.isNaN(value)) absent++;
        if (means) centred[at] += value;
        else put(at, value / scales[0] || 0);
      });
      for (let at = 0; means && at < width; at++) put(at, centred[at] / scales[at] || 0);
    }
    if (marksMissing) put(width, absent / width);
  };
  const stored = means ? graph.nodeCount * width : countNonZero(matrix.values);
  return { entries: stored + (marksMissing ? graph.nodeCount : 0), write };
}

function countNonZero(values: Float32Array): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (values[at] !== 0) count++;
  return count;
}

/** The matrix is sparse if that is the faster form. `structure` gives the structural features, if they are needed. */
export function encodeFeatures(
  graph: ArrayGraph,
  encodings: readonly FeatureEncoding[],
  structure: () => Column,
  warn: Warn,
): Csr | DenseMatrix {
  const blocks = encodings.map((encoding) => {
    const column =
      encoding.attribute === null
        ? structure()
        : requireAttribute(
            graph,
            encoding.attribute,
            "which the model needs as a feature",
            "Add it, or train a model without it.",
          );
    return encoding.kind === "category"
      ? categoryBlock(graph, encoding, column, warn)
      : numericBlock(graph, encoding, column, warn);
  });
  const widths = encodings.map(encodedWidth);
  const [rows, columns] = [graph.nodeCount, widths.reduce((sum, width) => sum + width, 0)];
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
  for (let node = 0; node < rows; node++) {
    first = builder ? 0 : node * columns;
    for (let at = 0; at < blocks.length; first += widths[at++]) blocks[at].write(node, put);
    builder?.endRow();
  }
  return builder?.finish() ?? { rows, columns, values };
}
