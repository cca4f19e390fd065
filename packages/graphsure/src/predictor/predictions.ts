import { areSets, type Intervals, type Sets } from "@graphsure/conformal";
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
} from "@graphsure/core";
import type { Solution } from "./solve.ts";
import type { ConformalState } from "./state.ts";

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

function classPredictor({ classes, scored, method }: Solution, { members }: Sets): (row: number) => Prediction {
  return (row) => {
    const own = outputRow(scored.estimates, row);
    const set: number[] = [];
    for (let at = 0; at < own.length; at++) if (members[row * own.length + at]) set.push(at);
    return {
      ...(method.task === "classification" && { label: classes[argMax(own)] }),
      set: set.sort((a, b) => own[b] - own[a]).map((at) => classes[at]),
      probabilities: Object.fromEntries(classes.map((label, at) => [label, own[at]])),
    };
  };
}

function valuePredictor({ scored: { estimates } }: Solution, { lower, upper }: Intervals): (row: number) => Prediction {
  return (row) => ({ value: estimates.values[row * estimates.columns], lower: lower[row], upper: upper[row] });
}

/** Answers in the user's keys, classes and units. */
export function toPredictions(
  solution: Solution,
  parts: ConformalState["graph"]["parts"],
  rowKey: (row: number) => string,
): Map<string, Prediction> {
  const answers = solution.answers();
  const predictAt = areSets(answers) ? classPredictor(solution, answers) : valuePredictor(solution, answers);
  const partOf = new Map<string, Part>();
  for (const part of PARTS) for (const identity of parts[part]) partOf.set(identity, part);
  const { items, identity } = solution.scene;
  const { graph } = items;
  const predictions = new Map<string, Prediction>();
  for (let row = 0; row < items.count; row++) {
    const split = partOf.get(identity(row));
    const ends = items.level === "edge" && {
      source: keyOf(graph, graph.sources[row]),
      target: keyOf(graph, graph.targets[row]),
    };
    predictions.set(rowKey(row), Object.assign(predictAt(row), split && { split }, ends));
  }
  return predictions;
}
