import {
  type AdaptiveSettings,
  ALPHA_RULE,
  type AlarmSettings,
  EVEN_WEIGHTS,
  type GateSettings,
  type RiskWeights,
} from "@graphsure/conformal";
import { type Label, LIMITS, numberRule, ofType, type Rule, wholeNumber } from "@graphsure/core";
import type { Model } from "../model.ts";
import { NUMBER_RULE, type StreamOutput } from "./plain-outputs.ts";

export interface RestoreOptions {
  /** The model to run on each graph. Without one, each step gives plain outputs. */
  readonly model?: Model;
}

export interface StreamOptions extends RestoreOptions {
  /** For plain outputs, in their order. By default the names in the first probabilities, or 0, 1, …. */
  readonly classes?: readonly Label[];
}

export interface MonitorSettings extends GateSettings, AlarmSettings {
  /** How many sightings back a key is compared with itself. By default 1, 2 and 4. */
  readonly lags: readonly number[];
  /** From `fitRiskWeights`. By default all signals count alike. */
  readonly weights: RiskWeights;
  /** The signals' share of the risk (the paper's lambda). The rest is 1 - the top probability. By default 0.7. */
  readonly blend: number;
  /** The most keys whose past is held. Those that were seen longest ago go first. By default 100,000. */
  readonly maxKeys: number;
}

export interface MonitorOptions extends StreamOptions, Partial<MonitorSettings> {
  /** For numbers: a usual error, in their unit. By default the model's on validation, or the first step's mean spread. */
  readonly scale?: number;
}

export interface PredictorSettings extends AdaptiveSettings {
  /** The most predictions that wait for a label. The oldest go first. By default 100,000. */
  readonly maxPending: number;
}

export interface AdaptiveOptions extends StreamOptions, Partial<PredictorSettings> {
  /** For plain outputs: labelled ones to start from. Without any, answers hold everything until labels arrive. */
  readonly calibration?: readonly (StreamOutput & { readonly truth: Label })[];
}

export interface StepOptions {
  /** Answers for these rows only. */
  readonly keys?: readonly string[];
}

export interface ObserveOptions extends StepOptions {
  /** Keeps the past of the keys that this step lacks, which are otherwise taken to be gone. It is the default with `keys`. */
  readonly partial?: boolean;
}

const MOST_KEYS = 1_000_000;
const LONGEST_LAG = 64;

export const MONITOR_DEFAULTS: MonitorSettings = {
  highShare: 0.1,
  stepSize: 0.01,
  budget: 0.15,
  burst: 10,
  warmUp: 64,
  falseAlarms: 0.001,
  alarmWindow: 50,
  alarmMargin: 0.01,
  lags: [1, 2, 4],
  weights: EVEN_WEIGHTS,
  blend: 0.7,
  maxKeys: 100_000,
};

export const PREDICTOR_DEFAULTS: PredictorSettings = { alpha: 0.1, stepSize: 0.01, window: 1000, maxPending: 100_000 };

const SHARE = numberRule("a number from 0 to 1", (share) => share >= 0 && share <= 1);
const PROPER_SHARE = numberRule("above 0 and below 1", (share) => share > 0 && share < 1);

function distinctList(expected: string, least: number, most: number, accepts: Rule["accepts"]): Rule {
  return {
    expected,
    accepts: (list) =>
      Array.isArray(list) &&
      list.length >= least &&
      list.length <= most &&
      Array.from(list).every(accepts) &&
      new Set(list.map(String)).size === list.length,
  };
}

export const MONITOR_RULES: Record<keyof MonitorSettings, Rule> = {
  highShare: PROPER_SHARE,
  stepSize: PROPER_SHARE,
  budget: SHARE,
  burst: wholeNumber(1, MOST_KEYS),
  warmUp: wholeNumber(1, 100_000),
  falseAlarms: PROPER_SHARE,
  alarmWindow: wholeNumber(1, 10_000),
  alarmMargin: SHARE,
  lags: distinctList(
    `a list of distinct whole numbers from 1 to ${LONGEST_LAG}`,
    1,
    LONGEST_LAG,
    wholeNumber(1, LONGEST_LAG).accepts,
  ),
  weights: {
    expected: `an object with the numbers ${Object.keys(EVEN_WEIGHTS).join(", ")}, as fitRiskWeights gives`,
    accepts: (weights) =>
      Object.keys(Object(weights)).length === Object.keys(EVEN_WEIGHTS).length &&
      Object.keys(EVEN_WEIGHTS).every((name) => NUMBER_RULE.accepts(Object(weights)[name])),
  },
  blend: SHARE,
  maxKeys: wholeNumber(1, MOST_KEYS),
};

export const PREDICTOR_RULES: Record<keyof PredictorSettings, Rule> = {
  alpha: ALPHA_RULE,
  stepSize: PROPER_SHARE,
  window: wholeNumber(1, 100_000),
  maxPending: wholeNumber(1, MOST_KEYS),
};

export const RESTORE_RULES: Record<keyof RestoreOptions, Rule> = {
  model: { expected: "a model from fit or load", accepts: (model) => typeof Object(model).predict === "function" },
};

export const SOURCE_RULES: Record<keyof StreamOptions, Rule> = {
  ...RESTORE_RULES,
  classes: distinctList(
    `a list of 2 to ${LIMITS.classes} distinct strings, numbers or booleans`,
    2,
    LIMITS.classes,
    (label) => typeof label === "string" || typeof label === "boolean" || Number.isFinite(label),
  ),
};

export const SCALE_RULE: Rule = numberRule("a number above 0", (scale) => scale > 0);

export const STEP_RULES: Record<keyof StepOptions, Rule> = {
  keys: { expected: "a list of keys", accepts: Array.isArray },
};

export const OBSERVE_RULES: Record<keyof ObserveOptions, Rule> = { ...STEP_RULES, partial: ofType("boolean") };
