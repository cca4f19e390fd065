import type { Method } from "@graphsure/conformal";
import { checkOptions, encodeInputs, type Graphs, InputError, itemsOf, optionName, type Warn } from "@graphsure/core";
import type { Architecture } from "@graphsure/gnn";
import { ANYTIME_RULES, type AnytimeOptions, type AnytimeStep, anytimeSteps } from "./exits/anytime.ts";
import { AVCS_CAVEAT } from "./exits/caveat.ts";
import type { ModelState } from "./model-state.ts";
import { type Encoded, fingerprintOf, type Inference, infer, type Network, readingOf, sceneFor } from "./network.ts";
import type { Platform } from "./platform.ts";
import type { AssignOptions } from "./predictor/assign.ts";
import type { ModelPrediction } from "./predictor/predictions.ts";
import { createPredictor, type Predictor } from "./predictor/predictor.ts";
import { type Conformal, type Solution, solve } from "./predictor/solve.ts";
import type { Reading } from "./predictor/state.ts";
import type { Report } from "./report.ts";
import { certifiedModel, noisyReader } from "./robust/rcp1.ts";
import { toModelFiles } from "./store/model-files.ts";
import type { RiskCoverage } from "./uncertainty/abstain.ts";
import { RAW_CAVEAT } from "./uncertainty/choose-head.ts";
import { doubtsOf } from "./uncertainty/doubts.ts";
import type { PredictOptions } from "./uncertainty/predict-options.ts";

/** A trained and calibrated model. */
export interface Model extends Predictor<Graphs> {
  readonly report: Report;
  /** A prediction for every node, edge or graph, by key, in order. A graph's key is its attribute `id`, or its position. */
  predict(graph: Graphs, options?: PredictOptions): Map<string, ModelPrediction>;
  /** Writes the predictions to the attributes of the nodes, edges or graphs, and returns their names. */
  assign(graph: Graphs, options?: AssignOptions & PredictOptions): string[];
  /** How the error falls as the most doubtful rows are left out, on the labels that neither shaped nor calibrated the model. */
  riskCoverage(graph: Graphs): RiskCoverage;
  /** For classes: the accuracy on the rows that neither shaped nor calibrated the model, without labels and with no guarantee. */
  estimateAccuracy(graph: Graphs): number;
  /** For a model with exits: predictions after each exit. The sets only shrink, and are valid wherever you stop. */
  anytime(graph: Graphs, options?: AnytimeOptions): AsyncIterableIterator<AnytimeStep>;
  /** Writes model.json and weights.safetensors. A model that is already there is replaced whole or not at all. */
  save(folder: string): Promise<void>;
  /** Frees the working memory kept between predictions. The model holds no tensors, and stays usable. */
  dispose(): void;
}

export interface Runtime {
  readonly network: Network;
  readonly method: Method;
  readonly platform: Platform;
  readonly warn: Warn;
  /** The network's outputs, where they were worked out elsewhere for the one input that the model will be given. */
  readonly inference?: Inference;
  readonly history?: Conformal["history"];
  readonly noiseSeed?: number;
}

/** What `fit` takes from a model whose backbone it is to keep, and a job from one that it predicts with. */
export interface Inside {
  readonly state: ModelState;
  readonly architecture: Architecture;
  readonly runtime: Runtime;
}

const insides = new WeakMap<Model, Inside>();

export function insideOf(model: Model): Inside | undefined {
  return insides.get(model);
}

export const BYTES_KEPT_BETWEEN_PREDICTIONS: number = 64 * 2 ** 20;

export function createModel(state: ModelState, runtime: Runtime): Model {
  const { network, method, platform, warn, history } = runtime;
  const [{ classes, encoding, report }, { compute, exits }] = [state, network];
  const subject = { level: report.level, task: report.task, target: report.target, classes };

  const conformal = { subject, state, method, warn, history, isRaw: state.isRaw, isNoisy: report.robust !== undefined };
  const doubts = doubtsOf(state, warn);

  const readNoisy = noisyReader(state, network, runtime.noiseSeed, warn);

  function encode(input: Graphs): Encoded | undefined {
    const items = itemsOf(input, { level: subject.level });
    return items.count > 0 ? { items, inputs: encodeInputs(items, encoding, warn), encoding } : undefined;
  }

  function read(input: Graphs): Reading | undefined {
    const encoded = encode(input);
    if (!encoded) return undefined;
    const scene = sceneFor(encoded, report.seed);
    if (readNoisy) {
      const reading = readNoisy(encoded, scene, subject);
      compute.trim(BYTES_KEPT_BETWEEN_PREDICTIONS);
      return reading;
    }
    const inference = runtime.inference ?? infer(network, encoded.inputs, scene);
    if (inference.answers && exits?.nesting.kind === "avcs") warn(AVCS_CAVEAT);
    if (state.isRaw) warn(RAW_CAVEAT);
    compute.trim(BYTES_KEPT_BETWEEN_PREDICTIONS);
    return readingOf(encoded, scene, inference, subject);
  }

  function solutionFor(input: Graphs): Solution | undefined {
    const reading = read(input);
    return reading && solve(conformal, reading);
  }

  async function* anytime(input: Graphs, options: AnytimeOptions = {}): AsyncGenerator<AnytimeStep> {
    const start = performance.now();
    checkOptions("anytime", options, ANYTIME_RULES);
    if (!exits)
      throw new InputError(
        `Anytime prediction needs a model with exits. Train it with ${optionName("exit")} set, as to anytime.`,
      );
    const encoded = options.signal?.aborted ? undefined : encode(input);
    if (!encoded) return;
    if (exits.nesting.kind === "avcs") warn(AVCS_CAVEAT);
    else if (fingerprintOf(encoded) !== state.graph.fingerprint)
      warn(
        "This graph differs from the one that was calibrated on, so the guarantee of nested sets does not carry over. To restore it, fit on this graph.",
      );
    const job = {
      exits,
      inputs: encoded.inputs,
      scene: sceneFor(encoded, report.seed),
      classes,
      parts: state.graph.parts,
      residual: state.baseline.residual,
      start,
    };
    try {
      yield* anytimeSteps(job, options);
    } finally {
      compute.trim(BYTES_KEPT_BETWEEN_PREDICTIONS);
    }
  }

  const model = certifiedModel({
    report: structuredClone(report),
    ...(createPredictor<Graphs>(conformal, read, doubts) as Pick<Model, keyof Predictor<Graphs>>),
    riskCoverage: (input) => doubts.riskCoverage(solutionFor(input)),
    estimateAccuracy: (input) => doubts.estimateAccuracy(solutionFor(input)),
    anytime,
    save: async (folder) => platform.writeModel(folder, await toModelFiles(state)),
    dispose: () => compute.trim(0),
  });
  insides.set(model, { state, architecture: network.architecture, runtime });
  return model;
}
