// Wires the parts together: labels, features, a network, the trainer and a calibrator.
import { absoluteResidual, calibrateIntervals, calibrateSets, lac } from "@graphsure/conformal";
import {
  type AnyGraph,
  byPart,
  checkOptions,
  chooseFeatures,
  keyOf,
  learnInputs,
  readTarget,
  toArrayGraph,
  warnOfGiveaways,
  warnOnConsole,
  withDefaults,
} from "@graphsure/core";
import {
  type Epoch,
  type HeadSettings,
  isBuiltIn,
  makeHead,
  runNodeNetwork,
  trainNodeNetwork,
  valueHeadFor,
} from "@graphsure/gnn";
import { openCompute } from "@graphsure/kernels";
import { chooseModel } from "./choose-model.ts";
import { createModel, type Model } from "./model.ts";
import type { ModelState } from "./model-state.ts";
import { FIT_DEFAULTS, FIT_RULES, type FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import { checkOutputs } from "./predictions.ts";
import { measure, type Report } from "./report.ts";

export async function fitOn(platform: Platform, input: AnyGraph, options: FitOptions): Promise<Model> {
  checkOptions("fit", options, FIT_RULES);
  options.signal?.throwIfAborted();
  const { alpha, seed, epochs, patience, lr } = withDefaults<Record<keyof typeof FIT_DEFAULTS, number>>(
    FIT_DEFAULTS,
    options,
  );
  const warn = options.onWarning ?? warnOnConsole;

  const graph = toArrayGraph(input);
  const target = readTarget(graph, { ...options, seed }, warn);
  const features = chooseFeatures(graph, target.name, options.features, warn);
  warnOfGiveaways(graph, features.used, target, warn);
  const { encoding, inputs } = learnInputs(graph, features.used, options, warn);

  const { task, classes } = target;
  const visible = { train: target.labels.train, validation: target.labels.validation };
  const { backbone, weightDecay } = chooseModel(options, task, inputs.adjacency, visible);
  const head: HeadSettings =
    task === "regression"
      ? valueHeadFor(visible.train)
      : { kind: "softmax", learnt: target.learntClasses, classes: classes.length };
  const architecture = { backbone, head: makeHead(head) };

  const compute = await openCompute({ backend: options.backend, threads: options.threads, onWarning: warn });
  const bar = options.progress === false ? undefined : await platform.progressBar(epochs);
  const onEpoch = (epoch: Epoch): unknown => {
    bar?.update(epoch);
    return options.onEpoch?.(epoch);
  };
  const settings = { epochs, patience, lr, weightDecay, seed };
  const trained = await trainNodeNetwork(compute, architecture, inputs, visible, settings, {
    onEpoch,
    signal: options.signal,
  }).finally(() => {
    bar?.stop();
    compute.trim(0);
  });

  const outputs = runNodeNetwork(compute, architecture, trained.weights, inputs);
  compute.trim(0);
  checkOutputs(graph, outputs);
  const calibration =
    task === "regression"
      ? {
          score: absoluteResidual.name,
          ...calibrateIntervals(absoluteResidual, outputs, target.labels.calibration, alpha, warn),
        }
      : { score: lac.name, ...calibrateSets(lac, outputs, target.labels.calibration, alpha, warn) };

  const report: Report = {
    task,
    target: target.name,
    model: backbone.name,
    method: "split",
    alpha,
    backend: compute.backend,
    seed,
    split: target.split.description,
    features: features.used,
    leftOut: features.leftOut,
    epochs: trained.epochs,
    bestEpoch: trained.bestEpoch,
    msPerEpoch: trained.msPerEpoch,
    counts: byPart((part) => target.split.nodes[part].length),
    test: measure(target, outputs, calibration.threshold),
  };
  const state: ModelState = {
    classes,
    encoding,
    backbone: { name: backbone.name, builtIn: isBuiltIn(backbone), options: backbone.options ?? {} },
    head,
    calibration,
    graph: {
      fingerprint: inputs.fingerprint,
      parts: byPart((part) => Array.from(target.split.nodes[part], (node) => keyOf(graph, node))),
    },
    report,
    weights: trained.weights,
  };
  return createModel(state, { backbone, compute, platform, warn });
}
