import { checkOptions, numberRule, ofType, oneOf, type Rule, wholeNumber, withDefaults } from "@graphsure/core";
import { NORMS } from "../layers/norm.ts";

export interface BackboneOptions {
  /** Rounds of message passing. */
  readonly depth?: number;
  /** The width of the embeddings. */
  readonly width?: number;
  /** The share of hidden values zeroed at each training step. */
  readonly dropout?: number;
  /** The same for the features. */
  readonly inputDropout?: number;
  /** Whether each layer adds to its input instead of replacing it. */
  readonly residual?: boolean;
  readonly norm?: "none" | "layer" | "batch";
}

export const RATE_RULE: Rule = numberRule("a number from 0 to 0.99", (rate) => rate >= 0 && rate <= 0.99);

export const BACKBONE_RULES: Readonly<Record<keyof BackboneOptions, Rule>> = {
  depth: wholeNumber(1, 1000),
  width: wholeNumber(1, 4096),
  dropout: RATE_RULE,
  inputDropout: RATE_RULE,
  residual: ofType("boolean"),
  norm: oneOf(NORMS),
};

/** A backbone's options, checked and completed. It takes just those that have a default. */
export function resolveOptions<T extends object>(
  name: string,
  defaults: T,
  options: Partial<T>,
  ownRules: Record<string, Rule> = {},
): T {
  const rules = Object.entries({ ...BACKBONE_RULES, ...ownRules }).filter(([option]) => option in defaults);
  checkOptions(`The model ${name}`, options, Object.fromEntries(rules));
  return withDefaults(defaults, options);
}
