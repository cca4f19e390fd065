// The stock kernels that the C ones replace. Each returns undefined for a case that it leaves to the stock kernel.
import * as tf from "@tensorflow/tfjs-core";
import type { GraphsureBackend } from "./backend.ts";
import { NO_FINISH } from "./runner.ts";

type Inputs = Record<string, tf.TensorInfo>;
type Replacement = (backend: GraphsureBackend, inputs: Inputs, attrs: tf.NamedAttrMap) => tf.Tensor | undefined;

const sizeOf = (tensor: tf.TensorInfo): number => tf.util.sizeFromShape(tensor.shape);

/** Whether broadcasting `part` over `whole` just repeats its entries in order. */
function repeatsOver(part: number[], whole: number[]): boolean {
  const first = part.findIndex((length) => length !== 1);
  const trailing = first < 0 ? [] : part.slice(first);
  return part.length <= whole.length && tf.util.arraysEqual(trailing, whole.slice(whole.length - trailing.length));
}

/** `operation` is the number of the operation in c/kernels/elementwise.h. */
function arithmetic(operation: number, commutes: boolean): Replacement {
  return (backend, { a, b }) => {
    const [whole, part] = commutes && sizeOf(b) > sizeOf(a) ? [b, a] : [a, b];
    if (sizeOf(whole) === 0 || !repeatsOver(part.shape, whole.shape)) return undefined;
    const result = backend.empty(whole.shape);
    backend.call("arithmetic", operation, sizeOf(whole), sizeOf(part), whole, part, result);
    return result;
  };
}

const matMul: Replacement = (backend, { a, b }, { transposeA, transposeB }) => {
  if (a.shape.length !== 2 || b.shape.length !== 2) return undefined;
  const [rows, depth] = transposeA ? a.shape.toReversed() : a.shape;
  const [otherDepth, width] = transposeB ? b.shape.toReversed() : b.shape;
  if (depth !== otherDepth) return undefined;
  const result = backend.empty([rows, width]);
  backend.call("denseProduct", rows, width, depth, !!transposeA, !!transposeB, a, b, ...NO_FINISH, result);
  return result;
};

const relu: Replacement = (backend, { x }) => {
  const result = backend.empty(x.shape);
  backend.call("finish", 1, sizeOf(x), x, null, null, true, 0, 0, result);
  return result;
};

const REPLACEMENTS: Record<string, Replacement> = {
  [tf.Add]: arithmetic(0, true),
  [tf.Sub]: arithmetic(1, false),
  [tf.Multiply]: arithmetic(2, true),
  [tf.BatchMatMul]: matMul,
  [tf.Relu]: relu,
};

/** Registers every stock CPU kernel under `backendName`, with the replacements in front. */
export function registerStockKernels(backendName: string): void {
  for (const stock of tf.getKernelsForBackend("cpu")) {
    // The registry matches names by prefix, so this list can hold other backends' kernels too.
    if (stock.backendName !== "cpu") continue;
    const replacement = REPLACEMENTS[stock.kernelName];
    const replaced: tf.KernelFunc = (args) => {
      const inputs = args.inputs as Inputs;
      const floats = Object.values(inputs).every((input) => input.dtype === "float32");
      return (
        (floats && replacement(args.backend as GraphsureBackend, inputs, args.attrs ?? {})) || stock.kernelFunc(args)
      );
    };
    tf.registerKernel({
      ...stock,
      backendName,
      kernelFunc: stock.kernelName in REPLACEMENTS ? replaced : stock.kernelFunc,
    });
  }
}
