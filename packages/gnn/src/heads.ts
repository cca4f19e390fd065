// A head says what the linear layer on top of a backbone means: how its outputs are trained and how they are read.
import { type Labels, meanOver, type Outputs } from "@graphsure/core";
import { crossEntropy, squaredError } from "@graphsure/kernels";
import type { Scalar, Tensor2D } from "@tensorflow/tfjs-core";

/** A head as a saved model holds it. */
export type HeadSettings =
  /** Outputs for the first `learnt` of `classes` classes; the others have probability 0. */
  | { readonly kind: "softmax"; readonly learnt: number; readonly classes: number }
  /** One output, the target standardised by its training mean and deviation. */
  | { readonly kind: "value"; readonly mean: number; readonly deviation: number };

export interface Head {
  readonly width: number;
  /** The loss of outputs [nodes, width] on these labels. */
  loss(labels: Labels<"train" | "validation">, nodeCount: number): (raw: Tensor2D) => Scalar;
  /** Probabilities, or values in the user's units. */
  read(raw: Float32Array): Outputs;
}

export function valueHeadFor({ values }: Labels<"train">): HeadSettings {
  const mean = meanOver(values.length, (at) => values[at]) ?? 0;
  const deviation = Math.sqrt(meanOver(values.length, (at) => (values[at] - mean) ** 2) ?? 0);
  return { kind: "value", mean, deviation: deviation > 1e-12 * Math.abs(mean) ? deviation : 1 };
}

function softmaxHead(learnt: number, classes: number): Head {
  return {
    width: learnt,
    loss({ nodes, values }, nodeCount) {
      const classOf = new Int32Array(nodeCount).fill(-1);
      for (const [at, node] of nodes.entries()) classOf[node] = values[at];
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

function valueHead(mean: number, deviation: number): Head {
  return {
    width: 1,
    loss({ nodes, values }, nodeCount) {
      const targets = new Float32Array(nodeCount).fill(Number.NaN);
      for (const [at, node] of nodes.entries()) targets[node] = (values[at] - mean) / deviation;
      return (outputs) => squaredError(outputs, targets);
    },
    read: (raw) => ({
      rows: raw.length,
      columns: 1,
      values: Float64Array.from(raw, (value) => mean + deviation * value),
    }),
  };
}

export function makeHead(settings: HeadSettings): Head {
  return settings.kind === "softmax"
    ? softmaxHead(settings.learnt, settings.classes)
    : valueHead(settings.mean, settings.deviation);
}
