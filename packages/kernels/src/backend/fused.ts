// Puts a C kernel on the gradient tape. Unlike tf.customGrad, this computes only the gradients that are asked for.
import * as tf from "@tensorflow/tfjs-core";
import type { GraphsureBackend } from "./backend.ts";

const KERNEL_NAME = "GraphsureFused";

export type Tensors = Record<string, tf.Tensor | undefined>;

/** A distinct tensor for each input that has a gradient; the engine disposes of each on its own. */
export type Gradients<Inputs> = { [Name in keyof Inputs]?: () => tf.Tensor };

/** `saved` stands for the inputs, which may have been disposed of by now, and `output` for the result. */
export type Backward<Inputs> = (upstream: tf.Tensor2D, saved: Inputs, output: tf.Tensor) => Gradients<Inputs>;

interface Attributes {
  forward(): tf.Tensor;
  backward(upstream: tf.Tensor, saved: tf.Tensor[]): Record<string, () => tf.Tensor>;
}

/** A tensor that `forward` fills for `backward` to read is passed as one more input. */
export function fused<Inputs extends Tensors, Output extends tf.Tensor>(
  inputs: Inputs,
  forward: () => Output,
  backward: Backward<Inputs>,
): Output {
  const names = Object.keys(inputs).filter((name) => inputs[name]);
  const attributes: Attributes = {
    forward,
    backward(upstream, tensors) {
      if (tf.engine().isTapeOn()) throw new Error("Graphsure's fused operations have no second derivatives.");
      const saved = Object.fromEntries(names.map((name, at) => [name, tensors[at]])) as Inputs;
      const gradients = backward(upstream as tf.Tensor2D, saved, tensors[names.length]);
      return Object.fromEntries(names.flatMap((name, at) => (gradients[name] ? [[at, gradients[name]]] : [])));
    },
  };
  const tensors = names.map((name) => inputs[name]) as unknown as tf.NamedTensorMap;
  return tf.engine().runKernel(KERNEL_NAME, tensors, attributes as unknown as tf.NamedAttrMap) as Output;
}

/** A tensor for `fused` to fill, or undefined when no gradient is being recorded. */
export function keptForGradient(backend: GraphsureBackend, shape: number[]): tf.Tensor | undefined {
  return tf.engine().isTapeOn() ? backend.empty(shape) : undefined;
}

export function registerFusedKernel(backendName: string): void {
  tf.registerKernel({
    kernelName: KERNEL_NAME,
    backendName,
    kernelFunc: ({ attrs }) => (attrs as unknown as Attributes).forward(),
  });
  tf.registerGradient({
    kernelName: KERNEL_NAME,
    saveAllInputs: true,
    outputsToSave: [true],
    gradFunc: (upstream, saved, attrs) => (attrs as unknown as Attributes).backward(upstream as tf.Tensor, saved),
  });
}
