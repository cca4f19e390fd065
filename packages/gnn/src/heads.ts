// A head says what the linear layer on top of a backbone means: how its outputs are trained and how they are read.
import { type Labels, meanOver, type Outputs, type Target } from "@graphsure/core";
import { crossEntropy, plainLoss, squaredError } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { allRows } from "./batches.ts";
import { quantileLoss } from "./quantile-loss.ts";

/** A head as a saved model holds it. */
export type HeadSettings =
  /** Outputs for the first `learnt` of `classes` classes; the others have probability 0. "sigmoid" is for many labels. */
  | { readonly kind: "softmax" | "sigmoid"; readonly learnt: number; readonly classes: number }
  /** One output, the target standardised by its training mean and deviation. */
  | { readonly kind: "value"; readonly mean: number; readonly deviation: number }
  /** The same, then the quantiles alpha / 2 and 1 - alpha / 2. */
  | { readonly kind: "quantile"; readonly mean: number; readonly deviation: number; readonly alpha: number };

export interface Head {
  readonly settings: HeadSettings;
  readonly width: number;
  /** The loss of outputs [rows, width], given each row's label, or NaN where it has none. */
  loss(targets: Float64Array): (raw: tf.Tensor2D) => tf.Scalar;
  /** Probabilities, or values in the user's units. */
  read(raw: Float32Array): Outputs;
}

type Behaviour = Omit<Head, "settings">;

/** The mean and the deviation, which is 1 for values that are all the same. */
export function standardUnits(values: Float64Array): { mean: number; deviation: number } {
  const mean = meanOver(values.length, (at) => values[at]) ?? 0;
  const deviation = Math.sqrt(meanOver(values.length, (at) => (values[at] - mean) ** 2) ?? 0);
  return { mean, deviation: deviation > 1e-12 * Math.abs(mean) ? deviation : 1 };
}

/** With `quantileAlpha`, numbers get a quantile head. */
export function headFor(
  { task, classes, learntClasses }: Pick<Target, "task" | "classes" | "learntClasses">,
  { values }: Labels<"train">,
  quantileAlpha?: number,
): HeadSettings {
  if (task !== "regression")
    return { kind: task === "multilabel" ? "sigmoid" : "softmax", learnt: learntClasses, classes: classes.length };
  const units = standardUnits(values);
  return quantileAlpha === undefined
    ? { kind: "value", ...units }
    : { kind: "quantile", ...units, alpha: quantileAlpha };
}

function softmaxHead(learnt: number, classes: number): Behaviour {
  return {
    width: learnt,
    loss(targets) {
      const classOf = Int32Array.from(targets, (target) => (Number.isNaN(target) ? -1 : target));
      return (logits) => crossEntropy(logits, classOf);
    },
    read(logits) {
      const rows = logits.length / learnt;
      const values = new Float64Array(rows * classes);
      for (let row = 0; row < rows; row++) {
        let [largest, sum] = [Number.NEGATIVE_INFINITY, 0];
        for (let at = 0; at < learnt; at++) largest = Math.max(largest, logits[row * learnt + at]);
        for (let at = 0; at < learnt; at++) {
          values[row * classes + at] = Math.exp(logits[row * learnt + at] - largest);
          sum += values[row * classes + at];
        }
        for (let at = 0; at < learnt; at++) values[row * classes + at] /= sum;
      }
      return { rows, columns: classes, values };
    },
  };
}

/** Each label is a choice between two classes, with the logits 0 and z. */
function sigmoidHead(learnt: number, classes: number): Behaviour {
  const placeOf = (at: number): number => Math.floor(at / learnt) * classes + (at % learnt);
  return {
    width: learnt,
    loss(targets) {
      const known = new Float64Array((targets.length / classes) * learnt).map((_, at) => targets[placeOf(at)]);
      const ofPairs = softmaxHead(2, 2).loss(known);
      return (logits) => ofPairs(tf.matMul(tf.reshape(logits, [-1, 1]), tf.tensor2d([[0, 1]])));
    },
    read(logits) {
      const rows = logits.length / learnt;
      const values = new Float64Array(rows * classes);
      for (let at = 0; at < logits.length; at++) values[placeOf(at)] = 1 / (1 + Math.exp(-logits[at]));
      return { rows, columns: classes, values };
    },
  };
}

function valueHead(mean: number, deviation: number): Behaviour {
  return {
    width: 1,
    loss(targets) {
      const standardised = Float32Array.from(targets, (target) => (target - mean) / deviation);
      return (outputs) => squaredError(outputs, standardised);
    },
    read: (raw) => ({
      rows: raw.length,
      columns: 1,
      values: Float64Array.from(raw, (value) => mean + deviation * value),
    }),
  };
}

/** Puts the ends of each row (value, lower, upper) in order, in place. */
export function sortEnds(values: Float64Array): Float64Array {
  for (let lower = 1; lower < values.length; lower += 3) {
    if (values[lower] > values[lower + 1]) values.subarray(lower, lower + 2).reverse();
  }
  return values;
}

function quantileHead(mean: number, deviation: number, alpha: number): Behaviour {
  return {
    width: 3,
    loss(targets) {
      const rows = allRows(targets.length).filter((row) => !Number.isNaN(targets[row]));
      const standardised = Float64Array.from(rows, (row) => (targets[row] - mean) / deviation);
      const loss = quantileLoss(rows, standardised, alpha);
      return (outputs) => plainLoss(outputs, loss);
    },
    read(raw) {
      return { rows: raw.length / 3, columns: 3, values: sortEnds(valueHead(mean, deviation).read(raw).values) };
    },
  };
}

function behaviourOf(settings: HeadSettings): Behaviour {
  if (settings.kind === "quantile") return quantileHead(settings.mean, settings.deviation, settings.alpha);
  if (settings.kind === "value") return valueHead(settings.mean, settings.deviation);
  return (settings.kind === "softmax" ? softmaxHead : sigmoidHead)(settings.learnt, settings.classes);
}

export function makeHead(settings: HeadSettings): Head {
  return { settings, ...behaviourOf(settings) };
}
