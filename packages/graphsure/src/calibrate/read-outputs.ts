// From any input to its rows and estimates: first to learn their form, and later to hold new rows to it.
import { type Estimates, rowNoun } from "@graphsure/conformal";
import {
  type Graphs,
  InputError,
  type Items,
  isGraphology,
  itemsOf,
  type Label,
  LIMITS,
  quote,
  quoteList,
  type Task,
  type Warn,
} from "@graphsure/core";
import { classEstimates, valueEstimates } from "./estimates.ts";
import { fromArrays, type OutputArrays } from "./from-arrays.ts";
import { fromAttributes } from "./from-attributes.ts";
import { OutputTable } from "./from-table.ts";
import { classFinder } from "./match-classes.ts";
import type { ClassOutputs, Source, ValueOutputs, Wanted } from "./source.ts";
import { holdsLists, type Labelled } from "./truths.ts";

export type OutputData = Graphs | OutputArrays | OutputTable;

/** What a calibrator was given, and so must be given again. */
export interface OutputForm {
  readonly task: Task;
  readonly classes: readonly Label[];
  /** For numbers. */
  readonly fields: readonly ValueField[];
}

export const VALUE_FIELDS = ["value", "lower", "upper", "scale"] as const;

type ValueField = (typeof VALUE_FIELDS)[number];

export function areArrays(data: OutputData): data is OutputArrays {
  if (typeof data !== "object" || data === null || Array.isArray(data) || data instanceof Promise) return false;
  return !(data instanceof OutputTable || "nodeCount" in data || isGraphology(data as never));
}

function tableItems({ rows }: OutputTable): Items {
  const items = itemsOf(rows.graph);
  return { ...items, describe: (row) => `${rowNoun(items)} ${quote(items.key(row))}` };
}

export function sourceOf(data: OutputData, wanted: Wanted): Source {
  if (data instanceof OutputTable) return fromAttributes(tableItems(data), wanted, data.rows.place);
  if (areArrays(data)) return fromArrays(data, wanted.classCount);
  return fromAttributes(itemsOf(data, wanted), wanted);
}

function checkKind({ outputs }: Source, task: Task | undefined): void {
  if (task === undefined || (task === "regression") === (outputs.kind === "values")) return;
  const needed = task === "regression" ? "prediction, or lower and upper" : "probabilities or logits";
  throw new InputError(`The outputs do not fit the task, which is ${task}. Give ${needed}.`);
}

export function learnForm(source: Labelled, task: Task | undefined): OutputForm {
  checkKind(source, task);
  const { outputs } = source;
  if (outputs.kind === "values")
    return { task: "regression", classes: [], fields: VALUE_FIELDS.filter((field) => outputs[field]) };
  const { columns } = outputs.matrix;
  const classes = outputs.classes ? [...outputs.classes] : Array.from({ length: columns }, (_, at) => at);
  const form = { task: task ?? (holdsLists(source, classes) ? "multilabel" : "classification"), classes, fields: [] };
  if (columns >= (form.task === "multilabel" ? 1 : 2) && columns <= LIMITS.classes) return form;
  throw new InputError(
    `Each row has ${columns} outputs, and there must be one for each of 2 to ${LIMITS.classes} classes. For two classes, give both 1 - p and p.`,
  );
}

function inOrderOf(classes: readonly Label[], outputs: ClassOutputs): ClassOutputs {
  const { rows, columns, values } = outputs.matrix;
  const given = outputs.classes;
  const positions = given?.map(classFinder(classes));
  const missing = classes.filter((_, at) => positions && !positions.includes(at));
  const extra = given?.filter((_, at) => positions?.[at] === -1) ?? [];
  if (columns !== classes.length || missing.length > 0) {
    const faults = [
      ...(missing.length > 0 ? [`lack ${quoteList(missing)}`] : []),
      ...(extra.length > 0 ? [`also have ${quoteList(extra)}`] : []),
    ];
    throw new InputError(
      `The calibrator's classes are ${quoteList(classes, 20)}, but these outputs ${faults.join(" and ") || `have ${columns} for each row`}. Give the same model's outputs, or calibrate again.`,
    );
  }
  if (!positions || positions.every((position, at) => position === at)) return outputs;
  const moved = new Float64Array(values.length);
  for (let row = 0; row < rows; row++)
    for (let at = 0; at < columns; at++) moved[row * columns + positions[at]] = values[row * columns + at];
  const nameOf = (at: number): string => outputs.nameOf(positions.indexOf(at));
  return { ...outputs, classes, matrix: { rows, columns, values: moved }, nameOf };
}

function withFields(fields: readonly ValueField[], outputs: ValueOutputs): ValueOutputs {
  const missing = fields.find((field) => !outputs[field]);
  if (!missing) return { kind: "values", ...Object.fromEntries(fields.map((field) => [field, outputs[field]])) };
  throw new InputError(
    `The calibrator was given ${quote(missing === "value" ? "prediction" : missing)}, which these outputs lack. Give the same model's outputs, or calibrate again.`,
  );
}

export function estimatesOf(source: Source, { task, classes, fields }: OutputForm, warn: Warn): Estimates {
  checkKind(source, task);
  const { outputs } = source;
  if (outputs.kind === "values") return valueEstimates(source, withFields(fields, outputs));
  return classEstimates(source, inOrderOf(classes, outputs), task === "classification", warn);
}
