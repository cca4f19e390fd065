// Wires the parts together: labels, features, a network, the trainer, any exits, and a conformal method.
import { checkPlanLabels, DEFAULT_ALPHA, type Plan, planMethod, scoreSettings } from "@graphsure/conformal";
import { checkOptions, type Graphs, warnOnConsole } from "@graphsure/core";
import { isBuiltIn } from "@graphsure/gnn";
import { type Design, designFor } from "./design.ts";
import { checkSetExit, nest } from "./exits/nest.ts";
import { reportOn, warnOfBudget } from "./fit-report.ts";
import { withNulls } from "./json.ts";
import { createModel, type Model } from "./model.ts";
import { knownEdgesOf, type ModelState } from "./model-state.ts";
import { infer, readingOf, sceneFor, withDepths } from "./network.ts";
import { FIT_RULES, type FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import { conformalise } from "./predictor/conformalise.ts";
import { type Prepared, prepare } from "./prepare.ts";
import { withCertificate } from "./robust/certificate.ts";
import { robustPlan } from "./robust/plan.ts";
import { type CalibrationInference, inferForCalibration } from "./robust/rcp1.ts";
import { policyFor, type QueuePlatform, trainerFor } from "./train-network.ts";
import { baselineFor } from "./uncertainty/baseline.ts";
import { checkRaw } from "./uncertainty/choose-head.ts";
import { frozenBase, prepareFrozen } from "./uncertainty/frozen.ts";

/** The plain method is the default with exits, as a corrector would cost more time than they save, and with a radius. */
export function planFor(prepared: Prepared, options: FitOptions): Plan {
  const { items, target } = prepared;
  checkRaw(options);
  const known = withDepths(items, options.exit ? new Int32Array(items.count) : undefined);
  const plan = planMethod(
    options,
    { items: known, task: target.task, target: target.name },
    options.exit || options.raw || options.radius ? "split" : "auto",
  );
  checkSetExit(options, plan);
  checkPlanLabels(plan, target.labels);
  return robustPlan(plan, prepared, options);
}

/** All that comes before training. A worker settles the same from the same graph and options. */
export async function settle(
  platform: Platform,
  input: Graphs,
  options: FitOptions,
): Promise<{ readonly prepared: Prepared; readonly plan: Plan; readonly design: Design }> {
  const [{ onWarning: warn = warnOnConsole }, base] = [options, frozenBase(options)];
  const prepared = base ? prepareFrozen(input, options, base, warn) : prepare(input, options, warn);
  const plan = planFor(prepared, options);
  return { prepared, plan, design: await designFor(prepared, plan, { ...options, onWarning: warn }, base, platform) };
}

export async function fitOn(platform: QueuePlatform, input: Graphs, options: FitOptions): Promise<Model> {
  checkOptions("fit", options, FIT_RULES);
  options.signal?.throwIfAborted();
  const [{ onWarning: warn = warnOnConsole, signal }, isRaw] = [options, options.raw || undefined];
  const train = trainerFor(platform, options);

  const { prepared, plan, design } = await settle(platform, input, options);
  const { items, target, encoding, inputs } = prepared;
  const [{ level }, { task, classes, labels }] = [items, target];
  const { compute, architecture, settings } = design;
  const { backbone, readout, head, sampling } = architecture;

  const trained = await train({ input, options, prepared, design });
  const policy = await policyFor(prepared, design, trained.weights, signal);
  signal?.throwIfAborted();
  const scene = sceneFor(prepared, settings.seed);
  const exits = policy && (await nest(policy, plan, { inputs, scene, labels }, warn));
  const network = { compute, architecture, weights: (policy ?? trained).weights, exits, isRaw };

  const { noise, seed } = settings;
  const inference: CalibrationInference =
    options.radius && noise
      ? await inferForCalibration(network, prepared, { noise, seed }, signal)
      : infer({ ...network, knownEdges: () => labels.train }, inputs, scene);
  const conformal = await conformalise({
    plan,
    reading: readingOf(prepared, scene, inference, { level, task, target: target.name, classes }),
    comparable: inference.comparable,
    classes,
    labels,
    budget: trained.work,
    learntClasses: task === "classification" ? target.learntClasses : undefined,
    openCompute: async () => compute,
    signal,
    // All its warnings are about the guarantee.
    warn: isRaw ? (): void => {} : warn,
  }).finally(() => compute.trim(0));
  const run = { prepared, design, trained, conformal, inference, exits, exitName: policy?.settings.name, isRaw };
  const report = reportOn(run);
  warnOfBudget(run, options.budget, warn);
  const fitted: ModelState = {
    classes,
    encoding,
    backbone: { name: backbone.name, builtIn: isBuiltIn(backbone), options: backbone.options ?? {} },
    readout,
    knownEdges: readout.level === "edge" && readout.model ? withNulls(labels.train.values) : undefined,
    head: head.settings,
    sampling,
    isRaw,
    baseline: baselineFor({
      task,
      rows: items,
      outputs: inference.outputs,
      estimates: conformal.estimates,
      uncertainty: inference.uncertainty(),
      labels: design.labels,
      calibration: conformal.calibrationLabels,
    }),
    exits: policy && exits && { ...policy.settings, score: scoreSettings(exits.job.score), nesting: exits.nesting },
    ...conformal.state,
    report,
    weights: network.weights,
  };
  const state = withCertificate(fitted, options, options.alpha ?? DEFAULT_ALPHA);
  await design.finish?.();
  return createModel(state, {
    network: { ...network, knownEdges: knownEdgesOf(state) },
    method: { ...conformal.method, alpha: state.method.alpha },
    noiseSeed: options.noiseSeed,
    history: trained.history,
    platform,
    warn,
  });
}
