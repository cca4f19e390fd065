// Which labels fit a corrector.
import { InputError, joinLabels, type Labels, labelsAt, randomPlaces, type SomeLabels } from "@graphsure/core";
import { labelsNeeded } from "../rank.ts";
import type { CorrectorJob, CorrectorLabels } from "./corrector.ts";
import type { CorrectorName } from "./named.ts";

/** A few weights learn no more from more. */
const MOST_LABELS = 20_000;

/** Takes a random share out of calibration for good. What stays is as random a sample as it was. */
export function withhold(
  labels: Labels<"calibration">,
  share: number,
  seed: number,
): { readonly withheld: Labels<"withheld">; readonly calibration: Labels<"calibration"> } {
  const order = randomPlaces(labels.rows.length, seed, "withheld");
  const count = Math.round(share * order.length);
  return {
    withheld: { ...labelsAt(labels, order.slice(0, count).sort()), part: "withheld" },
    calibration: labelsAt(labels, order.slice(count).sort()),
  };
}

/** Whether it is trained on the size of its answers, for which it needs a threshold of its own. */
export function hasSizeLoss(name: CorrectorName): boolean {
  return name === "cf-gnn" || name === "cf-hgnn" || name === "ccf-hgnn";
}

/** The fewest labels that fit a corrector, and that choose its stopping epoch. */
export function leastFolds(
  name: CorrectorName,
  alpha: number,
): { readonly fitting: number; readonly stopping: number } {
  if (hasSizeLoss(name)) return { fitting: 2 * labelsNeeded(alpha), stopping: labelsNeeded(alpha) };
  return name === "rr-gnn" || name === "cagcn" ? { fitting: 14, stopping: 6 } : { fitting: 10, stopping: 0 };
}

/** `count` is that of the validation and withheld labels together. */
export function checkLabelCount(name: CorrectorName, alpha: number, count: number): void {
  const { fitting, stopping } = leastFolds(name, alpha);
  if (count >= fitting + stopping) return;
  throw new InputError(
    `The method ${name} needs at least ${fitting + stopping} labels outside training and calibration${hasSizeLoss(name) ? ` at alpha ${alpha}` : ""}, but has ${count}. Give validation more labels, or set method (--method) to split.`,
  );
}

/** The labels that shaped neither the model's weights nor the threshold. */
export function unseenLabels({ validation, withheld }: CorrectorLabels): SomeLabels {
  return withheld ? joinLabels(validation, withheld) : validation;
}

/** In random order, and no more than a few weights can use. */
export function sampleOf(labels: SomeLabels, seed: number): SomeLabels {
  return labelsAt(labels, randomPlaces(labels.rows.length, seed, "folds").subarray(0, MOST_LABELS));
}

export function fittingLabels(name: CorrectorName, { labels, alpha, scene }: CorrectorJob): SomeLabels {
  const unseen = unseenLabels(labels);
  checkLabelCount(name, alpha, unseen.rows.length);
  return sampleOf(unseen, scene.seed);
}
