import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend, type GraphsureBackend, type Operand } from "../backend/backend.ts";
import { fused, type Gradients, type Tensors } from "../backend/fused.ts";
import { type Dropout, dropoutOperands, stockDropout } from "./dropout.ts";

/** What an operation does to its result z in the same pass: dropout(relu(z + bias + addend)), each part optional. */
export interface Finish {
  /** [width] */
  readonly bias?: tf.Tensor1D;
  /** [rows, width] */
  readonly addend?: tf.Tensor2D;
  readonly relu?: boolean;
  readonly dropout?: Dropout;
}

export function stockFinish(z: tf.Tensor2D, { bias, addend, relu, dropout }: Finish): tf.Tensor2D {
  const biased: tf.Tensor2D = bias ? tf.add(z, bias) : z;
  const sum: tf.Tensor2D = addend ? tf.add(biased, addend) : biased;
  return stockDropout(relu ? tf.relu(sum) : sum, dropout);
}

export interface FinishedOperation<Inputs> {
  readonly inputs: Inputs;
  readonly shape: [rows: number, width: number];
  /** Calls a kernel, passing it the finish's operands and the output. */
  forward(finish: Operand[], output: tf.Tensor2D): void;
  /** The inputs' gradients, given that of the result before its finish. */
  backward(dz: tf.Tensor2D, saved: Inputs): Gradients<Inputs>;
}

/** A fused operation that ends in a finish, whose part of the gradient is taken care of here. */
export function fusedWithFinish<Inputs extends Tensors>(
  backend: GraphsureBackend,
  { bias, addend, relu = false, dropout }: Finish,
  { inputs, shape, forward, backward }: FinishedOperation<Inputs>,
): tf.Tensor2D {
  if (dropout?.shared) {
    const operation = { inputs, shape, forward, backward };
    return tf.tidy(() => stockDropout(fusedWithFinish(backend, { bias, addend, relu }, operation), dropout));
  }
  const mask = dropoutOperands(dropout);
  return fused(
    { ...inputs, bias, addend },
    () => {
      const output = backend.empty<tf.Tensor2D>(shape);
      forward([bias, addend, relu, ...mask], output);
      return output;
    },
    (upstream, saved, output) => {
      const masked = relu || dropout?.rate ? backend.empty<tf.Tensor2D>(shape) : undefined;
      const dBias = backend.empty([shape[1]]);
      if (masked || bias)
        backend.call("finishGradient", ...shape, upstream, relu ? output : null, ...mask, masked, dBias);
      const dz = masked ?? upstream;
      return { ...backward(dz, saved), bias: () => dBias, addend: () => tf.clone(dz) };
    },
  );
}

/** A finish on its own, for a matrix that no fused operation made. */
export function applyFinish(x: tf.Tensor2D, finish: Finish): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return stockFinish(x, finish);
  if (!finish.bias && !finish.addend && !finish.relu && !finish.dropout?.rate) return x;
  return fusedWithFinish(backend, finish, {
    inputs: { x },
    shape: x.shape,
    forward: (operands, output) => backend.call("finish", ...x.shape, x, ...operands, output),
    backward: (dz) => ({ x: () => tf.clone(dz) }),
  });
}
