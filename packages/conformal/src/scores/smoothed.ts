// Scores that mix a row's base score with those of related rows. They read no label.
import {
  type Csr,
  checkOptions,
  InputError,
  neighbourMeans,
  numberRule,
  type Outputs,
  quote,
  wholeNumber,
  withDefaults,
} from "@graphsure/core";
import { aps } from "./cumulative.ts";
import { builtInScore, type ClassScore } from "./score.ts";
import { similarRows } from "./similar.ts";

export interface DapsOptions {
  /** The share of the score that comes from the neighbours. By default 1/2 in DAPS and 1/3 in SNAPS. */
  readonly neighbourWeight?: number;
}

export interface SnapsOptions extends DapsOptions {
  /** The share of the score that comes from the rows with the most similar features. By default 1/3. */
  readonly similarWeight?: number;
  /** How many such rows count. By default 20. */
  readonly similarCount?: number;
}

const SHARE = numberRule("from 0 to 1", (share) => share >= 0 && share <= 1);

function checkBase(owner: string, base: ClassScore): void {
  if (typeof base?.scores === "function") return;
  throw new InputError(
    `The first argument of ${owner} is ${quote(base)}. It must be a score for classes, with the options after it: ${owner}(aps(), { neighbourWeight: 0.3 }).`,
  );
}

/** own + the sum of share (mean over related rows - own). A row that is related to none keeps exactly its own score. */
function mixed(own: Outputs, parts: readonly (readonly [share: number, related: () => Csr])[]): Outputs {
  const scores = own.values;
  const values = scores.slice();
  for (const [share, related] of parts) {
    if (share === 0) continue;
    const means = neighbourMeans(related(), own).values;
    for (let at = 0; at < values.length; at++) {
      if (Number.isFinite(scores[at])) values[at] += share * (means[at] - scores[at]);
    }
  }
  return { rows: own.rows, columns: own.columns, values };
}

/** Diffused scores (Zargarbashi et al. 2023): a row's own, mixed with its neighbours' mean by edge weight. */
export function daps(base: ClassScore = aps(), options: DapsOptions = {}): ClassScore {
  checkBase("daps", base);
  checkOptions("daps", options, { neighbourWeight: SHARE });
  const all = Object.freeze(withDefaults({ neighbourWeight: 0.5 }, options));
  return builtInScore<ClassScore>({
    name: "daps",
    options: all,
    base,
    scores: (probabilities, context) =>
      mixed(base.scores(probabilities, context), [[all.neighbourWeight, () => context.neighbours()]]),
  });
}

/** SNAPS (Song et al. 2024): as DAPS, and mixed too with the mean by cosine over the rows of most similar features. */
export function snaps(base: ClassScore = aps(), options: SnapsOptions = {}): ClassScore {
  checkBase("snaps", base);
  checkOptions("snaps", options, { neighbourWeight: SHARE, similarWeight: SHARE, similarCount: wholeNumber(1, 1000) });
  const all = Object.freeze(withDefaults({ neighbourWeight: 1 / 3, similarWeight: 1 / 3, similarCount: 20 }, options));
  const { neighbourWeight, similarWeight, similarCount } = all;
  if (neighbourWeight + similarWeight > 1 + Number.EPSILON) {
    throw new InputError(
      `In snaps, neighbourWeight is ${neighbourWeight} and similarWeight is ${similarWeight}. They are shares of one score: lower one, so that they sum to at most 1.`,
    );
  }
  return builtInScore<ClassScore>({
    name: "snaps",
    options: all,
    base,
    scores: (probabilities, context) =>
      mixed(base.scores(probabilities, context), [
        [similarWeight, () => similarRows(context, similarCount)],
        [neighbourWeight, () => context.neighbours()],
      ]),
  });
}
