// Tells from the names of columns or attributes where a model's outputs are.
import { InputError, quote, quoteList, type Task } from "@graphsure/core";

/** A column for each class; or, without `classes`, one attribute that holds them all. */
export interface ClassLayout {
  readonly kind: "classes";
  readonly areLogits: boolean;
  readonly names: readonly string[];
  readonly classes?: readonly string[];
}

export interface ValueLayout {
  readonly kind: "values";
  readonly value?: string;
  readonly lower?: string;
  readonly upper?: string;
  readonly scale?: string;
}

export type Layout = ClassLayout | ValueLayout;

const PER_CLASS = /^(p|logit)_(.+)$/is;

export function namesIn(layout: Layout): readonly string[] {
  if (layout.kind === "classes") return layout.names;
  return [layout.value, layout.lower, layout.upper, layout.scale].filter((name) => name !== undefined);
}

export function namesOutputs(names: readonly string[]): boolean {
  return names.some((name) => PER_CLASS.test(name) || /^(prediction|value|lower|upper)$/i.test(name));
}

/** The names that a set of outputs may have, by their spelling without the prefix that `assign` gave them. */
type Candidates = ReadonlyMap<string, string>;

function find(candidates: Candidates, wanted: string): string | undefined {
  return candidates.get(wanted) ?? [...candidates].find(([name]) => name.toLowerCase() === wanted)?.[1];
}

function classLayout(candidates: Candidates, task: Task | undefined): ClassLayout | undefined {
  const found: ClassLayout[] = [];
  for (const areLogits of [false, true]) {
    const own = [...candidates].flatMap(([plain, name]) => {
      const [, kind, label] = PER_CLASS.exec(plain) ?? [];
      return kind && (kind.toLowerCase() === "logit") === areLogits ? [{ name, label }] : [];
    });
    const [names, classes] = [own.map(({ name }) => name), own.map(({ label }) => label)];
    if (own.length > 0) found.push({ kind: "classes", areLogits, names, classes });
    const packed = find(candidates, areLogits ? "logits" : "probabilities");
    if (packed !== undefined) found.push({ kind: "classes", areLogits, names: [packed] });
  }
  if (found.length > 1) {
    throw new InputError(
      `The outputs are given twice: in ${quoteList(found[0].names, 3)}, and in ${quoteList(found[1].names, 3)}. Keep the probabilities or the logits, in one form.`,
    );
  }
  const { names = [], classes } = found[0] ?? {};
  if (classes?.length === 1 && task !== "multilabel") {
    throw new InputError(
      `${quote(names[0])} is the only column of its kind, but every class needs one. For two classes, add the other's: 1 - p, or a logit of 0. If the target is a number, set task (--task) to regression.`,
    );
  }
  return found[0];
}

function valueLayout(candidates: Candidates): ValueLayout | undefined {
  const [lower, upper, scale] = ["lower", "upper", "scale"].map((name) => find(candidates, name));
  if ((lower === undefined) !== (upper === undefined)) {
    throw new InputError(
      `There is ${quote(lower ?? upper)} but no ${lower ? '"upper"' : '"lower"'}. Give both quantiles, or only "prediction".`,
    );
  }
  const value = find(candidates, "prediction") ?? find(candidates, "value");
  return (value ?? lower) ? { kind: "values", value, lower, upper, scale } : undefined;
}

export interface LayoutHints {
  readonly task?: Task;
  /** Names that have another use, such as the target's. */
  readonly reserved: readonly (string | undefined)[];
  /** Those that `assign` wrote. They count only where the user has given no outputs of their own. */
  readonly assigned?: readonly string[];
}

export function findLayout(names: readonly string[], { task, reserved, assigned = [] }: LayoutHints): Layout {
  const free = names.filter((name) => !reserved.includes(name));
  const [own, written] = [false, true].map((flag) => free.filter((name) => assigned.includes(name) === flag));
  const layoutIn = (chosen: readonly string[], prefix = /^/): Layout | undefined => {
    const candidates = new Map(chosen.map((name) => [name.replace(prefix, ""), name]));
    const classes = task === "regression" ? undefined : classLayout(candidates, task);
    return classes ?? ((task ?? "regression") === "regression" ? valueLayout(candidates) : undefined);
  };
  const first = layoutIn(own);
  // "value" is a common name for data, so alone it yields to what a model wrote.
  const isDoubtful = first?.kind === "values" && !first.lower && first.value?.toLowerCase() === "value";
  const layout = first && !isDoubtful ? first : (layoutIn(written, /^(predicted_)+/) ?? first);
  if (layout) return layout;
  const [forClasses, forValues] = ["p_CLASS or logit_CLASS for each class", '"prediction", or "lower" and "upper"'];
  const needed = task ? (task === "regression" ? forValues : forClasses) : `${forClasses}, or ${forValues}`;
  throw new InputError(
    `The model's outputs are missing: the names are ${quoteList(names.filter(Boolean), 20)}. Name them ${needed}.`,
  );
}
