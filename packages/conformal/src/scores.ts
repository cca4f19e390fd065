// Scores: how badly an answer fits a model's outputs. A set or interval holds every answer within the threshold.
import { type Outputs, outputRow } from "@graphsure/core";

export interface ClassScore {
  readonly name: string;
  /** The score of every class for every row, from probabilities of the same shape. */
  scores(probabilities: Outputs): Outputs;
}

export interface ValueScore {
  readonly name: string;
  score(outputs: Outputs, row: number, truth: number): number;
  /** The values whose score is at most the threshold. */
  interval(outputs: Outputs, row: number, threshold: number): [lower: number, upper: number];
}

/** Least ambiguous set-valued classifier (Sadinle et al. 2019): 1 - p. It gives the smallest sets on average. */
export const lac: ClassScore = {
  name: "lac",
  scores: (probabilities) => ({ ...probabilities, values: probabilities.values.map((probability) => 1 - probability) }),
};

/** |truth - value|, which gives every interval the same width. */
export const absoluteResidual: ValueScore = {
  name: "absolute",
  score: (outputs, row, truth) => Math.abs(truth - outputRow(outputs, row)[0]),
  interval(outputs, row, threshold) {
    const value = outputRow(outputs, row)[0];
    // A truth whose score ties with the threshold must be inside, however the subtractions were rounded.
    const reach = threshold + 2 * Number.EPSILON * (Math.abs(value) + threshold);
    return [value - reach, value + reach];
  },
};
