import { absoluteResidual, lac, predictionSets } from "@graphsure/conformal";
import {
  type ArrayGraph,
  argMax,
  describeNode,
  InputError,
  keyOf,
  type Label,
  type Outputs,
  outputRow,
  PARTS,
  type Part,
} from "@graphsure/core";
import type { ModelState } from "./model-state.ts";

interface Marked {
  /** The part that the node's label was in, if it had one. The guarantee is for "test" nodes and those without a part. */
  readonly split?: Part;
}

export interface ClassPrediction extends Marked {
  /** The most probable class. */
  readonly label: Label;
  /** The prediction set, most probable class first. It can be empty. */
  readonly set: Label[];
  readonly probabilities: Record<string, number>;
  readonly value?: undefined;
  readonly lower?: undefined;
  readonly upper?: undefined;
}

export interface ValuePrediction extends Marked {
  readonly value: number;
  /** The ends of the prediction interval, in the target's units. */
  readonly lower: number;
  readonly upper: number;
  readonly label?: undefined;
  readonly set?: undefined;
  readonly probabilities?: undefined;
}

export type Prediction = ClassPrediction | ValuePrediction;

export function checkOutputs(graph: ArrayGraph, { columns, values }: Outputs): void {
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return;
  throw new InputError(
    `The model's output for ${describeNode(graph, Math.floor(bad / columns))} is not a finite number. Look for features or weights on or near it that are far larger than those in training.`,
  );
}

function classPredictor({ classes, calibration }: ModelState, outputs: Outputs): (node: number) => Prediction {
  const setOf = predictionSets(lac, outputs, calibration.threshold);
  return (node) => {
    const row = outputRow(outputs, node);
    return {
      label: classes[argMax(row)],
      set: setOf(node).map((at) => classes[at]),
      probabilities: Object.fromEntries(classes.map((label, at) => [label, row[at]])),
    };
  };
}

function valuePredictor({ calibration }: ModelState, outputs: Outputs): (node: number) => Prediction {
  return (node) => {
    const [lower, upper] = absoluteResidual.interval(outputs, node, calibration.threshold);
    return { value: outputs.values[node], lower, upper };
  };
}

/** From a network's outputs to answers in the user's keys, classes and units. */
export function toPredictions(state: ModelState, graph: ArrayGraph, outputs: Outputs): Map<string, Prediction> {
  const predictAt = (state.head.kind === "softmax" ? classPredictor : valuePredictor)(state, outputs);
  const partOf = new Map<string, Part>();
  for (const part of PARTS) for (const key of state.graph.parts[part]) partOf.set(key, part);
  const predictions = new Map<string, Prediction>();
  for (let node = 0; node < graph.nodeCount; node++) {
    const key = keyOf(graph, node);
    const split = partOf.get(key);
    predictions.set(key, split ? Object.assign(predictAt(node), { split }) : predictAt(node));
  }
  return predictions;
}
