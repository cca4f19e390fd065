import type { PartitionSettings } from "@graphsure/conformal";
import type { Label } from "@graphsure/core";
import type { BackboneOptions } from "@graphsure/gnn";
import type { FitOptions } from "../options.ts";
import type { ClassPrediction } from "../predictor/predictions.ts";

/** Those of `fit`'s options that let no label reach further than its own part. */
export type PerPartOption =
  | keyof BackboneOptions
  | ("target" | "level" | "features" | "edgeFeatures" | "walkSteps" | "direction" | "weight" | "pooling" | "split")
  | ("alpha" | "seed" | "epochs" | "lr" | "weightDecay" | "batchSize" | "neighbours" | "memory")
  | ("backend" | "threads" | "onWarning" | "signal");

export interface PoisonOptions extends Pick<FitOptions, PerPartOption> {
  /** Every class. They are not read from the labels, where one poisoned label could add a class to every model. */
  readonly classes: readonly Label[];
  /** By default APPNP for nodes, GraphSAGE for edges and GIN for graphs. */
  readonly model?: Exclude<FitOptions["model"], "auto">;
  /** The number of models that vote; by default 10. With 1, its probabilities are scored and only calibration is certified. */
  readonly trainingParts?: number;
  /** By default 1, which is split conformal. With more, as in the paper, each has a threshold and `rule` joins them. */
  readonly calibrationParts?: number;
  /** "majority" is the default. "exact" gives smaller sets, and of calibration labels certifies only flips. */
  readonly rule?: PartitionSettings["rule"];
}

/** How many labels may be poisoned; by default none. Validation labels count as training. */
export interface PoisonBudget {
  readonly training?: number;
  readonly calibration?: number;
}

/** With several models, `probabilities` are the shares of their votes. */
export interface PoisonPrediction extends ClassPrediction {
  /** The classes that no poisoning within the budget can take out of the set. */
  readonly certain: Label[];
  /** Those that it may leave in or put in. This set has the coverage guarantee even if the labels are already poisoned. */
  readonly possible: Label[];
  /** Whether no class can be removed. */
  readonly coverageReliable: boolean;
  /** Whether no class can be added. */
  readonly sizeReliable: boolean;
}

/** On the test labels; empty without any. Shares run from 0 to 1. */
export interface PoisonMetrics {
  readonly accuracy?: number;
  readonly coverage?: number;
  readonly meanSize?: number;
  readonly possibleCoverage?: number;
  readonly possibleMeanSize?: number;
  readonly coverageReliable?: number;
  readonly sizeReliable?: number;
  /** The share that is both. */
  readonly robust?: number;
}

export interface PoisonReport {
  readonly model: string;
  readonly trainingParts: number;
  readonly calibration: PartitionSettings;
  readonly counts: Readonly<Record<"train" | "calibration" | "test", number>>;
}

/** Sets for the graph that was fitted on, with certificates for any budget. */
export interface PoisonSets {
  readonly classes: readonly Label[];
  readonly report: PoisonReport;
  /** Every node's, edge's or graph's set and certificate, by key, in order. */
  certify(budget?: PoisonBudget): Map<string, PoisonPrediction>;
  measure(budget?: PoisonBudget): PoisonMetrics;
}
