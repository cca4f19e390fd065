import { InputError, quote } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { CsrBuilder, canonicalCsr, isCsr } from "./csr.ts";
import type { Column, SparseVector, VectorColumn } from "./types.ts";

type Vector = ArrayLike<number | boolean | null | undefined> | SparseVector;

/** Describes the node or edge at a position, for messages. */
export type Describe = (index: number) => string;

function isMissing(value: unknown): boolean {
  return value === undefined || value === null || value === "" || Number.isNaN(value);
}

function isList(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function isSparseVector(value: unknown): value is SparseVector {
  const { length, indices, values } = value as Partial<SparseVector>;
  return Number.isInteger(length) && isList(indices) && isList(values) && indices.length === values.length;
}

function holdsNumbers(list: ArrayLike<unknown>): boolean {
  if (!Array.isArray(list)) return true;
  return list.every((entry) => typeof entry === "number" || typeof entry === "boolean" || isMissing(entry));
}

function typeOf(value: unknown): Column["type"] {
  if (typeof value === "number" || typeof value === "bigint" || value instanceof Date) return "number";
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "string") return "category";
  if (isList(value)) return holdsNumbers(value) ? "vector" : "other";
  return isSparseVector(value) && holdsNumbers(value.values) ? "vector" : "other";
}

/** The column that holds these attribute values. Values of mixed or unusable types give the type "other". */
export function columnFromValues(values: readonly unknown[], describe: Describe): Column {
  const other = (reason: string): Column => ({ type: "other", values, reason });
  const first = values.findIndex((value) => !isMissing(value));
  const type = first < 0 ? "number" : typeOf(values[first]);
  const example = (index: number): string => `${describe(index)} has ${quote(values[index])}`;
  if (type === "other") return other(`${example(first)}, not a number, boolean, text or list of numbers`);
  const odd = values.findIndex((value) => !isMissing(value) && typeOf(value) !== type);
  if (odd >= 0) return other(`its values are of mixed types: ${example(first)} but ${example(odd)}`);

  switch (type) {
    case "number":
      return { type, values: Float64Array.from(values, toNumber) };
    case "boolean":
      return { type, values: Int8Array.from(values, (value) => (isMissing(value) ? -1 : Number(value))) };
    case "category":
      return categoryColumn(values as readonly string[]);
    case "vector": {
      const vectors = values.map((value) => (isMissing(value) ? undefined : (value as Vector)));
      const fault = vectorFault(vectors, first, describe);
      return fault ? other(fault) : vectorColumn(vectors, (values[first] as Vector).length);
    }
  }
}

function toNumber(value: unknown): number {
  return isMissing(value) ? Number.NaN : Number(value);
}

function categoryColumn(values: readonly string[]): Column {
  const codeOf = new Map<string, number>();
  const codes = Int32Array.from(values, (value) => {
    if (isMissing(value)) return -1;
    const code = codeOf.get(value) ?? codeOf.size;
    codeOf.set(value, code);
    return code;
  });
  return { type: "category", codes, categories: [...codeOf.keys()] };
}

function vectorFault(vectors: readonly (Vector | undefined)[], first: number, describe: Describe): string | undefined {
  const width = vectors[first]?.length ?? 0;
  if (width > LIMITS.featureWidth)
    return `its vectors have ${width} entries, above the limit of ${LIMITS.featureWidth}`;
  for (const [row, vector] of vectors.entries()) {
    if (!vector) continue;
    if (vector.length !== width) {
      return `its lengths differ: ${describe(first)} has ${width} entries but ${describe(row)} has ${vector.length}`;
    }
    if (isList(vector)) continue;
    const outside = Array.from((vector as SparseVector).indices).find(
      (at) => !(Number.isInteger(at) && at >= 0 && at < width),
    );
    if (outside !== undefined) return `${describe(row)} has the index ${quote(outside)}, outside 0 to ${width - 1}`;
  }
  return undefined;
}

/** Dense lists stay dense and sparse vectors sparse, so that each comes back in the form in which it was given. */
function vectorColumn(vectors: readonly (Vector | undefined)[], columns: number): VectorColumn {
  const rows = vectors.length;
  const missing = vectors.includes(undefined)
    ? { missing: Uint8Array.from(vectors, (vector) => (vector ? 0 : 1)) }
    : {};
  const sparse = vectors.some((vector) => vector && !isList(vector));
  const storedOf = (vector?: Vector): ArrayLike<unknown> =>
    isList(vector) ? vector : ((vector as SparseVector)?.values ?? []);
  const entries = sparse ? vectors.reduce((sum, vector) => sum + storedOf(vector).length, 0) : rows * columns;
  if (entries > LIMITS.matrixEntries) {
    throw new InputError(
      `A vector attribute has ${entries} entries, above the limit of ${LIMITS.matrixEntries}. Use shorter or sparse vectors.`,
    );
  }
  if (!sparse) {
    const values = new Float32Array(entries);
    for (const [row, vector] of vectors.entries()) {
      const stored = storedOf(vector);
      for (let at = 0; at < stored.length; at++) values[row * columns + at] = toNumber(stored[at]);
    }
    return { type: "vector", matrix: { rows, columns, values }, ...missing };
  }
  const builder = new CsrBuilder(rows, columns, entries);
  for (const vector of vectors) {
    const stored = storedOf(vector);
    const indices = isList(vector) ? undefined : (vector as SparseVector | undefined)?.indices;
    for (let at = 0; at < stored.length; at++) builder.add(indices ? indices[at] : at, toNumber(stored[at]));
    builder.endRow();
  }
  return { type: "vector", matrix: canonicalCsr(builder.finish()), ...missing };
}

export function columnLength(column: Column): number {
  if (column.type === "category") return column.codes.length;
  return column.type === "vector" ? column.matrix.rows : column.values.length;
}

/** One value as a graphology attribute, or undefined where it is missing. */
export function valueAt(column: Column, row: number): unknown {
  switch (column.type) {
    case "number":
      return Number.isNaN(column.values[row]) ? undefined : column.values[row];
    case "boolean":
      return column.values[row] < 0 ? undefined : column.values[row] === 1;
    case "category":
      return column.codes[row] < 0 ? undefined : column.categories[column.codes[row]];
    case "other":
      return column.values[row];
    case "vector": {
      const { matrix, missing } = column;
      if (missing?.[row]) return undefined;
      if (!isCsr(matrix)) return matrix.values.subarray(row * matrix.columns, (row + 1) * matrix.columns);
      const [start, end] = [matrix.offsets[row], matrix.offsets[row + 1]];
      return {
        length: matrix.columns,
        indices: matrix.indices.subarray(start, end),
        values: matrix.values.subarray(start, end),
      };
    }
  }
}

/** One column for each name that any record has. */
export function columnsOf(records: readonly Record<string, unknown>[], describe: Describe): Map<string, Column> {
  const valuesByName = new Map<string, unknown[]>();
  for (const [row, record] of records.entries()) {
    for (const name of Object.keys(record)) {
      let values = valuesByName.get(name);
      if (!values) {
        values = new Array(records.length).fill(undefined);
        valuesByName.set(name, values);
      }
      values[row] = record[name];
    }
  }
  return new Map([...valuesByName].map(([name, values]) => [name, columnFromValues(values, describe)]));
}
