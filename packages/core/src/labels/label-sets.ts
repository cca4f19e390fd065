// A multi-label target: each row has any number of labels.
import { InputError, quote } from "../errors.ts";
import { valueAt } from "../graph/columns.ts";
import { forEachInRow } from "../graph/csr.ts";
import type { Rows } from "../graph/items.ts";
import type { Column } from "../graph/types.ts";

export interface LabelSet {
  readonly present: readonly string[];
  /** Labels of which it is not known whether the row has them. */
  readonly unknown?: readonly string[];
}

export interface LabelSets {
  /** Undefined for an unlabelled row. */
  readonly sets: readonly (LabelSet | undefined)[];
  /** All labels, where the target is a vector with an entry for each. */
  readonly names?: readonly string[];
}

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((label) => typeof label === "string");

export function holdsLabelSets(column: Column): boolean {
  return column.type === "vector" || (column.type === "other" && column.values.some(isTextList));
}

/** From vectors of 0 and 1, lists of text, or text such as "a|b". */
export function readLabelSets(rows: Rows, name: string, column: Column, given?: readonly string[]): LabelSets {
  const refuse = (row: number, value: unknown): never => {
    throw new InputError(
      `The attribute ${quote(name)} cannot be a multi-label target: ${rows.describe(row)} has ${quote(value)}. Give each a vector of 0 and 1, a list of text, or text such as "a|b".`,
    );
  };
  if (column.type !== "vector") {
    const sets = Array.from({ length: rows.count }, (_, row) => {
      const value = valueAt(column, row) ?? undefined;
      if (value === undefined) return undefined;
      const labels = typeof value === "string" ? value.split("|").flatMap((label) => label.trim() || []) : value;
      return isTextList(labels) ? { present: labels } : refuse(row, value);
    });
    return { sets };
  }
  const { matrix, missing } = column;
  const names = given?.length === matrix.columns ? given : Array.from({ length: matrix.columns }, (_, at) => `${at}`);
  const sets = Array.from({ length: rows.count }, (_, row) => {
    const [present, unknown]: string[][] = [[], []];
    forEachInRow(matrix, row, (at, value) => {
      if (value !== 1 && !Number.isNaN(value)) refuse(row, value);
      (value === 1 ? present : unknown).push(names[at]);
    });
    return missing?.[row] || unknown.length === names.length ? undefined : { present, unknown };
  });
  return { sets, names };
}
