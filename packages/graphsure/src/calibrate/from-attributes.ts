// A model's outputs from the attributes of nodes, edges or graphs. A table's columns are such attributes too.
import {
  type Column,
  forEachInRow,
  InputError,
  type Items,
  type Label,
  LIMITS,
  type Outputs,
  quote,
  requireAttribute,
  valueAt,
} from "@graphsure/core";
import { type ClassLayout, findLayout, namesIn } from "./layout.ts";
import { typedClasses } from "./match-classes.ts";
import type { ClassOutputs, NamedNumbers, Source, Wanted } from "./source.ts";

type Place = Source["place"];

function numbersOf(items: Items, name: string, place: Place): NamedNumbers {
  const column = items.attributes.get(name) as Column;
  if (column.type === "number") return { name, values: column.values };
  let row = 0;
  while (row < items.count - 1 && typeof (valueAt(column, row) ?? 0) === "number") row++;
  throw new InputError(
    `${place(row, name)}: ${quote(valueAt(column, row))} is not a number. Give the model's output as one; for classes, give each one's probability as p_CLASS.`,
  );
}

/** NaN, which is refused later, stands wherever nothing is filled in. */
export function emptyMatrix(rows: number, columns: number): Outputs {
  if (rows * columns <= LIMITS.tableCells)
    return { rows, columns, values: new Float64Array(rows * columns).fill(Number.NaN) };
  throw new InputError(
    `${rows} rows of ${columns} numbers are above the limit of ${LIMITS.tableCells} in all. Use a part of them.`,
  );
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);

/** From one attribute that is a vector, or an object with an entry for each class. */
function unpack(items: Items, name: string, place: Place): { matrix: Outputs; names?: string[] } {
  const column = items.attributes.get(name) as Column;
  if (column.type === "vector") {
    const matrix = emptyMatrix(items.count, column.matrix.columns);
    const { columns, values } = matrix;
    for (let row = 0; row < items.count; row++) {
      if (column.missing?.[row]) continue;
      values.fill(0, row * columns, (row + 1) * columns);
      forEachInRow(column.matrix, row, (at, value) => {
        values[row * columns + at] = value;
      });
    }
    return { matrix };
  }
  const first = valueAt(column, 0);
  const names = isRecord(first) ? Object.keys(first) : [];
  const matrix = emptyMatrix(items.count, names.length);
  for (let row = 0; row < items.count; row++) {
    const record = valueAt(column, row);
    if (
      !isRecord(record) ||
      Object.keys(record).length !== names.length ||
      names.some((label) => typeof record[label] !== "number")
    ) {
      const cause = column.type === "other" && names.length === 0 ? column.reason : `it is ${quote(record)}`;
      throw new InputError(
        `${place(row, name)}: ${cause}. Give each ${items.level} a list of numbers, or an object with a number for each of the same classes.`,
      );
    }
    for (const [at, label] of names.entries()) matrix.values[row * names.length + at] = record[label] as number;
  }
  return { matrix, names };
}

function sideBySide(items: Items, names: readonly string[], place: Place): Outputs {
  const matrix = emptyMatrix(items.count, names.length);
  for (const [at, name] of names.entries()) {
    const { values } = numbersOf(items, name, place);
    for (let row = 0; row < values.length; row++) matrix.values[row * names.length + at] = values[row];
  }
  return matrix;
}

function classOutputs(items: Items, layout: ClassLayout, place: Place, areText: boolean): ClassOutputs {
  const { matrix, names } = layout.classes
    ? { matrix: sideBySide(items, layout.names, place), names: layout.classes }
    : unpack(items, layout.names[0], place);
  const classes: readonly Label[] | undefined = names && !areText ? typedClasses(names) : names;
  const nameOf = (at: number): string => layout.names[layout.classes ? at : 0];
  return { kind: "classes", areLogits: layout.areLogits, matrix, classes, nameOf };
}

/** `tablePlace` is given for a table, whose target is text only because it was read as it is written. */
export function fromAttributes(items: Items, wanted: Wanted, tablePlace?: Place): Source {
  const place: Place =
    tablePlace ?? ((row, name) => `At ${items.describe(row)}${name === undefined ? "" : `, attribute ${quote(name)}`}`);
  const target =
    wanted.target === undefined || (wanted.isApplying && !items.attributes.has(wanted.target))
      ? undefined
      : { name: wanted.target, column: requireAttribute(items, wanted.target, "which was named as the target") };
  const layout = findLayout([...items.attributes.keys()], {
    task: wanted.task,
    reserved: [wanted.target],
    assigned: items.roles.predictions,
  });
  const numbers = (name?: string): NamedNumbers | undefined =>
    name === undefined ? undefined : numbersOf(items, name, place);
  const outputs: Source["outputs"] =
    layout.kind === "classes"
      ? classOutputs(items, layout, place, !tablePlace && target?.column.type === "category")
      : {
          kind: "values",
          value: numbers(layout.value),
          lower: numbers(layout.lower),
          upper: numbers(layout.upper),
          scale: numbers(layout.scale),
        };
  return { items, outputs, outputNames: namesIn(layout), target, place };
}
