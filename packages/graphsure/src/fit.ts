// Wires the parts together: labels, features, a network, the trainer and a conformal method.
import { planMethod } from "@graphsure/conformal";
import { checkOptions, type Graphs, joinLabels, warnOnConsole } from "@graphsure/core";
import { isBuiltIn } from "@graphsure/gnn";
import { withNulls } from "./json.ts";
import { createModel, type Model, readingOf } from "./model.ts";
import type { ModelState } from "./model-state.ts";
import { FIT_RULES, type FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import { conformalise } from "./predictor/conformalise.ts";
import { prepare } from "./prepare.ts";
import { measure, type Report } from "./report.ts";
import { trainOn } from "./train-network.ts";

export async function fitOn(platform: Platform, input: Graphs, options: FitOptions): Promise<Model> {
  checkOptions("fit", options, FIT_RULES);
  options.signal?.throwIfAborted();
  const { onWarning: warn = warnOnConsole } = options;

  const prepared = prepare(input, options, warn);
  const { items, target, features, edgeFeatures, encoding } = prepared;
  const [{ level }, { task, classes, split, labels }] = [items, target];
  const plan = planMethod(options, { items, task, target: target.name }, "auto");
  const trained = await trainOn(prepared, plan, { ...options, onWarning: warn }, platform.progressBar);
  const { backbone, readout, head, settings, compute, outputs } = trained;
  const conformal = await conformalise({
    plan,
    reading: readingOf(prepared, outputs, { level, task, target: target.name, classes }, settings.seed),
    classes,
    labels,
    budget: trained.work,
    learntClasses: task === "classification" ? target.learntClasses : undefined,
    openCompute: async () => compute,
    signal: options.signal,
    warn,
  }).finally(() => compute.trim(0));
  // On a public split, all but coverage and size are taken on its whole test part, as published figures are.
  const forPoints = split.isHalved ? joinLabels(conformal.calibrationLabels, labels.test) : labels.test;

  const report: Report = {
    task,
    level,
    target: target.name,
    model: backbone.name,
    ...conformal.report,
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
    test: measure(task, conformal.estimates, conformal.answers(), labels.test, forPoints),
  };
  const state: ModelState = {
    classes,
    encoding,
    backbone: { name: backbone.name, builtIn: isBuiltIn(backbone), options: backbone.options ?? {} },
    readout,
    knownEdges: readout.level === "edge" && readout.model ? withNulls(labels.train.values) : undefined,
    head,
    ...conformal.state,
    report,
    weights: trained.weights,
  };
  return createModel(state, { backbone, method: conformal.method, compute, platform, warn });
}
