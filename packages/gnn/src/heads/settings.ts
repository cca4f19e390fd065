// A head as a saved model holds it.
import { type Labels, type Level, meanOver, type Target } from "@graphsure/core";
import { isBuiltInHead, type OwnParts } from "./built-in.ts";
import type { Head, HeadTarget } from "./head.ts";

/** A head that is not one of the plain ones. */
export interface HeadRecipe {
  readonly name: string;
  /** Set for a user's own head, which `load` must be given. */
  readonly own?: true;
  readonly options?: Head["options"];
  readonly target: HeadTarget;
}

/** `kind` says what the outputs are, and without a recipe also which plain head gives them. */
export type HeadSettings = {
  readonly recipe?: HeadRecipe;
} /** Outputs for the first `learnt` of `classes` classes; the others have probability 0. "sigmoid" is for many labels. */ & (
  | { readonly kind: "softmax" | "sigmoid"; readonly learnt: number; readonly classes: number }
  /** One output, the target standardised by its training mean and deviation. */
  | { readonly kind: "value"; readonly mean: number; readonly deviation: number }
  /** The same, then the ends of an interval that is meant to miss a share alpha. */
  | { readonly kind: "quantile"; readonly mean: number; readonly deviation: number; readonly alpha: number }
);

type Classes = Pick<Target, "task" | "classes" | "learntClasses">;

/** The mean and the deviation, which is 1 for values that are all the same. */
export function standardUnits(values: Float64Array): { mean: number; deviation: number } {
  const mean = meanOver(values.length, (at) => values[at]) ?? 0;
  const deviation = Math.sqrt(meanOver(values.length, (at) => (values[at] - mean) ** 2) ?? 0);
  return { mean, deviation: deviation > 1e-12 * Math.abs(mean) ? deviation : 1 };
}

/** With `quantileAlpha`, numbers get a quantile head. */
export function headFor(
  { task, classes, learntClasses }: Classes,
  { values }: Labels<"train">,
  quantileAlpha?: number,
): HeadSettings {
  if (task !== "regression")
    return { kind: task === "multilabel" ? "sigmoid" : "softmax", learnt: learntClasses, classes: classes.length };
  const units = standardUnits(values);
  return quantileAlpha === undefined
    ? { kind: "value", ...units }
    : { kind: "quantile", ...units, alpha: quantileAlpha };
}

function summary(
  { task, classes, learntClasses }: Classes,
  { values }: Labels<"train">,
): Omit<HeadTarget, "task" | "level" | "alpha"> {
  const counts = new Array<number>(learntClasses).fill(0);
  if (task === "regression") {
    const units = standardUnits(values);
    const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    return { counts, ...units, span: Math.max(1, range / units.deviation) };
  }
  for (const [at, value] of values.entries()) {
    if (task === "classification") counts[value]++;
    else if (value === 1) counts[at % classes.length]++;
  }
  return { counts, mean: 0, deviation: 1, span: 1 };
}

export function settingsOfHead(
  head: Head,
  about: Classes & { readonly level: Level; readonly alpha: number },
  train: Labels<"train">,
): HeadSettings {
  const { task, level, alpha } = about;
  const target = { task, level, alpha, ...summary(about, train) };
  const parts: OwnParts = head.create(target);
  const hasEnds = parts?.read?.(new Float32Array(parts.layers?.width ?? parts.width))?.columns === 3;
  const recipe = {
    name: head.name,
    ...(!isBuiltInHead(head) && { own: true as const }),
    options: parts?.options ?? head.options,
    target,
  };
  return { ...headFor(about, train, hasEnds ? alpha : undefined), recipe };
}

export function headName({ kind, recipe }: HeadSettings): string {
  return recipe?.name ?? kind;
}
