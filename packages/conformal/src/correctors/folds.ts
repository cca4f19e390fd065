// How a network corrector shares its labels between fitting and choosing the stopping epoch.
import { InputError, labelsAt, type Random, type SomeLabels, seededRandom, shuffled } from "@graphsure/core";
import { allRows } from "@graphsure/gnn";
import type { CorrectorJob } from "./corrector.ts";
import type { CorrectorName } from "./named.ts";
import { checkLabelCount, leastFolds, unseenLabels } from "./withheld.ts";

export type Fold = SomeLabels;

export function checkDisjoint({ labels, estimates, scene }: CorrectorJob): void {
  const parts = [labels.train, labels.validation, labels.withheld].filter((part) => part !== undefined);
  const partOf = new Int8Array(estimates.rows).fill(-1);
  for (const [at, { rows, part }] of parts.entries()) {
    for (const row of rows) {
      if (partOf[row] >= 0) {
        throw new InputError(
          `The ${scene.items.describe(row)} is among both the ${parts[partOf[row]].part} and the ${part} labels. The folds must not overlap: give each row to one.`,
        );
      }
      partOf[row] = at;
    }
  }
}

/** A random `count` of the labels, and the others. */
export function divide(labels: Fold, count: number, random: Random): [Fold, Fold] {
  const order = shuffled(allRows(labels.rows.length), random);
  return [labelsAt(labels, order.subarray(0, count)), labelsAt(labels, order.subarray(count))];
}

export interface Folds {
  readonly fitting: Fold;
  readonly stopping: Fold;
}

/** Validation and withheld labels together, divided at random: a third for stopping, and no fold under its least size. */
export function pooledFolds(name: CorrectorName, job: CorrectorJob): Folds {
  checkDisjoint(job);
  const { rows, values } = unseenLabels(job.labels);
  checkLabelCount(name, job.alpha, rows.length);
  const least = leastFolds(name, job.alpha);
  const count = Math.min(Math.max(least.stopping, Math.floor(rows.length / 3)), rows.length - least.fitting);
  const [stopping, fitting] = divide({ rows, values }, count, seededRandom(job.scene.seed, "corrector folds"));
  return { fitting, stopping };
}
