// What the server settles once for all rounds, and the network that follows from it.
import { inputWidths, ofType, oneOf, type Rule, wholeNumber } from "@graphsure/core";
import { MERGE_METHODS, sas } from "@graphsure/early-exit";
import { type Architecture, makeHead } from "@graphsure/gnn";
import { FIT_RULES } from "../options.ts";
import type { Subject } from "./agreement.ts";
import type { RoundsOptions } from "./types.ts";

export type RoundSettings = Required<RoundsOptions>;

export const ROUND_LIMITS = {
  sites: 1000,
  nameLength: 200,
  /** The pairs of exits to distil between grow as the square of this. */
  exits: 16,
  /** As text, they must fit in one string. */
  weights: 50_000_000,
} as const;

export const ROUND_DEFAULTS: Omit<RoundSettings, "exitEvery"> = {
  method: "darkdistill",
  softLabels: true,
  epochs: 5,
  width: 32,
  dropout: 0,
  inputDropout: 0,
  lr: 0.01,
  weightDecay: 0,
  seed: 0,
};

export function rulesOfFit<Name extends keyof typeof FIT_RULES>(names: readonly Name[]): Record<Name, Rule> {
  return Object.fromEntries(names.map((name) => [name, FIT_RULES[name]])) as Record<Name, Rule>;
}

export const ROUND_RULES: Record<keyof RoundSettings, Rule> = {
  method: oneOf(MERGE_METHODS),
  softLabels: ofType("boolean"),
  epochs: wholeNumber(1, 10_000),
  ...rulesOfFit(["exitEvery", "width", "dropout", "inputDropout", "lr", "weightDecay", "seed"]),
};

/** Graphs are pooled by their mean, which needs no figure that the sites would have to agree on. */
export const POOLING = "mean";

export function architectureOf(
  { level, classes, encoding }: Subject,
  { width, dropout, inputDropout }: RoundSettings,
): Architecture {
  return {
    backbone: sas({ width, dropout, inputDropout }),
    readout: level === "node" ? { level } : { level, pooling: POOLING, typicalNodes: 1 },
    head: makeHead({ kind: "softmax", learnt: classes.length, classes: classes.length }),
    widths: inputWidths(encoding),
  };
}
