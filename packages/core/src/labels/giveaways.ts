import { quote, type Warn } from "../errors.ts";
import { valueAt } from "../graph/columns.ts";
import type { Rows } from "../graph/items.ts";
import type { Column } from "../graph/types.ts";
import type { Target } from "./target.ts";

type Pair = readonly [feature: unknown, label: number];

/** Whether the feature's values and the classes rename each other. */
function isRenaming(pairs: readonly Pair[]): boolean {
  const classOf = new Map(pairs);
  const oneToOne =
    new Set(classOf.values()).size === classOf.size &&
    pairs.every(([feature, label]) => classOf.get(feature) === label);
  // With few rows for each class that can happen by chance.
  return oneToOne && classOf.size > 1 && pairs.length >= 5 * classOf.size;
}

/** Whether the feature is the target in another unit. */
function isRescaling(pairs: readonly Pair[]): boolean {
  const mean = (term: (feature: number, label: number) => number): number =>
    pairs.reduce((sum, [feature, label]) => sum + term(Number(feature), label), 0) / pairs.length;
  const [meanX, meanY] = [mean((x) => x), mean((_, y) => y)];
  const squaredCorrelation =
    mean((x, y) => (x - meanX) * (y - meanY)) ** 2 / mean((x) => (x - meanX) ** 2) / mean((_, y) => (y - meanY) ** 2);
  return pairs.length >= 5 && squaredCorrelation > 1 - 1e-6;
}

/** Warns of each feature that repeats the target on the training rows. */
export function warnOfGiveaways(table: Rows, features: readonly string[], target: Target, warn: Warn): void {
  if (target.task === "multilabel") return;
  const { rows, values } = target.labels.train;
  const own = table.attributes.get(target.name) as Column;
  for (const name of features) {
    const column = table.attributes.get(name) as Column;
    if (column.type === "vector" || column.type === "other") continue;
    const pairs = Array.from(rows, (row, at): Pair => [valueAt(column, row), values[at]]).filter(
      ([feature]) => feature !== undefined,
    );
    const equal = rows.every((row) => valueAt(column, row) === valueAt(own, row));
    if (equal || (target.task === "regression" ? isRescaling(pairs) : isRenaming(pairs))) {
      warn(
        `The feature ${quote(name)} gives away the target ${quote(target.name)}, so the results will look better than they are. Leave it out with features (--features).`,
      );
    }
  }
}
