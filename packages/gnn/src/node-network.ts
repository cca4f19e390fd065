// A backbone and a head on one graph, with one output row for each node: training it, and running it.
import { type GraphInputs, isCsr, type Labels, type Outputs, type Random, seededRandom } from "@graphsure/core";
import { type Compute, type Matrix, SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Backbone, Pass, Weights } from "./backbone.ts";
import type { Head } from "./heads.ts";
import { linearLayer } from "./layers/layer.ts";
import { type GraphOperators, graphOperators } from "./operators.ts";
import { type Trained, type TrainerHooks, type TrainerSettings, train } from "./trainer.ts";
import { type Snapshot, WeightStore } from "./weights.ts";

export interface Architecture {
  readonly backbone: Backbone;
  readonly head: Head;
}

/** A training pass if there is a source of chance for dropout. */
export function makePass(graph: GraphOperators, random?: Random): Pass {
  return {
    graph,
    training: random !== undefined,
    dropout: (rate) => (random && rate > 0 ? { rate, seed: Math.floor(random() * 2 ** 32) } : undefined),
  };
}

function build(
  { backbone, head }: Architecture,
  weights: Weights,
  inputWidth: number,
): (features: Matrix, pass: Pass) => tf.Tensor2D {
  const network = backbone.build(weights, inputWidth);
  const top = linearLayer(weights, "head", network.width, head.width);
  return (features, pass) => top(network.forward(features, pass), pass);
}

/** From a source of chance (in training) or none, to the raw outputs [nodes, head width]. */
function onGraph(architecture: Architecture, weights: Weights, inputs: GraphInputs): (random?: Random) => tf.Tensor2D {
  const { features } = inputs;
  const forward = build(architecture, weights, features.columns);
  const graph = graphOperators(inputs.adjacency, inputs.symmetric);
  const sparse = isCsr(features) ? new SparseMatrix(features) : undefined;
  // The tensor is a view of the features, not a copy.
  return (random) =>
    forward(sparse ?? tf.tensor2d(features.values, [features.rows, features.columns]), makePass(graph, random));
}

/** Calibration and test labels cannot be passed in. */
export async function trainNodeNetwork(
  compute: Compute,
  architecture: Architecture,
  inputs: GraphInputs,
  labels: { readonly train: Labels<"train">; readonly validation: Labels<"validation"> },
  settings: TrainerSettings & { readonly seed: number },
  hooks?: TrainerHooks,
): Promise<Trained> {
  const store = new WeightStore(seededRandom(settings.seed, "weights"));
  const random = seededRandom(settings.seed, "dropout");
  const [onTrain, onValidation] = [labels.train, labels.validation].map((part) =>
    architecture.head.loss(part, inputs.features.rows),
  );
  try {
    const outputs = compute.run(() => onGraph(architecture, store, inputs));
    const validationLoss = labels.validation.nodes.length > 0 ? () => onValidation(outputs()) : undefined;
    return await train(compute, store, { trainLoss: () => onTrain(outputs(random)), validationLoss }, settings, hooks);
  } finally {
    store.dispose();
  }
}

function withStored<T>(compute: Compute, weights: Snapshot, use: (store: WeightStore) => T): T {
  const store = new WeightStore(weights);
  try {
    return compute.run(() => tf.tidy(() => use(store) as tf.TensorContainer) as T);
  } finally {
    store.dispose();
  }
}

export function runNodeNetwork(
  compute: Compute,
  architecture: Architecture,
  weights: Snapshot,
  inputs: GraphInputs,
): Outputs {
  // Held outside the tidy, which would search every entry of a result for tensors.
  let raw: Float32Array = new Float32Array();
  withStored(compute, weights, (store) => {
    raw = onGraph(architecture, store, inputs)().dataSync<"float32">();
  });
  return architecture.head.read(raw);
}

/** Throws if a weight that the network needs is missing or misshapen, and returns the names of those it does not use. */
export function unusedWeights(
  compute: Compute,
  architecture: Architecture,
  weights: Snapshot,
  inputWidth: number,
): string[] {
  return withStored(compute, weights, (store) => {
    build(architecture, store, inputWidth);
    const used = new Set(store.names);
    return [...weights.keys()].filter((name) => !used.has(name));
  });
}
