// Abstaining on the rows of highest total uncertainty.
import { certifyRisk, conformalThreshold, labelsNeeded } from "@graphsure/conformal";
import { optionName, refuseOption, type Task, type Warn } from "@graphsure/core";
import type { Baseline } from "./baseline.ts";
import type { PredictOptions } from "./predict-options.ts";

export interface RiskCoverage {
  /** The mean risk over all numbers of rows answered. Lower is better. */
  readonly area: number;
  /** Up to 100, each for answering the rows whose total uncertainty is at most `threshold`. */
  readonly points: readonly {
    readonly threshold: number;
    /** The share of the rows that is answered. */
    readonly answered: number;
    /** Their share of wrong classes or labels, or their mean absolute error. */
    readonly risk: number;
  }[];
}

const MOST_POINTS = 100;
/** The chance that a certified risk is not kept. */
const LEVEL = 0.05;

export function riskCoverageOf(totals: Float64Array, errors: Float64Array): RiskCoverage {
  const order = Int32Array.from(totals.keys()).sort((a, b) => totals[a] - totals[b]);
  const points: RiskCoverage["points"][number][] = [];
  let [sum, area, before, step] = [0, 0, 0, 0];
  for (const [at, row] of order.entries()) {
    sum += errors[row];
    // Tied rows are answered together.
    if (totals[order[at + 1]] === totals[row]) continue;
    const [answered, risk] = [(at + 1) / order.length, sum / (at + 1)];
    area += (answered - before) * risk;
    before = answered;
    const reached = Math.floor((MOST_POINTS * (at + 1)) / order.length);
    if (reached > step) points.push({ threshold: totals[row], answered, risk });
    step = reached;
  }
  return { area, points };
}

/** Learn then Test: the highest cut whose calibration rows show the risk to be below the limit, with Bonferroni's correction. */
function certifiedCut({ cuts, calibration }: Baseline, limit: number, tolerance: number): number {
  const {
    errors,
    measures: { total: totals = [] },
  } = calibration;
  const candidates = [...cuts, Number.POSITIVE_INFINITY];
  const isCertified = (cut: number): boolean => {
    const answered = errors.filter((_, at) => totals[at] <= cut);
    const wrong = answered.filter((error) => error > tolerance).length;
    return certifyRisk({ errors: wrong, count: answered.length, limit, level: LEVEL / candidates.length }).certified;
  };
  return candidates.findLast(isCertified) ?? Number.NEGATIVE_INFINITY;
}

/** The total uncertainty above which to abstain, if that was asked for. */
export function abstentionCut(
  { abstain, risk, tolerance }: PredictOptions,
  baseline: Baseline,
  task: Task,
  warn: Warn,
): number | undefined {
  const { total: totals = [] } = baseline.calibration.measures;
  if (abstain && risk) refuseOption("abstain", `does not combine with ${optionName("risk")}. Leave one out`);
  if (tolerance !== undefined && (!risk || task === "classification"))
    refuseOption("tolerance", `is for ${optionName("risk")} on numbers or many labels. Leave it out`);
  if (abstain) {
    const onWarning = (): void =>
      warn(
        `Abstaining on a share of ${abstain} needs at least ${labelsNeeded(abstain)} calibration labels but has ${totals.length}, so all rows are answered. Raise the share.`,
      );
    return conformalThreshold(totals, abstain, { onWarning }).threshold;
  }
  if (!risk) return undefined;
  if (task === "regression" && tolerance === undefined)
    refuseOption("tolerance", "is needed: the error, in the target's unit, up to which a value counts as right");
  const cut = certifiedCut(baseline, risk, tolerance ?? 0);
  if (cut === Number.NEGATIVE_INFINITY)
    warn(
      `The ${totals.length} calibration labels cannot show a risk below ${risk} for any rows, so none is answered. Raise ${optionName("risk")}, or give calibration more labels.`,
    );
  return cut;
}
