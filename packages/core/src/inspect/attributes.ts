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
function fingerprints(column: Column): Float64Array {
  switch (column.type) {
    case "number":
      return column.values;
    case "vector":
      return rowHashes(column);
    case "boolean":
      return new Float64Array(column.values).map((flag) => (flag < 0 ? Number.NaN : flag));
    case "category":
      return new Float64Array(column.codes).map((code) => (code < 0 ? Number.NaN : code));
    case "other": {
      const codes = new Map<string, number>();
      return Float64Array.from(column.values, (value) => {
        if ((value ?? "") === "") return Number.NaN;
        const text = typeof value === "object" ? JSON.stringify(value) : String(value);
        return codes.get(text) ?? codes.set(text, codes.size).size - 1;
      });
    }
  }
}

export function summariseAttribute(column: Column): AttributeSummary {
  const values = fingerprints(column);
  const present = new Float64Array(values.length);
  let count = 0;
  for (const value of values) if (!Number.isNaN(value)) present[count++] = value;
  const distinct = countDistinct(present.subarray(0, count));
  const counts = { missing: values.length - count, distinct };
  if (column.type === "vector") return { type: "vector", ...counts, width: column.matrix.columns };
  const isText = column.type === "category" && distinct > FEW_CATEGORIES && distinct > count / 2;
  return { type: isText || column.type === "other" ? "text" : column.type, ...counts };
}
