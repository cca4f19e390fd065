// Reads the target beside a model's outputs. The model has fixed the classes, so each label must be one of them.
import {
  InputError,
  isMissingValue,
  type Label,
  quote,
  quoteList,
  type SomeLabels,
  type Task,
  valueAt,
  type Warn,
} from "@graphsure/core";
import { classFinder } from "./match-classes.ts";
import type { Source } from "./source.ts";

export type Labelled = Source & Required<Pick<Source, "target">>;

export interface Truths {
  /** The rows that have a label, in order. */
  readonly rows: Int32Array;
  /** `width` numbers for every row, labelled or not, as in `Labels`. */
  readonly values: Float64Array;
  readonly width: number;
}

const isAbsent = (label: unknown): boolean =>
  label === undefined || label === null || label === "" || Number.isNaN(label);

const isList = (label: unknown): label is ArrayLike<unknown> => Array.isArray(label) || ArrayBuffer.isView(label);

/** `read` fills in a row's numbers, and says whether the row has a label after all. */
function collect(
  { items, target }: Labelled,
  width: number,
  read: (label: unknown, row: number, values: Float64Array) => boolean,
): Truths {
  const rows = new Int32Array(items.count);
  const values = new Float64Array(items.count * width);
  let count = 0;
  for (let row = 0; row < items.count; row++) {
    const label = valueAt(target.column, row);
    if (!isAbsent(label) && read(label, row, values)) rows[count++] = row;
  }
  return { rows: rows.subarray(0, count), values, width };
}

function valueTruths(source: Labelled): Truths {
  return collect(source, 1, (label, row, values) => {
    values[row] = /^(number|bigint|boolean)$/.test(typeof label) ? Number(label) : Number.NaN;
    if (Number.isFinite(values[row])) return true;
    throw new InputError(
      `${source.place(row, source.target.name)}: ${quote(label)} is not a finite number, as the target of a predicted value must be. Correct it, or leave it empty; for classes, give each one's probability as p_CLASS.`,
    );
  });
}

/** Gives a label's position, or -1 for a word such as "NA" that is no class and so stands for no label. */
function positionFinder(
  source: Labelled,
  classes: readonly Label[],
  warn: Warn,
): (label: unknown, row: number) => number {
  const find = classFinder(classes);
  const warned = new Set<unknown>();
  return (label, row) => {
    const position = find(label);
    if (position >= 0 || warned.has(label)) return position;
    const problem = `${source.place(row, source.target.name)}: ${quote(label)} is not one of the classes ${quoteList(classes, 20)}`;
    if (typeof label !== "string" || !isMissingValue(label.trim())) {
      const isPosition = /^\d+$/.test(String(label)) && classes.every((one) => typeof one === "string");
      const remedy = isPosition ? "Give a class's name, not its position" : "Spell it as the outputs do";
      throw new InputError(`${problem}. ${remedy}, or leave it empty if it is not known.`);
    }
    warn(`${problem}, so it is read as no label.`);
    warned.add(label);
    return -1;
  };
}

/** The quick way for the commonest large input, in which the labels are the positions 0, 1, … or NaN. */
function numberedTruths(labels: Float64Array, classCount: number): Truths | undefined {
  const rows = new Int32Array(labels.length);
  let count = 0;
  for (let row = 0; row < labels.length; row++) {
    const label = labels[row];
    if (label >>> 0 === label && label < classCount) rows[count++] = row;
    else if (!Number.isNaN(label)) return undefined;
  }
  return { rows: rows.subarray(0, count), values: labels, width: 1 };
}

function classTruths(source: Labelled, classes: readonly Label[], warn: Warn): Truths {
  const { column } = source.target;
  const isNumbered = column.type === "number" && classes.every((label, at) => label === at);
  const numbered = isNumbered ? numberedTruths(column.values, classes.length) : undefined;
  if (numbered) return numbered;
  const positionOf = positionFinder(source, classes, warn);
  return collect(source, 1, (label, row, values) => {
    const position = positionOf(label, row);
    values[row] = position;
    return position >= 0;
  });
}

/** The entries of a list, of text such as "a|b", or of text such as "['a', 'b']" or "[0 1]". */
function entriesOf(label: unknown, isClass: (label: unknown) => boolean): unknown[] | undefined {
  if (isList(label)) return Array.from(label);
  if (typeof label !== "string" || !/^\[.*\]$|\|/s.test(label) || isClass(label)) return undefined;
  const inside = /^\[(.*)\]$/s.exec(label)?.[1];
  const entries =
    inside === undefined
      ? (label.match(/(\\.|[^|\\])+/gs) ?? []).map((entry) => entry.replace(/\\(.)/gs, "$1"))
      : (inside.match(/'[^']*'|"[^"]*"|[^\s,;]+/g) ?? []).map((entry) => entry.replace(/^(['"])(.*)\1$/s, "$2"));
  return entries.filter((entry) => entry.trim() !== "");
}

export function holdsLists({ target: { column } }: Labelled, classes: readonly Label[]): boolean {
  const find = classFinder(classes);
  const labels = column.type === "category" ? column.categories : column.type === "other" ? column.values : [];
  return column.type === "vector" || labels.some((label) => entriesOf(label, (one) => find(one) >= 0));
}

/** Lists name the labels that a row has, unless every list is a 0 or 1 for each label. */
function listTruths(source: Labelled, classes: readonly Label[], warn: Warn): Truths {
  const [find, positionOf, width] = [classFinder(classes), positionFinder(source, classes, warn), classes.length];
  const entries = (label: unknown): unknown[] | undefined => entriesOf(label, (one) => find(one) >= 0);
  const flagOf = (entry: unknown): number => (isAbsent(entry) ? Number.NaN : Number(entry));
  const isFlag = (entry: unknown): boolean => isAbsent(entry) || flagOf(entry) === 0 || flagOf(entry) === 1;
  const withoutFlags = collect(source, 0, (label) => {
    const list = entries(label);
    return list ? list.length !== width || !list.every(isFlag) : find(label) >= 0;
  });
  return collect(source, width, (label, row, values) => {
    const list = entries(label);
    if (list && withoutFlags.rows.length === 0) {
      values.set(list.map(flagOf), row * width);
      return !list.every(isAbsent);
    }
    const positions = (list ?? [label]).map((one) => positionOf(one, row)).filter((position) => position >= 0);
    for (const position of positions) values[row * width + position] = 1;
    return list !== undefined || positions.length > 0;
  });
}

export function readTruths(source: Labelled, task: Task, classes: readonly Label[], warn: Warn): Truths {
  if (task === "regression") return valueTruths(source);
  return (task === "multilabel" ? listTruths : classTruths)(source, classes, warn);
}

/** `rows` are in ascending order. */
export function labelsOf({ values: all, width }: Truths, rows: Int32Array): SomeLabels {
  if (rows.length * width === all.length) return { rows, values: all };
  const values = new Float64Array(rows.length * width);
  for (let at = 0; at < rows.length; at++)
    for (let entry = 0; entry < width; entry++) values[at * width + entry] = all[rows[at] * width + entry];
  return { rows, values };
}
