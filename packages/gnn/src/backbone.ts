import type { Random } from "@graphsure/core";
import type { Dropout, Matrix } from "@graphsure/kernels";
import type { Tensor1D, Tensor2D, Variable } from "@tensorflow/tfjs-core";
import type { GraphOperators } from "./operators.ts";

/** Makes a network's weights: new ones in `fit`, the saved ones afterwards. Each has a name of its own. */
export interface Weights {
  /** A trained matrix that starts uniform within ±limit; by default Glorot's sqrt(6 / (rows + columns)). */
  matrix(name: string, rows: number, columns: number, limit?: number): Variable & Tensor2D;
  /** A trained vector whose entries start at `value`. */
  vector(name: string, length: number, value: number): Variable & Tensor1D;
  /** A vector that is saved but not trained, such as a running mean. */
  state(name: string, length: number, value: number): Variable & Tensor1D;
}

/** One run through a network. */
export interface Pass {
  readonly graph: GraphOperators;
  readonly training: boolean;
  /** In training, a seeded source of chance. */
  readonly random?: Random;
  /** A fresh seeded dropout in training and for MC dropout, and undefined otherwise. */
  dropout(rate: number): Dropout | undefined;
}

export interface Network {
  /** The width of the embeddings. */
  readonly width: number;
  /** From features [nodes, input width] to embeddings [nodes, width]. It runs inside a tf.tidy. */
  forward(features: Matrix, pass: Pass): Tensor2D;
  /** For hidden anchors: the state [nodes, width] after so many layers, and the rest of the network. */
  halve?(features: Matrix, pass: Pass, layers: number): { state: Tensor2D; finish(state: Tensor2D): Tensor2D };
}

/** The part of a model that turns features into embeddings. `fit` puts a readout and a linear head on top. */
export interface Backbone {
  readonly name: string;
  /** Saved with the model. */
  readonly options?: Readonly<Record<string, number | string | boolean>>;
  /** The last `edgeWidth` of the features are sums of the features of each node's edges. */
  build(weights: Weights, inputWidth: number, edgeWidth?: number): Network;
}
