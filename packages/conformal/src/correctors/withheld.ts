// Which labels fit a corrector.
import { InputError, joinLabels, type Labels, labelsAt, randomPlaces, type SomeLabels } from "@graphsure/core";
import type { CorrectorLabels } from "./corrector.ts";

const FEWEST_LABELS = 10;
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

/** The labels that the model was not trained on, in random order. */
export function fittingLabels({ validation, withheld }: CorrectorLabels, method: string, seed: number): SomeLabels {
  const all = withheld ? joinLabels(validation, withheld) : validation;
  if (all.rows.length < FEWEST_LABELS)
    throw new InputError(
      `The method ${method} needs at least ${FEWEST_LABELS} validation or withheld labels, but has ${all.rows.length}. Give it more, or set method (--method) to split.`,
    );
  return labelsAt(all, randomPlaces(all.rows.length, seed, "folds").subarray(0, MOST_LABELS));
}
