import { absoluteResidual, lac, predictionSets } from "@graphsure/conformal";
import {
  accuracy,
  averagePrecision,
  expectedCalibrationError,
  type Labels,
  type Level,
  meanOver,
  type Outputs,
  type Part,
  rocAuc,
  rootMeanSquaredError,
  rSquared,
  selectRows,
  type Target,
  type Task,
} from "@graphsure/core";

/** Each is there where it applies. Shares run from 0 to 1. */
export interface TestMetrics {
  readonly accuracy?: number;
  /** Area under the ROC curve, for two classes. */
  readonly auc?: number;
  /** For many labels: the mean over them. */
  readonly averagePrecision?: number;
  /** Expected calibration error of the top probability, over 15 bins. */
  readonly ece?: number;
  readonly rmse?: number;
  readonly r2?: number;
  /** The share of test rows whose truth is in their set or interval; for many labels, the mean share of them that is. */
  readonly coverage?: number;
  readonly meanSize?: number;
  readonly meanWidth?: number;
}

/** How a model was trained, and how it did on the test part. */
export interface Report {
  readonly task: Task;
  readonly level: Level;
  readonly target: string;
  readonly model: string;
  readonly method: string;
  readonly alpha: number;
  readonly backend: string;
  readonly seed: number;
  readonly split: string;
  /** Why the split breaks the guarantee, or may. */
  readonly caveat?: string;
  /** The node attributes used; none if the features are structural. */
  readonly features: readonly string[];
  readonly edgeFeatures: readonly string[];
  /** Attributes of nodes, unless `level` says otherwise. */
  readonly leftOut: readonly { readonly name: string; readonly reason: string; readonly level?: "edge" }[];
  /** Epochs run, and the one whose weights were kept. */
  readonly epochs: number;
  readonly bestEpoch: number;
  /** The median time of forward pass, backward pass and update. Timings are not saved. */
  readonly msPerEpoch?: number;
  readonly counts: Readonly<Record<Part, number>>;
  readonly test: TestMetrics;
}

function pointMetrics(task: Task, outputs: Outputs, truths: Float64Array): TestMetrics {
  if (task === "regression") return { rmse: rootMeanSquaredError(outputs, truths), r2: rSquared(outputs, truths) };
  if (task === "multilabel") return { averagePrecision: averagePrecision(outputs, truths) };
  return {
    accuracy: accuracy(outputs, truths),
    auc: rocAuc(outputs, truths),
    ece: expectedCalibrationError(outputs, truths),
  };
}

function coverageMetrics(
  task: Task,
  outputs: Outputs,
  { rows, values }: Labels<"test">,
  threshold: number,
): TestMetrics {
  if (task === "regression") {
    const intervals = Array.from(rows, (row) => absoluteResidual.interval(outputs, row, threshold));
    return {
      coverage: meanOver(rows.length, (at) => Number(intervals[at][0] <= values[at] && values[at] <= intervals[at][1])),
      meanWidth: meanOver(rows.length, (at) => intervals[at][1] - intervals[at][0]),
    };
  }
  const sets = Array.from(rows, predictionSets(lac, outputs, threshold));
  const coveredShare = (at: number): number => {
    if (task === "classification") return Number(sets[at].includes(values[at]));
    const truths = values.subarray(at * outputs.columns, (at + 1) * outputs.columns);
    const count = truths.filter((truth) => truth === 1).length;
    return count === 0 ? 1 : sets[at].filter((label) => truths[label] === 1).length / count;
  };
  return {
    coverage: meanOver(rows.length, coveredShare),
    meanSize: meanOver(rows.length, (at) => sets[at].length),
  };
}

/** On a public split, all but coverage and size are taken on its whole test part, as published figures are. */
export function measure({ task, split, labels }: Target, outputs: Outputs, threshold: number): TestMetrics {
  const parts = split.isHalved ? [labels.calibration, labels.test] : [labels.test];
  const rows = Int32Array.from(parts.flatMap((part) => [...part.rows]));
  const truths = Float64Array.from(parts.flatMap((part) => [...part.values]));
  const metrics = {
    ...pointMetrics(task, selectRows(outputs, rows), truths),
    ...coverageMetrics(task, outputs, labels.test, threshold),
  };
  return Object.fromEntries(Object.entries(metrics).filter(([, value]) => value !== undefined));
}
