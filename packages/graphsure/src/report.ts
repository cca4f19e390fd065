import { type Answers, areSets, estimateColumn } from "@graphsure/conformal";
import {
  accuracy,
  averagePrecision,
  expectedCalibrationError,
  type Labels,
  type Level,
  meanOver,
  type Outputs,
  rocAuc,
  rootMeanSquaredError,
  rSquared,
  type SomeLabels,
  selectRows,
  type Task,
} from "@graphsure/core";
import type { MethodReport } from "./predictor/conformalise.ts";
import type { RobustReport } from "./robust/options.ts";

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
  /** For a model with exits. */
  readonly meanDepth?: number;
}

/** How a model was trained, and how it did on the test part. */
export interface Report extends MethodReport {
  readonly task: Task;
  readonly level: Level;
  readonly target: string;
  readonly model: string;
  /** Whether the backbone is another model's. */
  readonly frozen?: boolean;
  readonly head: string;
  /** Where they were asked for, as in the options. */
  readonly anchor?: string;
  readonly anchors?: number;
  readonly ensemble?: number;
  readonly mcDropout?: number;
  /** The policy, the depth of each exit, and the mean depth on validation. */
  readonly exit?: { readonly name: string; readonly depths: readonly number[]; readonly validationDepth?: number };
  /** If nodes were trained on in mini-batches: their size, and the most neighbours drawn for a node at each hop. */
  readonly sampled?: { readonly batchSize: number; readonly neighbours: readonly number[] };
  /** In GB, where it was given. Predictions keep to it too. */
  readonly memory?: number;
  /** The deviation of the noise on the features, where there was any. */
  readonly noise?: number;
  /** For a model with a radius. */
  readonly robust?: RobustReport;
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
  /** Epochs run, and the one whose weights were kept. An ensemble's are numbered as one run. */
  readonly epochs: number;
  readonly bestEpoch: number;
  /** The median time of forward pass, backward pass and update. Timings are not saved. */
  readonly msPerEpoch?: number;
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

function coverageMetrics(task: Task, answers: Answers, { rows, values }: Labels<"test">): TestMetrics {
  if (!areSets(answers)) {
    const { lower, upper } = answers;
    return {
      coverage: meanOver(rows.length, (at) => Number(lower[rows[at]] <= values[at] && values[at] <= upper[rows[at]])),
      meanWidth: meanOver(rows.length, (at) => upper[rows[at]] - lower[rows[at]]),
    };
  }
  const { members, columns } = answers;
  const setAt = (at: number): Uint8Array => members.subarray(rows[at] * columns, (rows[at] + 1) * columns);
  const coveredShare = (at: number): number => {
    if (task === "classification") return setAt(at)[values[at]];
    const found = setAt(at).filter((_, label) => values[at * columns + label] === 1);
    return meanOver(found.length, (label) => found[label]) ?? 1;
  };
  return {
    coverage: meanOver(rows.length, coveredShare),
    meanSize: meanOver(rows.length, (at) => setAt(at).reduce((size, member) => size + member, 0)),
  };
}

/** Coverage and size are taken on the test labels, and the rest on `forPoints`. */
export function measure(
  task: Task,
  estimates: Outputs,
  answers: Answers,
  test: Labels<"test">,
  forPoints: SomeLabels = test,
  meanDepth?: number,
): TestMetrics {
  const outputs = selectRows(estimates, forPoints.rows);
  const points = task === "regression" ? { ...outputs, columns: 1, values: estimateColumn(outputs, 0) } : outputs;
  const metrics = {
    ...pointMetrics(task, points, forPoints.values),
    ...coverageMetrics(task, answers, test),
    meanDepth,
  };
  return Object.fromEntries(Object.entries(metrics).filter(([, value]) => value !== undefined));
}
