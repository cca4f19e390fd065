import { either, numberRule, ofType, oneOf, type Rule, wholeNumber } from "@graphsure/core";
import {
  ANCHOR_PLACES,
  ANCHOR_RULES,
  HEADS,
  type Head,
  type HeadName,
  QPI_RULES,
  type QpiOptions,
} from "@graphsure/gnn";
import type { Model } from "../model.ts";

/** How the network itself says how sure it is. */
export interface UncertaintyOptions extends Pick<QpiOptions, "violation" | "widthCost"> {
  /** A head, or its name. By default classes get a softmax, and numbers "quantile" if the method can use that, or else "value". */
  readonly head?: "value" | "quantile" | HeadName | Head;
  /** Gives the head's own intervals, which have no guarantee. */
  readonly raw?: boolean;
  /** Where G-ΔUQ anchors the network. */
  readonly anchor?: "input" | "hidden" | "readout";
  /** The number of anchors in prediction; by default 10. */
  readonly anchors?: number;
  /** For a hidden anchor: the layers below it. By default half of them. */
  readonly anchorAfter?: number;
  /** For classes: the "mean" of the anchors' probabilities, or the adjustment of G-ΔUQ's "paper" or of its "code". */
  readonly anchorRule?: "mean" | "paper" | "code";
  /** The number of networks to train and average. */
  readonly ensemble?: number;
  /** The number of passes with dropout to average in prediction. */
  readonly mcDropout?: number;
  /** A trained model, whose backbone, features and split are kept. Only a new readout and head are trained. */
  readonly frozen?: Model;
}

export const HEAD_RULE: Rule = {
  expected: "a head, with a name and a create function",
  accepts: (value) => typeof Object(value).create === "function" && typeof Object(value).name === "string",
};

export const UNCERTAINTY_RULES: Record<keyof UncertaintyOptions, Rule> = {
  head: either(oneOf(["value", "quantile", ...Object.keys(HEADS)]), HEAD_RULE),
  violation: QPI_RULES.violation,
  widthCost: QPI_RULES.widthCost,
  raw: ofType("boolean"),
  anchor: oneOf(ANCHOR_PLACES),
  anchors: wholeNumber(2, 1000),
  anchorAfter: wholeNumber(1, 1000),
  anchorRule: oneOf(ANCHOR_RULES),
  ensemble: wholeNumber(1, 100),
  mcDropout: wholeNumber(2, 1000),
  frozen: { expected: "a model from fit or load", accepts: (value) => typeof Object(value).anytime === "function" },
};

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
