import type { Column, GraphRoles } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";

/** Whole numbers that repeat are classes. */
function asClasses(column: Column): Column {
  if (column.type !== "number") return column;
  const present = column.values.filter((value) => !Number.isNaN(value));
  const distinct = [...new Set(present)].sort((a, b) => a - b);
  if (distinct.length > Math.min(LIMITS.classes, present.length / 2) || !distinct.every(Number.isInteger))
    return column;
  const codeOf = new Map(distinct.map((value, code) => [value, code]));
  const codes = Int32Array.from(column.values, (value) => codeOf.get(value) ?? -1);
  return { type: "category", codes, categories: distinct.map(String) };
}

/** The attributes of a node list without a header: its label is the target, and numbers before it are one vector. */
export function labelListAttributes(columns: Map<string, Column>): {
  attributes: Map<string, Column>;
  roles?: GraphRoles;
} {
  const label = columns.get("label");
  if (!label) return { attributes: columns };
  const roles = { target: "label" };
  const numbers = [...columns.values()].slice(0, -1).flatMap((one) => (one.type === "number" ? [one.values] : []));
  if (numbers.length < Math.max(2, columns.size - 1))
    return { attributes: columns.set("label", asClasses(label)), roles };
  const rows = numbers[0].length;
  const values = new Float32Array(rows * numbers.length);
  for (const [column, entries] of numbers.entries()) {
    for (let row = 0; row < rows; row++) values[row * numbers.length + column] = entries[row];
  }
  const features: Column = { type: "vector", matrix: { rows, columns: numbers.length, values } };
  return { attributes: new Map<string, Column>().set("features", features).set("label", label), roles };
}
