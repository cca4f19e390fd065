import {
  type AnyGraph,
  checkOptions,
  encodeInputs,
  type Label,
  ofType,
  toArrayGraph,
  type Warn,
} from "@graphsure/core";
import { type Backbone, makeHead, runNodeNetwork } from "@graphsure/gnn";
import type { Compute } from "@graphsure/kernels";
import { type AssignOptions, assignPredictions } from "./assign.ts";
import type { ModelState } from "./model-state.ts";
import type { Platform } from "./platform.ts";
import { checkOutputs, type Prediction, toPredictions } from "./predictions.ts";
import type { Report } from "./report.ts";
import { toModelFiles } from "./store/model-files.ts";

/** A trained and calibrated model. */
export interface Model {
  readonly report: Report;
  /** The classes, as the target gave them. Empty for regression. */
  readonly classes: readonly Label[];
  /** A prediction for every node, by key, in the graph's order. */
  predict(graph: AnyGraph): Map<string, Prediction>;
  /** Writes the predictions to the nodes' attributes, and returns those attributes' names. */
  assign(graph: AnyGraph, options?: AssignOptions): string[];
  /** Writes model.json and weights.safetensors. A model that is already there is replaced whole or not at all. */
  save(folder: string): Promise<void>;
  /** Frees the working memory kept between predictions. The model holds no tensors, and stays usable. */
  dispose(): void;
}

export interface Runtime {
  readonly backbone: Backbone;
  readonly compute: Compute;
  readonly platform: Platform;
  readonly warn: Warn;
}

const BYTES_KEPT_BETWEEN_PREDICTIONS = 64 * 2 ** 20;

export function createModel(state: ModelState, { backbone, compute, platform, warn }: Runtime): Model {
  const architecture = { backbone, head: makeHead(state.head) };

  function predict(input: AnyGraph): Map<string, Prediction> {
    const graph = toArrayGraph(input);
    if (graph.nodeCount === 0) return new Map();
    const inputs = encodeInputs(graph, state.encoding, warn);
    if (inputs.fingerprint !== state.graph.fingerprint) {
      warn(
        "This graph's nodes, edges or features differ from those that the model was calibrated on, so the coverage guarantee does not carry over. To restore it, fit on this graph.",
      );
    }
    const outputs = runNodeNetwork(compute, architecture, state.weights, inputs);
    compute.trim(BYTES_KEPT_BETWEEN_PREDICTIONS);
    checkOutputs(graph, outputs);
    return toPredictions(state, graph, outputs);
  }

  return {
    report: structuredClone(state.report),
    classes: [...state.classes],
    predict,
    assign(graph, options = {}) {
      checkOptions("assign", options, { prefix: ofType("string") });
      const fields =
        state.head.kind === "softmax"
          ? (["label", "set", "probabilities"] as const)
          : (["value", "lower", "upper"] as const);
      return assignPredictions(graph, predict(graph), fields, options);
    },
    save: async (folder) => platform.writeModel(folder, await toModelFiles(state)),
    dispose: () => compute.trim(0),
  };
}
