// Reads the attribute to predict and hands out its labels part by part. Whatever shapes the model (the task, the
// classes that it has outputs for) is decided from training and validation labels alone.
import { InputError, quote, quoteList, type Warn } from "../errors.ts";
import { requireAttribute } from "../features/select.ts";
import { valueAt } from "../graph/columns.ts";
import type { Items } from "../graph/items.ts";
import type { Column, Task } from "../graph/types.ts";
import { LIMITS } from "../limits.ts";
import { holdsLabelSets, type LabelSet, readLabelSets } from "./label-sets.ts";
import { byPart, keepingParts, type Part, type Split, type SplitOption, splitRows } from "./split.ts";

/** A class, as the user gave it. */
export type Label = string | number | boolean;

/** One part's labels. The part is in the type, so that a function can take those that it may see and no others. */
export interface Labels<P extends Part | "withheld"> {
  readonly part: P;
  /** Positions of nodes, edges or graphs. */
  readonly rows: Int32Array;
  /** For each row, its class's position or its value; or, for each label in turn, 1, 0 or NaN if it is not known. */
  readonly values: Float64Array;
}

/** The labels that may shape a model. Calibration and test labels do not fit this type. */
export interface VisibleLabels {
  readonly train: Labels<"train">;
  readonly validation: Labels<"validation">;
}

export interface Target {
  readonly name: string;
  readonly task: Task;
  /** Those met in training or validation come first. Empty for regression. */
  readonly classes: readonly Label[];
  readonly learntClasses: number;
  readonly split: Split;
  readonly labels: { readonly [P in Part]: Labels<P> };
}

export interface TargetOptions {
  readonly target?: string;
  readonly task?: Task;
  readonly split?: SplitOption;
  readonly seed: number;
  /** Rows that stay in these parts, whatever the split. */
  readonly kept?: Split["rows"];
}

/** Whole numbers with at most this many distinct values are taken for classes. */
const MOST_NUMBERED_CLASSES = 20;

function sortedDistinct(labels: readonly Label[]): Label[] {
  const natural = new Intl.Collator("en", { numeric: true }).compare;
  const order = (a: Label, b: Label): number =>
    typeof a === "string" ? natural(a, b as string) || (a < (b as string) ? -1 : 1) : Number(a) - Number(b);
  return [...new Set(labels)].sort(order);
}

function inferTask(name: string, visible: readonly Label[], warn: Warn): Task {
  if (typeof visible[0] !== "number") return "classification";
  const distinct = new Set(visible).size;
  const isFlag = visible.every((value) => value === 0 || value === 1);
  const repeats = distinct <= MOST_NUMBERED_CLASSES && 3 * distinct <= visible.length;
  if (!isFlag && !(repeats && visible.every(Number.isInteger))) return "regression";
  if (!isFlag)
    warn(
      `The target ${quote(name)} has few distinct values, all whole numbers, so they are taken as classes. If they are amounts, set task (--task) to regression.`,
    );
  return "classification";
}

/** Each row's label, undefined where it has none. */
function labelsOf(items: Items, name: string, column: Column, task: Task | undefined): (Label | undefined)[] {
  const refuse = (cause: string): never => {
    throw new InputError(`The attribute ${quote(name)} cannot be the target: ${cause}.`);
  };
  const remedy = `Give every labelled ${items.level} one number, boolean or text`;
  if (column.type === "other") refuse(`${column.reason}. ${remedy}`);
  if (column.type === "vector") refuse(`it holds vectors. ${remedy}`);
  return Array.from({ length: items.count }, (_, row) => {
    const label = valueAt(column, row) as Label | undefined;
    if (label === undefined || (task !== "regression" && typeof label !== "number")) return label;
    const value = typeof label === "string" && label.trim() === "" ? Number.NaN : Number(label);
    if (!Number.isFinite(value))
      refuse(`${items.describe(row)} has ${quote(label)}, which is not a finite number. Correct it, or remove it`);
    return value;
  });
}

type Classes = Pick<Target, "classes" | "learntClasses">;

function listClasses(
  { level }: Items,
  name: string,
  visible: readonly Label[],
  all: readonly Label[],
  warn: Warn,
): Classes {
  const distinct = new Set(all);
  if (distinct.size > LIMITS.classes) {
    throw new InputError(
      `The target ${quote(name)} has ${distinct.size} classes, above the limit of ${LIMITS.classes}. Merge classes, or check that it is not an identifier or an amount.`,
    );
  }
  const learnt = sortedDistinct(visible);
  if (learnt.length === 0) throw new InputError(`No training ${level} has a label in ${quote(name)}. Label more.`);
  for (const label of learnt) distinct.delete(label);
  const unseen = sortedDistinct([...distinct]);
  if (unseen.length > 0) {
    warn(
      `No training or validation ${level} is in the class ${quoteList(unseen)} of ${quote(name)}, so the model gives it probability 0. Label more ${level}s, or merge rare classes.`,
    );
  }
  if (learnt.length === 1)
    warn(
      `All training and validation ${level}s are in the class ${quote(learnt[0])} of ${quote(name)}, so there is nothing to learn.`,
    );
  return { classes: [...learnt, ...unseen], learntClasses: learnt.length };
}

/** Splits the rows that have a label, and gives the labels that may shape the model and all of them. */
function splitLabelled<L>(
  items: Items,
  name: string,
  labelOf: readonly (L | undefined)[],
  stratumOf: (label: L) => Label,
  options: TargetOptions,
): { split: Split; visible: L[]; all: L[] } {
  const labelled = Int32Array.from(labelOf.keys()).filter((row) => labelOf[row] !== undefined);
  if (labelled.length === 0)
    throw new InputError(`No ${items.level} has a value for the target ${quote(name)}. Label some ${items.level}s.`);
  const labelsAt = (rows: Int32Array): L[] => Array.from(rows, (row) => labelOf[row] as L);
  const drawn = splitRows(items, labelled, options, () => {
    const ranks = new Map(sortedDistinct(labelsAt(labelled).map(stratumOf)).map((stratum, at) => [stratum, at]));
    const rankOf = labelOf.map((label) => (label === undefined ? 0 : (ranks.get(stratumOf(label)) as number)));
    return (row) => rankOf[row];
  });
  const split = options.kept ? keepingParts(items, drawn, options.kept) : drawn;
  return {
    split,
    visible: labelsAt(split.rows.train).concat(labelsAt(split.rows.validation)),
    all: labelsAt(labelled),
  };
}

function labelsByPart({ rows }: Split, valuesOf: (rows: Int32Array) => Float64Array): Target["labels"] {
  return byPart((part) => ({ part, rows: rows[part], values: valuesOf(rows[part]) })) as Target["labels"];
}

function singleTarget(items: Items, name: string, column: Column, options: TargetOptions, warn: Warn): Target {
  const labelOf = labelsOf(items, name, column, options.task);
  const { split, visible, all } = splitLabelled(items, name, labelOf, (label) => label, options);
  const task = options.task ?? inferTask(name, visible, warn);
  const classes =
    task === "regression" ? { classes: [], learntClasses: 0 } : listClasses(items, name, visible, all, warn);
  const positions = new Map(classes.classes.map((label, at) => [label, at]));
  const encoded = (row: number): number => positions.get(labelOf[row] as Label) ?? (labelOf[row] as number);
  return { name, task, ...classes, split, labels: labelsByPart(split, (rows) => Float64Array.from(rows, encoded)) };
}

function multilabelTarget(items: Items, name: string, column: Column, options: TargetOptions, warn: Warn): Target {
  const { sets, names } = readLabelSets(
    items,
    name,
    column,
    name === items.roles.target ? items.roles.labels : undefined,
  );
  const { split, visible, all } = splitLabelled(items, name, sets, (set) => set.present.toSorted().join(), options);
  const named = (list: readonly LabelSet[]): string[] => list.flatMap((set) => set.present);
  const classes = names
    ? { classes: names, learntClasses: names.length }
    : listClasses(items, name, named(visible), named(all), warn);
  const width = classes.classes.length;
  if (width > LIMITS.classes)
    throw new InputError(
      `The target ${quote(name)} has ${width} labels, above the limit of ${LIMITS.classes}. Use fewer.`,
    );
  const positions = new Map<Label, number>(classes.classes.map((label, at) => [label, at]));
  const labels = labelsByPart(split, (rows) => {
    const values = new Float64Array(rows.length * width);
    for (const [at, row] of rows.entries()) {
      const { present, unknown = [] } = sets[row] as LabelSet;
      for (const label of present) values[at * width + (positions.get(label) as number)] = 1;
      for (const label of unknown) values[at * width + (positions.get(label) as number)] = Number.NaN;
    }
    return values;
  });
  return { name, task: "multilabel", ...classes, split, labels };
}

export function readTarget(items: Items, options: TargetOptions, warn: Warn): Target {
  const { level, roles } = items;
  if (items.count === 0)
    throw new InputError(
      `${level === "graph" ? "The array" : "The graph"} has no ${level}s, so there is nothing to learn from.`,
    );
  const name = options.target ?? roles.target;
  if (name === undefined) {
    throw new InputError(
      `Name the ${level} attribute to predict with target (--target). The ${level}s' attributes are: ${quoteList([...items.attributes.keys()], 20)}.`,
    );
  }
  const column = requireAttribute(items, name, "which was named as the target");
  const task = options.task ?? (name === roles.target ? roles.task : undefined);
  const read = (task ? task === "multilabel" : holdsLabelSets(column)) ? multilabelTarget : singleTarget;
  const target = read(items, name, column, { ...options, task }, warn);
  if (target.split.caveat) warn(target.split.caveat);
  return target;
}
