import {
  checkOptions,
  encodeInputs,
  type Graphs,
  inputWidths,
  isGraphology,
  isMany,
  itemsOf,
  type Label,
  ofType,
  type Warn,
} from "@graphsure/core";
import { type Architecture, type Backbone, makeHead, runNetwork } from "@graphsure/gnn";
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
  /** A prediction for every node, edge or graph, by key, in order. A graph's key is its attribute `id`, or its position. */
  predict(graph: Graphs): Map<string, Prediction>;
  /** Writes the predictions to the attributes of the nodes, edges or graphs, and returns their names. */
  assign(graph: Graphs, options?: AssignOptions): string[];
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

const FIELDS = {
  classification: ["label", "set", "probabilities"],
  multilabel: ["set", "probabilities"],
  regression: ["value", "lower", "upper"],
} as const;

export function architectureOf({ readout, head, encoding }: ModelState, backbone: Backbone): Architecture {
  return { backbone, readout, head: makeHead(head), widths: inputWidths(encoding) };
}

export function createModel(state: ModelState, { backbone, compute, platform, warn }: Runtime): Model {
  const architecture = architectureOf(state, backbone);
  const { level, task } = state.report;

  function predict(input: Graphs): Map<string, Prediction> {
    const items = itemsOf(input, { level });
    if (items.count === 0) return new Map();
    const inputs = encodeInputs(items, state.encoding, warn);
    if (level !== "graph" && inputs.fingerprints[0] !== state.graph.fingerprint) {
      warn(
        "This graph's nodes, edges or features differ from those that the model was calibrated on, so the coverage guarantee does not carry over. To restore it, fit on this graph.",
      );
    }
    const outputs = runNetwork(compute, architecture, state.weights, inputs);
    compute.trim(BYTES_KEPT_BETWEEN_PREDICTIONS);
    checkOutputs(items, outputs);
    // The array form leaves out the keys that graphology made up for edges.
    const edgeKeys = level === "edge" && !isMany(input) && isGraphology(input) ? input.edges() : undefined;
    return toPredictions(state, edgeKeys ? { ...items, key: (edge) => edgeKeys[edge] } : items, inputs, outputs);
  }

  return {
    report: structuredClone(state.report),
    classes: [...state.classes],
    predict,
    assign(graph, options = {}) {
      checkOptions("assign", options, { prefix: ofType("string") });
      return assignPredictions(graph, level, [...predict(graph).values()], FIELDS[task], options);
    },
    save: async (folder) => platform.writeModel(folder, await toModelFiles(state)),
    dispose: () => compute.trim(0),
  };
}
