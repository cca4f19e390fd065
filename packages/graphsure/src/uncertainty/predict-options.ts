// The options of `predict`, apart from those of `fit`, whose rules need tensor code.
import { numberRule, oneOf, type Rule } from "@graphsure/core";

export const FLAG_MEASURES = ["evidence", "epistemic", "total", "aleatoric", "ownEvidence"] as const;

export type FlagMeasure = (typeof FLAG_MEASURES)[number];

/** What to do with each prediction's uncertainty. */
export interface PredictOptions {
  /** Flags unfamiliar rows. One that is like the calibration rows is flagged with at most this probability. */
  readonly falseAlarms?: number;
  /** The same, but this is the most that such rows are expected to make up of the flagged ones. */
  readonly falseDiscoveries?: number;
  /** What makes a row unfamiliar. By default the first of these that the model has. */
  readonly flagBy?: "evidence" | "epistemic" | "total" | "aleatoric" | "ownEvidence";
  /** Abstains on the most doubtful rows: at most this share of those that are like the calibration rows. */
  readonly abstain?: number;
  /** Abstains on enough rows that, with 95% confidence, at most this share of the others are wrong. */
  readonly risk?: number;
  /** For `risk`: the error up to which a number is right, or the share of many labels that may be wrong. */
  readonly tolerance?: number;
}

const SHARE = numberRule("a share above 0 and below 1", (share) => share > 0 && share < 1);

export const PREDICT_RULES: Record<keyof PredictOptions, Rule> = {
  falseAlarms: SHARE,
  falseDiscoveries: SHARE,
  flagBy: oneOf(FLAG_MEASURES),
  abstain: SHARE,
  risk: SHARE,
  tolerance: numberRule("a number of at least 0", (error) => error >= 0),
};
