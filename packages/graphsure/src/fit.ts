// Wires the parts together: labels, features, a network, the trainer and a calibrator.
import { absoluteResidual, calibrateIntervals, calibrateSets, controlMissedShare, lac } from "@graphsure/conformal";
import {
  byPart,
  checkOptions,
  type Graphs,
  inputWidths,
  type Outputs,
  type Target,
  type Warn,
  warnOnConsole,
} from "@graphsure/core";
import { type Epoch, headFor, isBuiltIn, makeHead, runNetwork, trainNetwork } from "@graphsure/gnn";
import { openCompute } from "@graphsure/kernels";
import { chooseModel } from "./choose-model.ts";
import { createModel, type Model } from "./model.ts";
import type { ModelState } from "./model-state.ts";
import { FIT_DEFAULTS, FIT_RULES, type FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import { checkOutputs } from "./predictions.ts";
import { prepare, rowIdentities } from "./prepare.ts";
import { measure, type Report } from "./report.ts";

function calibrate({ task, labels }: Target, outputs: Outputs, alpha: number, warn: Warn): ModelState["calibration"] {
  if (task === "regression")
    return {
      score: absoluteResidual.name,
      ...calibrateIntervals(absoluteResidual, outputs, labels.calibration, alpha, warn),
    };
  if (task === "multilabel")
    return { score: lac.name, ...controlMissedShare(lac.scores(outputs), labels.calibration, alpha, warn) };
  return { score: lac.name, ...calibrateSets(lac, outputs, labels.calibration, alpha, warn) };
}

export async function fitOn(platform: Platform, input: Graphs, options: FitOptions): Promise<Model> {
  checkOptions("fit", options, FIT_RULES);
  options.signal?.throwIfAborted();
  const { alpha = FIT_DEFAULTS.alpha, onWarning: warn = warnOnConsole } = options;

  const { items, target, features, edgeFeatures, encoding, inputs } = prepare(input, options, warn);
  const [{ level }, { task, classes, split }] = [items, target];
  const visible = { train: target.labels.train, validation: target.labels.validation };
  const { backbone, readout, settings } = chooseModel(options, { level, task }, inputs, visible);
  const head = headFor(target, visible.train);
  const architecture = { backbone, readout, head: makeHead(head), widths: inputWidths(encoding) };

  const compute = await openCompute({ backend: options.backend, threads: options.threads, onWarning: warn });
  const bar = options.progress === false ? undefined : await platform.progressBar(settings.epochs);
  const onEpoch = (epoch: Epoch): unknown => {
    bar?.update(epoch);
    return options.onEpoch?.(epoch);
  };
  const hooks = { onEpoch, signal: options.signal };
  const trained = await trainNetwork(compute, architecture, inputs, visible, settings, hooks).finally(() => {
    bar?.stop();
    compute.trim(0);
  });

  const outputs = runNetwork(compute, architecture, trained.weights, inputs);
  compute.trim(0);
  checkOutputs(items, outputs);
  const calibration = calibrate(target, outputs, alpha, warn);

  const report: Report = {
    task,
    level,
    target: target.name,
    model: backbone.name,
    method: "split",
    alpha,
    backend: compute.backend,
    seed: settings.seed,
    split: split.description,
    ...(split.caveat && { caveat: split.caveat }),
    features: features.used,
    edgeFeatures: edgeFeatures.used,
    leftOut: [...features.leftOut, ...edgeFeatures.leftOut.map((one) => ({ ...one, level: "edge" as const }))],
    epochs: trained.epochs,
    bestEpoch: trained.bestEpoch,
    msPerEpoch: trained.msPerEpoch,
    counts: byPart((part) => split.rows[part].length),
    test: measure(target, outputs, calibration.threshold),
  };
  const identityOf = rowIdentities(items, inputs);
  const state: ModelState = {
    classes,
    encoding,
    backbone: { name: backbone.name, builtIn: isBuiltIn(backbone), options: backbone.options ?? {} },
    readout,
    head,
    calibration,
    graph: {
      fingerprint: level === "graph" ? "" : inputs.fingerprints[0],
      parts: byPart((part) => Array.from(split.rows[part], identityOf)),
    },
    report,
    weights: trained.weights,
  };
  return createModel(state, { backbone, compute, platform, warn });
}
