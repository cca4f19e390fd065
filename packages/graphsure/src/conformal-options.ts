import { ALPHA_RULE, type ConformalOptions, METHOD_NAMES } from "@graphsure/conformal";
import { either, numberRule, ofType, oneOf, type Rule } from "@graphsure/core";

export const SCORE_RULE: Rule = {
  expected: "a score, with a name and a function scores or bands",
  accepts(value) {
    const { name, scores, bands } = (value ?? {}) as Partial<Record<"name" | "scores" | "bands", unknown>>;
    return typeof name === "string" && typeof (scores ?? bands) === "function";
  },
};

export const CONFORMAL_RULES: Record<keyof ConformalOptions, Rule> = {
  alpha: ALPHA_RULE,
  method: oneOf(METHOD_NAMES),
  score: either(ofType("string"), SCORE_RULE),
  randomised: ofType("boolean"),
  group: ofType("string"),
  importance: ofType("string"),
  neverEmpty: ofType("boolean"),
  scaling: ofType("boolean"),
  withhold: numberRule("a share above 0 and below 1", (share) => share > 0 && share < 1),
};
