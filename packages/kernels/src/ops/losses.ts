import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend, type GraphsureBackend, type Operand } from "../backend/backend.ts";
import { fused } from "../backend/fused.ts";
import type { KernelName } from "../backend/runner.ts";
import { stockCrossEntropy, stockSquaredError } from "../stock/losses.ts";

function fusedLoss(
  backend: GraphsureBackend,
  kernel: KernelName,
  outputs: tf.Tensor2D,
  operands: Operand[],
): tf.Scalar {
  return tf.tidy(() => {
    const gradient = backend.empty(outputs.shape);
    const forward = (): tf.Scalar => {
      const loss = backend.empty<tf.Scalar>([]);
      backend.call(kernel, ...operands, gradient, loss);
      return loss;
    };
    return fused({ outputs, gradient }, forward, (upstream, saved) => ({
      outputs: () => tf.mul(saved.gradient, upstream),
    }));
  });
}

/** The mean of -log softmax(logits)[class] over the rows whose class is not -1; zero if there is none. */
export function crossEntropy(logits: tf.Tensor2D, classes: Int32Array): tf.Scalar {
  const backend = fusingBackend();
  if (backend) return fusedLoss(backend, "crossEntropy", logits, [...logits.shape, logits, classes]);
  return stockCrossEntropy(logits, classes);
}

/** The mean of (value - target)^2 over the entries whose target is not NaN; zero if there is none. */
export function squaredError(values: tf.Tensor2D, targets: Float32Array): tf.Scalar {
  const backend = fusingBackend();
  if (backend) return fusedLoss(backend, "squaredError", values, [values.size, values, targets]);
  return stockSquaredError(values, targets);
}

/** Returns a loss of row-major `values`, and adds its derivatives to `gradient`, which starts as zeros. */
export type PlainLoss = (values: Float32Array, gradient: Float32Array) => number;

/** Puts a loss written in plain loops on the gradient tape. It suits a loss that reads few rows, or sorts them. */
export function plainLoss(outputs: tf.Tensor2D, loss: PlainLoss): tf.Scalar {
  const gradient = new Float32Array(outputs.size);
  const value = loss(outputs.dataSync<"float32">(), gradient);
  return tf.customGrad(() => ({
    value: tf.scalar(value),
    gradFunc: (upstream: tf.Scalar) => tf.mul(tf.tensor2d(gradient, outputs.shape), upstream),
  }))(outputs);
}
