import type { ConformalOptions, Score } from "@graphsure/conformal";
import {
  either,
  LEVELS,
  type Level,
  ofType,
  oneOf,
  type Rule,
  splitColumn,
  type Task,
  wholeNumber,
} from "@graphsure/core";
import { CONFORMAL_RULES, SCORE_RULE } from "../conformal-options.ts";
import type { RunOptions } from "../options.ts";
import type { Wanted } from "./source.ts";

export interface CalibrateOptions extends ConformalOptions, RunOptions {
  /** The attribute that holds the truth, where it is known. Arrays give `labels` instead. */
  readonly target?: string;
  /** Whose attribute that is. By default each graph's for an array of graphs, and the edges' if no node has it. */
  readonly level?: Level;
  /** By default told from the outputs, and "multilabel" where the labels are lists. */
  readonly task?: Task;
  /** "column:NAME", the attribute that says which rows trained the model. By default "split", if there is one. */
  readonly split?: string;
  /** The node attributes that SNAPS, RR-GNN and the audit may read. By default none. */
  readonly features?: readonly string[];
  /** For graph methods: the edge attribute that holds weights, or null for none. By default "weight", if there is one. */
  readonly weight?: string | null;
  readonly seed?: number;
  /** Aborting it makes `calibrate` reject with its reason. */
  readonly signal?: AbortSignal;
}

export interface LoadCalibratorOptions extends RunOptions {
  /** The score that it was calibrated with, if that was one of your own: a saved calibrator holds no code. */
  readonly score?: Score;
}

// The rules of `fit` are not imported, since that would load tensor code.
const RUN_RULES: Record<keyof RunOptions, Rule> = {
  backend: oneOf(["auto", "native", "wasm"]),
  threads: wholeNumber(1, 32),
  onWarning: ofType("function"),
};

export const CALIBRATE_RULES: Record<keyof CalibrateOptions, Rule> = {
  target: ofType("string"),
  level: oneOf(LEVELS),
  task: oneOf(["classification", "regression", "multilabel"]),
  features: {
    expected: "a list of attribute names",
    accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
  },
  weight: either(ofType("string"), { expected: "null", accepts: (value) => value === null }),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  signal: { expected: "an AbortSignal", accepts: (value) => typeof Object(value).throwIfAborted === "function" },
  ...CONFORMAL_RULES,
  split: {
    expected: "column:NAME, which names the column that marks rows as train, validation, calibration or test",
    accepts: (value) => splitColumn(value as string) !== undefined,
  },
  ...RUN_RULES,
};

export const LOAD_CALIBRATOR_RULES: Record<keyof LoadCalibratorOptions, Rule> = { ...RUN_RULES, score: SCORE_RULE };

export function wantedBy({ task, level, target, split, group, importance, features = [] }: CalibrateOptions): Wanted {
  const others = [splitColumn(split), group, importance, ...features].filter((name) => name !== undefined);
  return { task, level, target, others };
}
