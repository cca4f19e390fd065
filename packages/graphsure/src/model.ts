import { locator, type Method, sceneOf } from "@graphsure/conformal";
import {
  encodeInputs,
  type GraphInputs,
  type Graphs,
  givenLabels,
  type InputEncoding,
  type Items,
  inputWidths,
  itemsOf,
  type Outputs,
  rowFeatures,
  rowMarks,
  type Warn,
} from "@graphsure/core";
import { type Architecture, type Backbone, makeHead, runNetwork } from "@graphsure/gnn";
import type { Compute } from "@graphsure/kernels";
import { withoutNulls } from "./json.ts";
import type { ModelState } from "./model-state.ts";
import type { Platform } from "./platform.ts";
import { checkOutputs } from "./predictor/predictions.ts";
import { createPredictor, type Predictor } from "./predictor/predictor.ts";
import type { Reading, Subject } from "./predictor/state.ts";
import { rowIdentities } from "./prepare.ts";
import type { Report } from "./report.ts";
import { toModelFiles } from "./store/model-files.ts";

/** A trained and calibrated model. */
export interface Model extends Predictor<Graphs> {
  readonly report: Report;
  /** Writes model.json and weights.safetensors. A model that is already there is replaced whole or not at all. */
  save(folder: string): Promise<void>;
  /** Frees the working memory kept between predictions. The model holds no tensors, and stays usable. */
  dispose(): void;
}

export interface Runtime {
  readonly backbone: Backbone;
  readonly method: Method;
  readonly compute: Compute;
  readonly platform: Platform;
  readonly warn: Warn;
}

const BYTES_KEPT_BETWEEN_PREDICTIONS = 64 * 2 ** 20;

export function architectureOf({ readout, head, encoding }: ModelState, backbone: Backbone): Architecture {
  return { backbone, readout, head: makeHead(head), widths: inputWidths(encoding) };
}

/** A network's outputs, with what conformal methods may know of its inputs. */
export function readingOf(
  {
    items,
    inputs,
    encoding,
  }: { readonly items: Items; readonly inputs: GraphInputs; readonly encoding: InputEncoding },
  estimates: Outputs,
  subject: Subject,
  seed: number,
): Reading {
  checkOutputs(items, estimates);
  return {
    estimates,
    scene: sceneOf({
      items,
      seed,
      adjacency: () => inputs.adjacency,
      features: () => rowFeatures(items.level, inputs),
      identity: rowIdentities(items, inputs),
    }),
    fingerprint: items.level === "graph" ? "" : inputs.fingerprints[0],
    markOf: rowMarks(items, inputs, encoding),
    labels: () => givenLabels(items, subject),
  };
}

export function createModel(state: ModelState, { backbone, method, compute, platform, warn }: Runtime): Model {
  const architecture = architectureOf(state, backbone);
  const { classes, encoding, report } = state;
  const subject = { level: report.level, task: report.task, target: report.target, classes };

  function read(input: Graphs): Reading | undefined {
    const items = itemsOf(input, { level: subject.level });
    if (items.count === 0) return undefined;
    const inputs = encodeInputs(items, encoding, warn);
    const known = state.knownEdges && {
      rows: locator(items.count, rowIdentities(items, inputs))(state.graph.parts.train),
      values: withoutNulls(state.knownEdges),
    };
    const outputs = runNetwork(compute, architecture, state.weights, { ...inputs, known });
    compute.trim(BYTES_KEPT_BETWEEN_PREDICTIONS);
    return readingOf({ items, inputs, encoding }, outputs, subject, report.seed);
  }

  return {
    report: structuredClone(report),
    ...createPredictor<Graphs>({ subject, state, method, warn }, read),
    save: async (folder) => platform.writeModel(folder, await toModelFiles(state)),
    dispose: () => compute.trim(0),
  };
}
