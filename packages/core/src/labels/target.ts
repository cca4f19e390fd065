// Reads the attribute to predict and hands out its labels part by part. Whatever shapes the model (the task, the
// classes that it has outputs for) is decided from training and validation labels alone.
import { InputError, quote, quoteList, type Warn } from "../errors.ts";
import { requireAttribute } from "../features/select.ts";
import { describeNode } from "../graph/array-graph.ts";
import { valueAt } from "../graph/columns.ts";
import type { ArrayGraph, Task } from "../graph/types.ts";
import { LIMITS } from "../limits.ts";
import { byPart, type Part, type Split, type SplitOption, splitNodes } from "./split.ts";

/** A class, as the user gave it. */
export type Label = string | number | boolean;

/** One part's labels. The part is in the type, so that a function can take those that it may see and no others. */
export interface Labels<P extends Part> {
  readonly part: P;
  /** Positions of nodes in the graph. */
  readonly nodes: Int32Array;
  /** For each of those nodes, its class's position or its value. */
  readonly values: Float64Array;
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
      `The target ${quote(name)} has ${distinct} distinct whole numbers, taken as classes. If they are amounts, set task (--task) to regression.`,
    );
  return "classification";
}

/** Each node's label, undefined where it has none. */
function labelsOf(graph: ArrayGraph, name: string, task: Task | undefined): (Label | undefined)[] {
  const column = requireAttribute(graph, name, "which was named as the target");
  const refuse = (cause: string): never => {
    throw new InputError(`The attribute ${quote(name)} cannot be the target: ${cause}.`);
  };
  if (column.type === "other") refuse(`${column.reason}. Give every labelled node one number, boolean or text`);
  if (column.type === "vector") refuse("it holds vectors. Give every labelled node one number, boolean or text");
  return Array.from({ length: graph.nodeCount }, (_, node) => {
    const label = valueAt(column, node) as Label | undefined;
    if (label === undefined || (task !== "regression" && typeof label !== "number")) return label;
    const value = typeof label === "string" && label.trim() === "" ? Number.NaN : Number(label);
    if (!Number.isFinite(value))
      refuse(
        `${describeNode(graph, node)} has ${quote(label)}, which is not a finite number. Correct it, or remove it`,
      );
    return value;
  });
}

function listClasses(
  name: string,
  visible: readonly Label[],
  all: readonly Label[],
  warn: Warn,
): { classes: Label[]; learntClasses: number } {
  const distinct = new Set(all);
  if (distinct.size > LIMITS.classes) {
    throw new InputError(
      `The target ${quote(name)} has ${distinct.size} classes, above the limit of ${LIMITS.classes}. Merge classes, or check that it is not an identifier or an amount.`,
    );
  }
  const learnt = sortedDistinct(visible);
  for (const label of learnt) distinct.delete(label);
  const unseen = sortedDistinct([...distinct]);
  if (unseen.length > 0) {
    warn(
      `No training or validation node is in the class ${quoteList(unseen)} of ${quote(name)}, so the model gives it probability 0. Label more nodes, or merge rare classes.`,
    );
  }
  if (learnt.length === 1)
    warn(
      `All training and validation nodes are in the class ${quote(learnt[0])} of ${quote(name)}, so there is nothing to learn.`,
    );
  return { classes: [...learnt, ...unseen], learntClasses: learnt.length };
}

export function readTarget(graph: ArrayGraph, options: TargetOptions, warn: Warn): Target {
  if (graph.nodeCount === 0) throw new InputError("The graph has no nodes, so there is nothing to learn from.");
  const name = options.target ?? graph.roles?.target;
  if (name === undefined) {
    throw new InputError(
      `Name the node attribute to predict with target (--target). The nodes' attributes are: ${quoteList([...graph.nodeAttributes.keys()], 20)}.`,
    );
  }
  const labelOf = labelsOf(graph, name, options.task);
  const labelled = Int32Array.from(labelOf.keys()).filter((node) => labelOf[node] !== undefined);
  if (labelled.length === 0)
    throw new InputError(`No node has a value for the target ${quote(name)}. Label some nodes.`);
  const labelsAt = (nodes: Int32Array): Label[] => Array.from(nodes, (node) => labelOf[node] as Label);

  const split = splitNodes(graph, labelled, options.split, options.seed);
  const visible = labelsAt(split.nodes.train).concat(labelsAt(split.nodes.validation));
  const task = options.task ?? inferTask(name, visible, warn);
  const { classes, learntClasses } =
    task === "regression" ? { classes: [], learntClasses: 0 } : listClasses(name, visible, labelsAt(labelled), warn);
  const positions = new Map(classes.map((label, at) => [label, at]));
  const labels = byPart((part) => ({
    part,
    nodes: split.nodes[part],
    values: Float64Array.from(labelsAt(split.nodes[part]), (label) => positions.get(label) ?? (label as number)),
  })) as Target["labels"];
  return { name, task, classes, learntClasses, split, labels };
}
