// A head says what the linear layer on top of a backbone means: how its outputs are trained and how they are read.
import type { Level, Outputs, Task } from "@graphsure/core";
import type { Scalar, Tensor2D } from "@tensorflow/tfjs-core";
import type { Pass, Weights } from "../backbone.ts";

/** What a head may know of the target. All of it comes from the training labels. */
export interface HeadTarget {
  readonly task: Task;
  readonly level: Level;
  /** The share of misses allowed. */
  readonly alpha: number;
  /** For each class or label, the rows that have it. Empty for numbers. */
  readonly counts: readonly number[];
  /** A head sees and gives numbers as (y - mean) / deviation. `span` is their range in that unit. */
  readonly mean: number;
  readonly deviation: number;
  readonly span: number;
}

/** How doubtful a prediction is: entropies in nats for classes, and standard deviations in their own unit for numbers. */
export interface Uncertainty {
  /** The sum of the two parts; for numbers, the root of the sum of their squares. */
  readonly total: number;
  /** The part that more labels would not remove. */
  readonly aleatoric?: number;
  /** The part that comes from too few labels like this row's. */
  readonly epistemic?: number;
  /** For classes: the standard deviation of the label's probability over the passes. */
  readonly spread?: number;
  /** For evidential heads: a pseudo-count that is low for an unfamiliar row. It only ranks. */
  readonly evidence?: number;
  /** For GPN: the evidence of a node's own features, before its neighbours'. */
  readonly ownEvidence?: number;
}

/** Each measure for every row. */
export type UncertaintyColumns = { readonly [Measure in keyof Uncertainty]?: Float64Array };

export interface HeadParts {
  /** The number of outputs of the linear layer. They are the raw outputs, unless there are further `layers`. */
  readonly width: number;
  readonly layers?: {
    /** The number of raw outputs. */
    readonly width: number;
    build(weights: Weights): (linear: Tensor2D, pass: Pass) => Tensor2D;
  };
  /** The loss of raw outputs, given each row's class or number, or each of its labels in turn; NaN where not known. */
  loss(targets: Float64Array): (raw: Tensor2D) => Scalar;
  /** For each row: the probability of every class or label; or a value; or a value, a lower and an upper end. */
  read(raw: Float32Array): Outputs;
  /** Without `total`, that follows from what `read` gives. */
  uncertainty?(raw: Float32Array): UncertaintyColumns;
}

/** The part of a model that turns a node's, edge's or graph's vector into a prediction. */
export interface Head {
  readonly name: string;
  /** Saved with the model. */
  readonly options?: Readonly<Record<string, number | string | boolean>>;
  /** Throw an InputError for a target that the head does not suit. */
  create(target: HeadTarget): HeadParts;
}
