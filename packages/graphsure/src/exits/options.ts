import { either, numberRule, oneOf, type Rule, wholeNumber } from "@graphsure/core";
import { EXIT_NAMES, EXIT_WEIGHTS, type ExitOptions } from "@graphsure/early-exit";

export const POLICY_RULE: Rule = {
  expected: "an exit policy, with a name and a decide function",
  accepts: (value) => typeof Object(value).decide === "function" && typeof Object(value).name === "string",
};

export const EXIT_RULES: Record<keyof ExitOptions, Rule> = {
  exit: either(oneOf(EXIT_NAMES), POLICY_RULE),
  budget: numberRule("a mean depth of at least 1", (depth) => depth >= 1),
  depthCost: numberRule("a number from 0 to 1000", (cost) => cost >= 0 && cost <= 1000),
  exitEvery: wholeNumber(1, 1000),
  exitWeights: oneOf(EXIT_WEIGHTS),
  chain: wholeNumber(1, 10),
  setSize: numberRule("a number above 0", (size) => size > 0),
  nested: oneOf(["conformal", "avcs"]),
  shared: {
    expected: "as the function fitOptions of a site gives it",
    accepts: (value) => typeof Object(value).adopt === "function",
  },
};
