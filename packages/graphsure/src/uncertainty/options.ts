import { either, ofType, oneOf, type Rule, wholeNumber } from "@graphsure/core";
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
