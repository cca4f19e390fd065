import { valueAt } from "../graph/columns.ts";
import { forEachInRow } from "../graph/csr.ts";
import type { Column, VectorColumn } from "../graph/types.ts";
import { countDistinct } from "./structure.ts";

export interface AttributeSummary {
  /** "text" is for identifiers, free text and whatever else no model can use. */
  readonly type: "number" | "category" | "boolean" | "vector" | "text";
  readonly missing: number;
  readonly distinct: number;
  /** The entries of a vector. */
  readonly width?: number;
}

/** More categories than this, and than half the values, are text. */
const FEW_CATEGORIES = 20;

/** A 52-bit hash of each row's entries that are not zero, so that dense and sparse rows agree. */
function rowHashes({ matrix, missing }: VectorColumn): Float64Array {
  const float = new Float32Array(1);
  const bits = new Int32Array(float.buffer);
  const mix = (hash: number, word: number, factor: number): number => {
    const product = Math.imul(hash ^ word, factor);
    return product ^ (product >>> 15);
  };
  return new Float64Array(matrix.rows).map((_, row) => {
    if (missing?.[row]) return Number.NaN;
    let [high, low] = [1, 1];
    forEachInRow(matrix, row, (column, value) => {
      if (value === 0) return;
      float[0] = value;
      high = mix(mix(high, column, 0x9e3779b1), bits[0], 0x9e3779b1);
      low = mix(mix(low, column, 0x85ebca6b), bits[0], 0x85ebca6b);
    });
    return (high >>> 12) * 2 ** 32 + (low >>> 0);
  });
}

/** A number for each value, equal where the values are, and NaN where one is missing. */
function fingerprints(column: Column, codeOf: (text: string) => number): Float64Array {
  switch (column.type) {
    case "number":
      return column.values;
    case "vector":
      return rowHashes(column);
    case "boolean":
      return new Float64Array(column.values).map((flag) => (flag < 0 ? Number.NaN : flag));
    case "category": {
      const codes = column.categories.map(codeOf);
      return new Float64Array(column.codes).map((code) => (code < 0 ? Number.NaN : codes[code]));
    }
    case "other":
      return Float64Array.from(column.values, (_, row) => {
        const value = valueAt(column, row) ?? "";
        return value === "" ? Number.NaN : codeOf(typeof value === "object" ? JSON.stringify(value) : String(value));
      });
  }
}

/** One attribute of `count` nodes, edges or graphs, which has a piece in each graph that has it. */
export function summariseAttribute(pieces: readonly Column[], count: number): AttributeSummary {
  const codes = new Map<string, number>();
  const codeOf = (text: string): number => codes.get(text) ?? codes.set(text, codes.size).size - 1;
  const values = new Float64Array(count);
  let present = 0;
  for (const piece of pieces) {
    for (const value of fingerprints(piece, codeOf)) if (!Number.isNaN(value)) values[present++] = value;
  }
  const distinct = countDistinct(values.subarray(0, present));
  const counts = { missing: count - present, distinct };
  const [first] = pieces;
  if (first.type === "other" || pieces.some(({ type }) => type !== first.type)) return { type: "text", ...counts };
  if (first.type === "vector") return { type: "vector", ...counts, width: first.matrix.columns };
  const isText = first.type === "category" && distinct > FEW_CATEGORIES && distinct > present / 2;
  return { type: isText ? "text" : first.type, ...counts };
}
