// What a model does with its uncertainty: it adds it to each prediction, flags, abstains, and judges itself.
import { checkOptions, InputError, meanOver, type Warn } from "@graphsure/core";
import type { ModelState } from "../model-state.ts";
import type { Annotator } from "../predictor/predictor.ts";
import { type Solution, unseenLabels, unseenRows } from "../predictor/solve.ts";
import { abstentionCut, type RiskCoverage, riskCoverageOf } from "./abstain.ts";
import { completed, confidenceOf, errorsOf, type Measures, uncertaintyAt } from "./measures.ts";
import { PREDICT_RULES, type PredictOptions } from "./predict-options.ts";
import { flagUnfamiliar } from "./unfamiliar.ts";

export interface Doubts extends Annotator<PredictOptions> {
  riskCoverage(solution: Solution | undefined): RiskCoverage;
  estimateAccuracy(solution: Solution | undefined): number;
}

export function doubtsOf(state: ModelState, warn: Warn): Doubts {
  const {
    baseline,
    report: { task, level },
  } = state;

  /** Rows can be ranked only if their uncertainty differs. */
  function measuresOf({ reading }: Solution, isRanked: boolean): Measures {
    const own = reading.uncertainty?.() ?? {};
    if (isRanked && !own.total && !own.epistemic)
      throw new InputError(
        `This model gives every ${level} a value alone, and so is equally sure of all. Train it with another head (--head), an anchor (--anchor) or as an ensemble (--ensemble).`,
      );
    return completed(own, reading.scene.items, baseline.residual);
  }

  return {
    check: (owner, options) => checkOptions(owner, options, PREDICT_RULES),
    fieldsFor(solution, options) {
      const measures = measuresOf(
        solution,
        Object.values(options).some((value) => value !== undefined),
      );
      const flags = flagUnfamiliar(options, measures, baseline, () => unseenRows(state, solution), warn);
      const [cut, uncertainty] = [abstentionCut(options, baseline, task, warn), uncertaintyAt(measures)];
      if (!flags && cut === undefined) return (row) => ({ uncertainty: uncertainty(row) });
      return (row) => ({
        uncertainty: uncertainty(row),
        ...(flags && { familiarity: flags.pValues[row], unfamiliar: flags.pValues[row] <= flags.level }),
        ...(cut !== undefined && { abstained: measures.total[row] > cut }),
      });
    },
    riskCoverage(solution) {
      const labels = solution && unseenLabels(state, solution);
      if (!solution || !labels?.rows.length)
        throw new InputError(
          `No ${level} has a label that neither shaped nor calibrated the model. Give the data that holds the test labels.`,
        );
      const { total } = measuresOf(solution, true);
      return riskCoverageOf(
        Float64Array.from(labels.rows, (row) => total[row]),
        errorsOf(task, solution.scored.estimates, labels),
      );
    },
    estimateAccuracy(solution) {
      const { confidence } = baseline;
      if (confidence === undefined)
        throw new InputError(
          "Accuracy can be estimated only for a target of one class a row. Use the width of the intervals or the size of the sets.",
        );
      const rows = solution ? unseenRows(state, solution) : [];
      const share =
        solution &&
        meanOver(rows.length, (at) => Number(confidenceOf(solution.reading.estimates, rows[at]) > confidence));
      if (share === undefined)
        throw new InputError(
          `There is no ${level} here that neither shaped nor calibrated the model. Give other data.`,
        );
      return share;
    },
  };
}
