// The options that `fit` and `calibrate` share. This file loads no tensor code.
import { ALPHA_RULE, type ConformalOptions, METHOD_NAMES } from "@graphsure/conformal";
import { either, LEVELS, LIMITS, numberRule, ofType, oneOf, type Rule, type Warn, wholeNumber } from "@graphsure/core";

/** Where a model runs, and where its warnings go. */
export interface RunOptions {
  /** "auto" takes TensorFlow where it has a GPU, else the native addon where it loads, else WebAssembly. */
  readonly backend?: "auto" | "native" | "wasm" | "tensorflow";
  /** For the native backend. By default the number of processors, up to 8. Results do not depend on it. */
  readonly threads?: number;
  /** By default warnings go to console.warn. */
  readonly onWarning?: Warn;
}

export const SCORE_RULE: Rule = {
  expected: "a score, with a name and a function scores or bands",
  accepts(value) {
    const { name, scores, bands } = (value ?? {}) as Partial<Record<"name" | "scores" | "bands", unknown>>;
    return typeof name === "string" && typeof (scores ?? bands) === "function";
  },
};

const CONFORMAL_RULES: Record<keyof ConformalOptions, Rule> = {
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

export function listOf(type: "string" | "number", expected: string): Rule {
  return { expected, accepts: (value) => Array.isArray(value) && value.every((item) => typeof item === type) };
}

export const RUN_RULES: Record<keyof RunOptions, Rule> = {
  backend: oneOf(["auto", "native", "wasm", "tensorflow"]),
  threads: wholeNumber(1, LIMITS.threads),
  onWarning: ofType("function"),
};

type Shared =
  keyof ConformalOptions | keyof RunOptions | "target" | "level" | "task" | "features" | "weight" | "seed" | "signal";

export const SHARED_RULES: Record<Shared, Rule> = {
  target: ofType("string"),
  level: oneOf(LEVELS),
  task: oneOf(["classification", "regression", "multilabel"]),
  features: listOf("string", "a list of attribute names"),
  weight: either(ofType("string"), { expected: "null", accepts: (value) => value === null }),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  signal: { expected: "an AbortSignal", accepts: (value) => typeof Object(value).throwIfAborted === "function" },
  ...CONFORMAL_RULES,
  ...RUN_RULES,
};
