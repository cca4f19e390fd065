import { CsrBuilder, seededRandom, toCsr } from "@graphsure/core";
import { SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { graphOperators, makePass, WeightStore } from "../src/internal.ts";

export function operatorsOf(graph, direction = "both") {
  return graphOperators(toCsr(graph, { direction }), direction === "both");
}

export function sparseFrom(values, rows) {
  const columns = values.length / rows;
  const builder = new CsrBuilder(rows, columns, values.length);
  for (const [at, value] of values.entries()) {
    builder.add(at % columns, value);
    if ((at + 1) % columns === 0) builder.endRow();
  }
  return new SparseMatrix(builder.finish());
}

/** A training pass of a backbone on the active backend: its output, each weight's gradient, and the weights after it. */
export function runBackbone(backbone, graph, features, { weights = seededRandom(1), upstream } = {}) {
  const store = new WeightStore(weights);
  try {
    const network = backbone.build(store, features.shape[1]);
    const names = [...store.snapshot().keys()];
    let output = new Float32Array();
    const forward = () => {
      const result = network.forward(features, makePass(graph, seededRandom(2)));
      output = result.dataSync();
      return tf.sum(upstream ? tf.mul(result, tf.tensor(upstream, result.shape)) : tf.square(result));
    };
    const inputs = features instanceof SparseMatrix ? store.trainable : [...store.trainable, features];
    const gradients = tf
      .grads(forward)(inputs)
      .map((gradient) => gradient.dataSync());
    const trained = names.filter((name) => !/\.(mean|variance)$/.test(name));
    return {
      output,
      gradients: new Map([...trained, "features"].slice(0, gradients.length).map((name, at) => [name, gradients[at]])),
      after: store.snapshot(),
    };
  } finally {
    store.dispose();
  }
}

/** A head on its own, whose target has these classes' counts, or numbers in standard units. */
export function partsOf(head, { counts = [], ...rest } = {}) {
  const task = counts.length > 0 ? "classification" : "regression";
  return head.create({ task, level: "node", alpha: 0.1, counts, mean: 0, deviation: 1, span: 1, ...rest });
}

/** A function of a matrix of this width, and its gradient, on the active backend. */
export function differentiable(scalarOf, width) {
  const tensor = (values) => tf.tensor2d([...values], [values.length / width, width]);
  return {
    value: (values) => tf.tidy(() => scalarOf(tensor(values)).dataSync()[0]),
    gradient: (values) => tf.tidy(() => tf.grad(scalarOf)(tensor(values)).dataSync().slice()),
  };
}

export function finiteDifferences(value, point, step = 4e-3) {
  return Array.from(point, (x, at) => (value(point.with(at, x + step)) - value(point.with(at, x - step))) / (2 * step));
}
