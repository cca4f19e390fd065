// The labels that a graph holds, in terms of classes that are already fixed.

import { InputError, quote, quoteList } from "../errors.ts";
import { valueAt } from "../graph/columns.ts";
import type { Rows } from "../graph/items.ts";
import type { Task } from "../graph/types.ts";
import { readLabelSets } from "./label-sets.ts";
import type { SomeLabels } from "./parts.ts";
import type { Label } from "./target.ts";

export interface KnownTarget {
  readonly target: string;
  readonly task: Task;
  readonly classes: readonly Label[];
}

/** None if no row has the attribute. */
export function givenLabels(items: Rows, { target, task, classes }: KnownTarget): SomeLabels {
  const column = items.attributes.get(target);
  const places = new Map(classes.map((label, at) => [String(label), at]));
  const encoded = (row: number, label: unknown): number => {
    const value = task === "regression" ? Number(label) : places.get(String(label));
    if (value !== undefined && Number.isFinite(value)) return value;
    const expected = task === "regression" ? "a finite number" : `one of the model's classes, ${quoteList(classes)}`;
    throw new InputError(
      `The target ${quote(target)} of ${items.describe(row)} is ${quote(label)}. It must be ${expected}, or empty.`,
    );
  };
  const sets = column && task === "multilabel" ? readLabelSets(items, target, column, classes.map(String)).sets : [];
  const [rows, values]: number[][] = [[], []];
  for (let row = 0; column && row < items.count; row++) {
    const [label, set] = [task === "multilabel" ? undefined : valueAt(column, row), sets[row]];
    if (label === undefined && !set) continue;
    const start = values.length;
    rows.push(row);
    if (!set) values.push(encoded(row, label));
    else for (const _ of classes) values.push(0);
    for (const present of set?.present ?? []) values[start + encoded(row, present)] = 1;
    for (const unknown of set?.unknown ?? []) values[start + encoded(row, unknown)] = Number.NaN;
  }
  return { rows: Int32Array.from(rows), values: Float64Array.from(values) };
}
