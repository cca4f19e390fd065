// A method with all its fitting done. From here on, calibration labels are read only to set thresholds.
import { InputError, type Task } from "@graphsure/core";
import type { Correction, Corrector } from "./correctors/corrector.ts";
import { withColumns } from "./correctors/learnt-classes.ts";
import type { CorrectorName } from "./correctors/named.ts";
import type { Scene } from "./scene.ts";
import { applyScore, type Scored } from "./scored.ts";
import type { Estimates, Score } from "./scores/score.ts";

/** What gets a threshold of its own. */
export type Grouping = { readonly by: "class" | "community" } | { readonly by: "attribute"; readonly name: string };

/** How calibration scores are weighed: by an attribute that holds likelihood ratios, or by nearness (NAPS). */
export type Weighting = { readonly by: "attribute"; readonly name: string } | { readonly by: "hops" };

/** How thresholds are set and used. */
export interface Calibrating {
  readonly alpha: number;
  readonly grouping?: Grouping;
  readonly weighting?: Weighting;
  readonly neverEmpty?: boolean;
  /** The first classes, which are all that a corrector sees. By default every one. */
  readonly learntClasses?: number;
}

export interface FittedCorrector {
  readonly name: CorrectorName;
  readonly correction: Correction;
  readonly apply: Corrector["apply"];
}

export interface Method extends Calibrating {
  readonly task: Task;
  readonly corrector?: FittedCorrector;
  readonly score: Score;
}

export function checkCorrected(name: CorrectorName, { columns, values }: Estimates, { items }: Scene): void {
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return;
  throw new InputError(
    `The method ${name} gave no finite output for ${items.describe(Math.floor(bad / columns))}. Look for outputs on or near it that are far larger than those it was fitted on.`,
  );
}

export function scoreRows({ corrector, score, learntClasses }: Method, estimates: Estimates, scene: Scene): Scored {
  if (!corrector) return applyScore(score, estimates, scene);
  const seen = learntClasses ?? estimates.columns;
  const corrected = withColumns(
    corrector.apply(corrector.correction, withColumns(estimates, seen), scene),
    estimates.columns,
  );
  checkCorrected(corrector.name, corrected, scene);
  return applyScore(score, corrected, scene);
}
