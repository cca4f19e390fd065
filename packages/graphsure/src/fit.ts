// Wires the parts together: labels, features, a network, the trainer, any exits, and a conformal method.
import { type Plan, planMethod, scoreSettings } from "@graphsure/conformal";
import { checkOptions, type Graphs, joinLabels, meanOver, warnOnConsole } from "@graphsure/core";
import { isBuiltIn } from "@graphsure/gnn";
import { checkSetExit, NO_GUARANTEE, nest } from "./exits/nest.ts";
import { withNulls } from "./json.ts";
import { createModel, type Model } from "./model.ts";
import { knownEdgesOf, type ModelState } from "./model-state.ts";
import { infer, readingOf, sceneFor, withDepths } from "./network.ts";
import { FIT_RULES, type FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import { conformalise } from "./predictor/conformalise.ts";
import { type Prepared, prepare } from "./prepare.ts";
import { measure, type Report } from "./report.ts";
import { designFor, policyFor, trainOn } from "./train-network.ts";

/** With exits the plain method is the default, since a corrector would cost more time than they save. */
export function planFor({ items, target }: Prepared, options: FitOptions): Plan {
  const known = withDepths(items, options.exit ? new Int32Array(items.count) : undefined);
  const plan = planMethod(
    options,
    { items: known, task: target.task, target: target.name },
    options.exit ? "split" : "auto",
  );
  checkSetExit(options, plan);
  return plan;
}

export async function fitOn(platform: Platform, input: Graphs, options: FitOptions): Promise<Model> {
  checkOptions("fit", options, FIT_RULES);
  options.signal?.throwIfAborted();
  const { onWarning: warn = warnOnConsole, signal } = options;

  const prepared = prepare(input, options, warn);
  const { items, target, features, edgeFeatures, encoding, inputs } = prepared;
  const [{ level }, { task, classes, split, labels }] = [items, target];
  const plan = planFor(prepared, options);
  const design = await designFor(prepared, plan, { ...options, onWarning: warn });
  const { compute, architecture, settings } = design;
  const { backbone, readout, head } = architecture;

  const trained = await trainOn(prepared, design, options, platform.progressBar);
  const policy = await policyFor(prepared, design, trained.weights, signal);
  const scene = sceneFor(prepared, settings.seed);
  const exits = policy && (await nest(policy, plan, { inputs, scene, labels }, warn));
  const network = { compute, architecture, weights: (policy ?? trained).weights, exits };

  const inference = infer({ ...network, knownEdges: () => labels.train }, inputs, scene);
  const conformal = await conformalise({
    plan,
    reading: readingOf(prepared, scene, inference, { level, task, target: target.name, classes }),
    classes,
    labels,
    budget: trained.work,
    learntClasses: task === "classification" ? target.learntClasses : undefined,
    openCompute: async () => compute,
    signal,
    warn,
  }).finally(() => compute.trim(0));
  // On a public split, all but coverage and size are taken on its whole test part, as published figures are.
  const forPoints = split.isHalved ? joinLabels(conformal.calibrationLabels, labels.test) : labels.test;
  const meanDepth = (rows: Int32Array): number | undefined =>
    inference.depths && meanOver(rows.length, (at) => (inference.depths as Int32Array)[rows[at]]);
  const caveat = inference.answers && exits?.nesting.kind === "avcs" ? NO_GUARANTEE : split.caveat;

  const report: Report = {
    task,
    level,
    target: target.name,
    model: backbone.name,
    ...conformal.report,
    ...(policy && {
      exit: {
        name: policy.settings.name,
        depths: policy.exits.open.depths,
        validationDepth: meanDepth(labels.validation.rows),
      },
    }),
    backend: compute.backend,
    seed: settings.seed,
    split: split.description,
    ...(caveat && { caveat }),
    features: features.used,
    edgeFeatures: edgeFeatures.used,
    leftOut: [...features.leftOut, ...edgeFeatures.leftOut.map((one) => ({ ...one, level: "edge" as const }))],
    epochs: trained.epochs,
    bestEpoch: trained.bestEpoch,
    msPerEpoch: trained.msPerEpoch,
    test: measure(task, conformal.estimates, conformal.answers(), labels.test, forPoints, meanDepth(forPoints.rows)),
  };
  const { budget = Number.POSITIVE_INFINITY } = options;
  if ((report.exit?.validationDepth ?? 0) > budget)
    warn(
      `The exit policy cannot keep to a mean depth of ${budget}: its least is ${report.exit?.validationDepth?.toFixed(2)}. Raise budget (--budget).`,
    );
  const state: ModelState = {
    classes,
    encoding,
    backbone: { name: backbone.name, builtIn: isBuiltIn(backbone), options: backbone.options ?? {} },
    readout,
    knownEdges: readout.level === "edge" && readout.model ? withNulls(labels.train.values) : undefined,
    head: head.settings,
    exits: policy && exits && { ...policy.settings, score: scoreSettings(exits.job.score), nesting: exits.nesting },
    ...conformal.state,
    report,
    weights: network.weights,
  };
  return createModel(state, {
    network: { ...network, knownEdges: knownEdgesOf(state) },
    method: conformal.method,
    platform,
    warn,
  });
}
