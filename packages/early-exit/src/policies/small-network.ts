// A few dense layers held as plain arrays: running them on the kernels, and training them.
import type { DenseMatrix } from "@graphsure/core";
import { type Step, type StoredTensor, type TrainerSettings, train, WeightStore } from "@graphsure/gnn";
import { type Compute, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { DenseLayer } from "../descent-types.ts";
import type { PolicyJob } from "./kind.ts";

interface LiveLayer {
  readonly weights: tf.Tensor2D;
  readonly bias: tf.Tensor1D;
  readonly relu: boolean;
}

export interface Examples {
  readonly inputs: DenseMatrix;
  loss(outputs: tf.Tensor2D): tf.Scalar;
}

function shapeOf({ weights, bias }: DenseLayer): [number, number] {
  return [weights.length / bias.length, bias.length];
}

function forward({ rows, columns, values }: DenseMatrix, layers: readonly LiveLayer[]): tf.Tensor2D {
  return layers.reduce(
    (x, { weights, bias, relu }) => product(x, weights, { bias, relu }),
    tf.tensor2d(values, [rows, columns]),
  );
}

export function denseRows({ columns, values }: DenseMatrix, rows: Int32Array): DenseMatrix {
  const chosen = new Float32Array(rows.length * columns);
  for (const [at, row] of rows.entries()) chosen.set(values.subarray(row * columns, (row + 1) * columns), at * columns);
  return { rows: rows.length, columns, values: chosen };
}

/** `read` must keep no hold on the outputs, whose memory is used again. */
export function runLayers<T>(
  compute: Compute,
  layers: readonly DenseLayer[],
  inputs: DenseMatrix,
  read: (outputs: Float32Array) => T,
): T {
  let result: T | undefined;
  compute.run(() =>
    tf.tidy(() => {
      const live = layers.map((layer) => ({
        weights: tf.tensor2d(layer.weights, shapeOf(layer)),
        bias: tf.tensor1d(layer.bias),
        relu: layer.relu,
      }));
      result = read(forward(inputs, live).dataSync<"float32">());
    }),
  );
  return result as T;
}

/** Trains copies of the layers. With validation examples, they come back unchanged unless they got better. */
export async function trainLayers(
  { compute, signal }: PolicyJob,
  layers: readonly DenseLayer[],
  examples: { readonly training: readonly Examples[]; readonly validation: readonly Examples[] },
  settings: TrainerSettings,
): Promise<DenseLayer[]> {
  const start = new Map<string, StoredTensor>();
  for (const [at, layer] of layers.entries()) {
    start.set(`weights${at}`, { shape: shapeOf(layer), values: layer.weights });
    start.set(`bias${at}`, { shape: [layer.bias.length], values: layer.bias });
  }
  const store = new WeightStore(start);
  try {
    const live = compute.run(() =>
      layers.map((layer, at) => ({
        weights: store.matrix(`weights${at}`, ...shapeOf(layer)),
        bias: store.vector(`bias${at}`, layer.bias.length, 0),
        relu: layer.relu,
      })),
    );
    const stepOf = ({ inputs, loss }: Examples): Step => ({
      loss: () => loss(forward(inputs, live)),
      weight: inputs.rows,
    });
    const objective = {
      training: () => examples.training.map(stepOf),
      validation: examples.validation.map(stepOf),
      countsStart: true,
    };
    const { weights } = await train(compute, store, objective, settings, { signal });
    const valuesOf = (name: string): Float32Array => (weights.get(name) as StoredTensor).values;
    return layers.map(({ relu }, at) => ({ weights: valuesOf(`weights${at}`), bias: valuesOf(`bias${at}`), relu }));
  } finally {
    compute.run(() => store.dispose());
  }
}
