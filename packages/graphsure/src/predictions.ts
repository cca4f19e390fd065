import { absoluteResidual, lac, predictionSets } from "@graphsure/conformal";
import {
  argMax,
  type GraphInputs,
  InputError,
  type Items,
  keyOf,
  type Label,
  type Outputs,
  outputRow,
  PARTS,
  type Part,
  type Rows,
} from "@graphsure/core";
import type { ModelState } from "./model-state.ts";
import { rowIdentities } from "./prepare.ts";

interface Marked {
  /** The part that its label was in, if it had one. The guarantee is for "test" and for those without a part. */
  readonly split?: Part;
  /** For an edge, the keys of its ends. */
  readonly source?: string;
  readonly target?: string;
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

export interface LabelsPrediction extends Marked, Omit<ClassPrediction, "label"> {
  readonly label?: undefined;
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

export type Prediction = ClassPrediction | LabelsPrediction | ValuePrediction;

export function checkOutputs(rows: Rows, { columns, values }: Outputs): void {
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return;
  throw new InputError(
    `The model's output for ${rows.describe(Math.floor(bad / columns))} is not a finite number. Look for features or weights on or near it that are far larger than those in training.`,
  );
}

function classPredictor({ classes, calibration, head }: ModelState, outputs: Outputs): (row: number) => Prediction {
  const setOf = predictionSets(lac, outputs, calibration.threshold);
  return (row) => {
    const own = outputRow(outputs, row);
    return {
      ...(head.kind === "softmax" && { label: classes[argMax(own)] }),
      set: setOf(row).map((at) => classes[at]),
      probabilities: Object.fromEntries(classes.map((label, at) => [label, own[at]])),
    };
  };
}

function valuePredictor({ calibration }: ModelState, outputs: Outputs): (row: number) => Prediction {
  return (row) => {
    const [lower, upper] = absoluteResidual.interval(outputs, row, calibration.threshold);
    return { value: outputs.values[row], lower, upper };
  };
}

/** From a network's outputs to answers in the user's keys, classes and units. */
export function toPredictions(
  state: ModelState,
  items: Items,
  inputs: GraphInputs,
  outputs: Outputs,
): Map<string, Prediction> {
  const predictAt = (state.head.kind === "value" ? valuePredictor : classPredictor)(state, outputs);
  const partOf = new Map<string, Part>();
  for (const part of PARTS) for (const identity of state.graph.parts[part]) partOf.set(identity, part);
  const [{ graph }, identityOf] = [items, rowIdentities(items, inputs)];
  const predictions = new Map<string, Prediction>();
  for (let row = 0; row < items.count; row++) {
    const split = partOf.get(identityOf(row));
    const ends = items.level === "edge" && {
      source: keyOf(graph, graph.sources[row]),
      target: keyOf(graph, graph.targets[row]),
    };
    predictions.set(items.key(row), Object.assign(predictAt(row), split && { split }, ends));
  }
  return predictions;
}
