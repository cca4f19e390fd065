import type { ConformalOptions, Score } from "@graphsure/conformal";
import { type Level, type Rule, splitColumn, type Task } from "@graphsure/core";
import { RUN_RULES, type RunOptions, SCORE_RULE, SHARED_RULES } from "../shared-options.ts";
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

export const CALIBRATE_RULES: Record<keyof CalibrateOptions, Rule> = {
  ...SHARED_RULES,
  split: {
    expected: "column:NAME, which names the column that marks rows as train, validation, calibration or test",
    accepts: (value) => splitColumn(value as string) !== undefined,
  },
};

export const LOAD_CALIBRATOR_RULES: Record<keyof LoadCalibratorOptions, Rule> = { ...RUN_RULES, score: SCORE_RULE };

export function wantedBy({ task, level, target, split, group, importance, features = [] }: CalibrateOptions): Wanted {
  const others = [splitColumn(split), group, importance, ...features].filter((name) => name !== undefined);
  return { task, level, target, others };
}
