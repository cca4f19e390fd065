import { type Graphs, isMany, toArrayGraph } from "@graphsure/core";
import type { TestMetrics } from "../../report.ts";

/** The measures of point predictions: 1 where more is better, -1 where less is. */
export const DIRECTIONS = { accuracy: 1, auc: 1, averagePrecision: 1, rmse: -1, r2: 1, ece: -1 } as const;

export type Metric = keyof typeof DIRECTIONS;

export const METRIC_NAMES: Record<Metric, string> = {
  accuracy: "accuracy",
  auc: "AUC",
  averagePrecision: "average precision",
  rmse: "RMSE",
  r2: "R²",
  ece: "ECE",
};

/** The measure in which results on this target are published, if the data say. */
export function publishedMetric(input: Graphs, target: string | undefined): Metric | undefined {
  const first = isMany(input) ? input[0] : input;
  const { roles } = first ? toArrayGraph(first) : {};
  return target === undefined || target === roles?.target ? roles?.metric : undefined;
}

/** The published one if it was measured, and else the task's usual one. */
export function mainMetric(measured: TestMetrics, published?: Metric): Metric | undefined {
  return ([published, "accuracy", "averagePrecision", "rmse"] as const).find((name) => name && name in measured);
}
