import { type Answers, areSets, type Intervals, type Scene, type Sets } from "@graphsure/conformal";
import {
  argMax,
  InputError,
  keyOf,
  type Label,
  type Outputs,
  outputRow,
  PARTS,
  type Part,
  type Rows,
  type Task,
} from "@graphsure/core";
import type { Uncertainty } from "@graphsure/gnn";
import type { ConformalState } from "./state.ts";

interface Marked {
  /** The part that its label was in, if it had one. The guarantee is for "test" and for those without a part. */
  readonly split?: Part;
  /** For a model with exits: the steps that it took. */
  readonly depth?: number;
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

/** What a trained model adds to a prediction. */
export interface Doubted {
  readonly uncertainty: Uncertainty;
  /** If flags were asked for: the conformal p-value of its being like the calibration rows, and whether that is too low. */
  readonly familiarity?: number;
  readonly unfamiliar?: boolean;
  /** If abstaining was asked for. */
  readonly abstained?: boolean;
}

export type ModelPrediction = Prediction & Doubted;

export function checkOutputs(rows: Rows, { columns, values }: Outputs): void {
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return;
  throw new InputError(
    `The model's output for ${rows.describe(Math.floor(bad / columns))} is not a finite number. Look for features or weights on or near it that are far larger than those in training.`,
  );
}

export interface Answered {
  readonly task: Task;
  readonly classes: readonly Label[];
  readonly scene: Scene;
  readonly estimates: Outputs;
  readonly answers: Answers;
  readonly depths?: Int32Array;
  fieldsAt?(row: number): Doubted;
}

function classPredictor({ classes, estimates, task }: Answered, { members }: Sets): (row: number) => Prediction {
  return (row) => {
    const own = outputRow(estimates, row);
    const set: number[] = [];
    for (let at = 0; at < own.length; at++) if (members[row * own.length + at]) set.push(at);
    return {
      ...(task === "classification" && { label: classes[argMax(own)] }),
      set: set.sort((a, b) => own[b] - own[a]).map((at) => classes[at]),
      probabilities: Object.fromEntries(classes.map((label, at) => [label, own[at]])),
    };
  };
}

function valuePredictor({ estimates }: Answered, { lower, upper }: Intervals): (row: number) => Prediction {
  return (row) => ({ value: estimates.values[row * estimates.columns], lower: lower[row], upper: upper[row] });
}

export function partsByRow({ items, locate }: Scene, parts: ConformalState["graph"]["parts"]): (Part | undefined)[] {
  const partOf = new Array<Part | undefined>(items.count).fill(undefined);
  for (const part of PARTS) for (const row of locate(parts[part])) if (row >= 0) partOf[row] = part;
  return partOf;
}

/** Answers in the user's keys, classes and units. */
export function toPredictions(
  answered: Answered,
  parts: ConformalState["graph"]["parts"],
  rowKey: (row: number) => string,
): Map<string, Prediction> {
  const { answers, depths, scene, fieldsAt } = answered;
  const predictAt = areSets(answers) ? classPredictor(answered, answers) : valuePredictor(answered, answers);
  const [{ items }, partOf] = [scene, partsByRow(scene, parts)];
  const { graph } = items;
  const predictions = new Map<string, Prediction>();
  for (let row = 0; row < items.count; row++) {
    const split = partOf[row];
    const ends = items.level === "edge" && {
      source: keyOf(graph, graph.sources[row]),
      target: keyOf(graph, graph.targets[row]),
    };
    predictions.set(
      rowKey(row),
      Object.assign(predictAt(row), split && { split }, ends || (depths && { depth: depths[row] }), fieldsAt?.(row)),
    );
  }
  return predictions;
}
