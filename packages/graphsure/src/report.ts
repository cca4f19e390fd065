import { absoluteResidual, lac, predictionSets } from "@graphsure/conformal";
import {
  accuracy,
  expectedCalibrationError,
  type Labels,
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
  /** Expected calibration error of the top probability, over 15 bins. */
  readonly ece?: number;
  readonly rmse?: number;
  readonly r2?: number;
  /** The share of test nodes whose truth is in their set or interval. */
  readonly coverage?: number;
  readonly meanSize?: number;
  readonly meanWidth?: number;
}

/** How a model was trained, and how it did on the test nodes. */
export interface Report {
  readonly task: Task;
  readonly target: string;
  readonly model: string;
  readonly method: string;
  readonly alpha: number;
  readonly backend: string;
  readonly seed: number;
  readonly split: string;
  /** The attributes used; none if the features are structural. */
  readonly features: readonly string[];
  readonly leftOut: readonly { readonly name: string; readonly reason: string }[];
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
  return {
    accuracy: accuracy(outputs, truths),
    auc: rocAuc(outputs, truths),
    ece: expectedCalibrationError(outputs, truths),
  };
}

function coverageMetrics(
  task: Task,
  outputs: Outputs,
  { nodes, values }: Labels<"test">,
  threshold: number,
): TestMetrics {
  if (task === "regression") {
    const intervals = Array.from(nodes, (node) => absoluteResidual.interval(outputs, node, threshold));
    return {
      coverage: meanOver(nodes.length, (at) =>
        Number(intervals[at][0] <= values[at] && values[at] <= intervals[at][1]),
      ),
      meanWidth: meanOver(nodes.length, (at) => intervals[at][1] - intervals[at][0]),
    };
  }
  const sets = Array.from(nodes, predictionSets(lac, outputs, threshold));
  return {
    coverage: meanOver(nodes.length, (at) => Number(sets[at].includes(values[at]))),
    meanSize: meanOver(nodes.length, (at) => sets[at].length),
  };
}

/** On a public split, all but coverage and size are taken on its whole test part, as published figures are. */
export function measure({ task, split, labels }: Target, outputs: Outputs, threshold: number): TestMetrics {
  const parts = split.isPublic ? [labels.calibration, labels.test] : [labels.test];
  const nodes = Int32Array.from(parts.flatMap((part) => [...part.nodes]));
  const truths = Float64Array.from(parts.flatMap((part) => [...part.values]));
  const metrics = {
    ...pointMetrics(task, selectRows(outputs, nodes), truths),
    ...coverageMetrics(task, outputs, labels.test, threshold),
  };
  return Object.fromEntries(Object.entries(metrics).filter(([, value]) => value !== undefined));
}
