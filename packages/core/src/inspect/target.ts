import { InputError, quote } from "../errors.ts";
import { adjacencyOf } from "../graph/adjacency.ts";
import { columnLength, valueAt } from "../graph/columns.ts";
import { homophily } from "../graph/homophily.ts";
import type { Rows } from "../graph/items.ts";
import type { ArrayGraph, Column, Task } from "../graph/types.ts";
import { holdsLabelSets, type LabelSets, readLabelSets } from "../labels/label-sets.ts";
import type { Label } from "../labels/target.ts";
import { LIMITS } from "../limits.ts";

export interface Balance {
  readonly task: Task;
  readonly labelled: number;
  /** The commonest first. For several labels at once, how often each is 1. */
  readonly classes?: readonly { readonly label: Label; readonly count: number }[];
  readonly range?: { readonly min: number; readonly median: number; readonly max: number };
}

/** As in training, whole numbers with at most this many distinct values are taken for classes. */
const MOST_NUMBERED_CLASSES = 20;

function labelsOf(column: Column): (Label | undefined)[] {
  return Array.from({ length: columnLength(column) }, (_, row) => valueAt(column, row) as Label | undefined);
}

function byCount(counts: Iterable<[Label, number]>): Balance["classes"] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  return Array.from(counts, ([label, count]) => ({ label, count })).sort(
    (a, b) => b.count - a.count || compare(String(a.label), String(b.label)),
  );
}

function balanceOfLabelSets({ sets, names = [] }: LabelSets): Balance {
  const counts = new Map<Label, number>(names.map((name) => [name, 0]));
  for (const set of sets) for (const label of set?.present ?? []) counts.set(label, (counts.get(label) ?? 0) + 1);
  return { task: "multilabel", labelled: sets.filter(Boolean).length, classes: byCount(counts) };
}

function looksLikeClasses(labels: readonly Label[]): boolean {
  if (typeof labels[0] !== "number" || labels.every((label) => label === 0 || label === 1)) return true;
  const distinct = new Set<Label>();
  const areFew = labels.every((label) => Number.isInteger(label) && distinct.add(label).size <= MOST_NUMBERED_CLASSES);
  return areFew && 3 * distinct.size <= labels.length;
}

/** How the values of a target are spread. */
export function balanceOf(
  rows: Rows,
  name: string,
  column: Column,
  task?: Task,
  labelNames?: readonly string[],
): Balance {
  const refuse = (cause: string): never => {
    throw new InputError(`The attribute ${quote(name)} cannot be the target: ${cause}.`);
  };
  if (task === "multilabel" || holdsLabelSets(column))
    return balanceOfLabelSets(readLabelSets(rows, name, column, labelNames));
  if (column.type === "other") refuse(`${column.reason}. Name another`);
  const labels = labelsOf(column).filter((label) => label !== undefined);
  const labelled = labels.length;
  if (task ? task !== "regression" : looksLikeClasses(labels)) {
    const counts = new Map<Label, number>();
    for (const label of labels) {
      if (counts.set(label, (counts.get(label) ?? 0) + 1).size > LIMITS.classes)
        refuse(`it has more classes than the limit of ${LIMITS.classes}. Check that it is no identifier or amount`);
    }
    return { task: "classification", labelled, classes: byCount(counts) };
  }
  const odd = labels.find((label) => Number.isNaN(Number(label)));
  if (odd !== undefined) refuse(`${quote(odd)} is not a number. Correct it, or set task (--task) to classification`);
  if (labelled === 0) return { task: "regression", labelled };
  const values = Float64Array.from(labels, Number).sort();
  const [lower, upper] = [values[(labelled - 1) >> 1], values[labelled >> 1]];
  // Halfway between the two infinities is no number.
  const median = lower === -upper ? 0 : lower / 2 + upper / 2;
  return { task: "regression", labelled, range: { min: values[0], median, max: values[labelled - 1] } };
}

/** Over distinct pairs of nodes, whatever their direction and weight. */
export function homophilyOf(
  graph: ArrayGraph,
  column: Column,
  { classes = [] }: Balance,
): { edge?: number; adjusted?: number } {
  const positions = new Map<unknown, number>(classes.map(({ label }, at) => [label, at]));
  const classOf = Int32Array.from(labelsOf(column), (label) => positions.get(label) ?? -1);
  const { edge, adjusted } = homophily(adjacencyOf(graph, undefined, "both"), classOf);
  return { edge, adjusted };
}
