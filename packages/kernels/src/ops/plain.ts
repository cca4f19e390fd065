// Operations in plain loops, for narrow matrices on which the stock kernels' indexing would cost more than the work.
import * as tf from "@tensorflow/tfjs-core";
import { isOnDevice } from "../stock/primitives.ts";

export interface PlainOperation {
  readonly width: number;
  /** Fills `output` [rows, width] from the inputs' row-major values. */
  forward(inputs: readonly Float32Array[], output: Float32Array): void;
  /** Adds each input's gradient to its entry of `gradients`, which start as zeros. */
  backward(upstream: Float32Array, gradients: Float32Array[], inputs: Float32Array[], output: Float32Array): void;
}

/** Puts an operation on the gradient tape. Its inputs have the same rows. */
export function plainOperation(
  tensors: readonly tf.Tensor2D[],
  { width, forward, backward }: PlainOperation,
): tf.Tensor2D {
  const [inputs, [rows]] = [tensors.map((tensor) => tensor.dataSync<"float32">()), tensors[0].shape];
  const output = new Float32Array(rows * width);
  forward(inputs, output);
  const gradFunc = (upstream: tf.Tensor2D): tf.Tensor2D[] => {
    const gradients = inputs.map(({ length }) => new Float32Array(length));
    backward(upstream.dataSync<"float32">(), gradients, inputs, output);
    return gradients.map((gradient, at) => tf.tensor2d(gradient, tensors[at].shape));
  };
  return tf.customGrad(() => ({ value: tf.tensor2d(output, [rows, width]), gradFunc }))(...tensors);
}

/** y = value(x) for each entry, where `slope` gives dy/dx. */
export function mapEntries(
  x: tf.Tensor2D,
  value: (x: number) => number,
  slope: (x: number, y: number) => number,
): tf.Tensor2D {
  return plainOperation([x], {
    width: x.shape[1],
    forward([input], output) {
      for (let at = 0; at < input.length; at++) output[at] = value(input[at]);
    },
    backward(upstream, [gradient], [input], output) {
      for (let at = 0; at < input.length; at++) gradient[at] = upstream[at] * slope(input[at], output[at]);
    },
  });
}

/** Columns `first` to `first + width` of a row-major matrix. */
export interface Columns {
  readonly values: Float32Array;
  readonly stride: number;
  readonly first?: number;
}

export function copyColumns(from: Columns, to: Columns, width: number): void {
  const [source, target] = [from.values, to.values];
  for (let at = from.first ?? 0, into = to.first ?? 0; at < source.length; at += from.stride, into += to.stride)
    for (let column = 0; column < width; column++) target[into + column] = source[at + column];
}

/** The matrices side by side. */
export function joinColumns(parts: readonly tf.Tensor2D[]): tf.Tensor2D {
  if (parts.length === 1) return parts[0];
  if (isOnDevice()) return tf.concat([...parts], 1);
  const widths = parts.map(({ shape }) => shape[1]);
  const firsts = widths.map((_, at) => widths.slice(0, at).reduce((sum, width) => sum + width, 0));
  const stride = widths.reduce((sum, width) => sum + width);
  return plainOperation(parts, {
    width: stride,
    forward(inputs, output) {
      for (const [at, values] of inputs.entries())
        copyColumns({ values, stride: widths[at] }, { values: output, stride, first: firsts[at] }, widths[at]);
    },
    backward(upstream, gradients) {
      for (const [at, values] of gradients.entries())
        copyColumns({ values: upstream, stride, first: firsts[at] }, { values, stride: widths[at] }, widths[at]);
    },
  });
}
