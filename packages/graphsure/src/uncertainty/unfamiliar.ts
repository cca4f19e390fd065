// Flags the rows that are more doubtful than the calibration rows were, by conformal p-values (Bates et al. 2023).
import { conformalPValues, labelsNeeded } from "@graphsure/conformal";
import { optionName, refuseOption, type Warn } from "@graphsure/core";
import type { Baseline } from "./baseline.ts";
import type { Measures } from "./measures.ts";
import { FLAG_MEASURES, type PredictOptions } from "./predict-options.ts";

export interface Flags {
  readonly pValues: Float64Array;
  /** A row whose p-value is at most this is flagged. */
  readonly level: number;
}

/** Benjamini and Hochberg: the largest k rate / n that k of the n p-values are within. */
function discoveryLevel(pValues: Float64Array, rate: number): number {
  const found = pValues.toSorted().findLastIndex((pValue, at) => pValue <= ((at + 1) * rate) / pValues.length);
  return found < 0 ? 0 : ((found + 1) * rate) / pValues.length;
}

/** `unseen` gives the rows that neither shaped nor calibrated the model, among which discoveries are counted. */
export function flagUnfamiliar(
  { falseAlarms, falseDiscoveries, flagBy }: PredictOptions,
  measures: Measures,
  { calibration }: Baseline,
  unseen: () => Int32Array,
  warn: Warn,
): Flags | undefined {
  const rate = falseAlarms ?? falseDiscoveries;
  if (falseAlarms && falseDiscoveries)
    refuseOption("falseAlarms", `does not combine with ${optionName("falseDiscoveries")}. Leave one out`);
  if (flagBy && !rate) refuseOption("flagBy", `needs ${optionName("falseAlarms")}. Set that, or leave it out`);
  if (!rate) return undefined;
  const known = FLAG_MEASURES.filter((name) => measures[name] && calibration.measures[name]);
  const by = flagBy ?? known[0];
  const [values, reference] = [measures[by], calibration.measures[by]];
  if (!values || !reference)
    refuseOption("flagBy", `is ${by}, but this model has only ${known.join(", ")}. Choose one of them`);
  if (reference.length < labelsNeeded(rate))
    warn(
      `At a rate of ${rate}, flagging needs at least ${labelsNeeded(rate)} calibration labels but has ${reference.length}, so nothing is flagged. Raise the rate.`,
    );
  const sign = by === "evidence" || by === "ownEvidence" ? -1 : 1;
  const pValues = conformalPValues(
    reference.map((value) => sign * value),
    values.map((value) => sign * value),
  );
  return {
    pValues,
    level:
      falseAlarms ??
      discoveryLevel(
        Float64Array.from(unseen(), (row) => pValues[row]),
        rate,
      ),
  };
}
