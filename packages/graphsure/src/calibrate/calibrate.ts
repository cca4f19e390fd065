// Wires the parts together: another model's outputs, the labels beside them, and a conformal method.
import { checkPlanLabels, DEFAULT_ALPHA, labelsToCompare, type OpenCompute, planMethod } from "@graphsure/conformal";
import {
  checkOptions,
  chooseFeatures,
  InputError,
  learnInputs,
  once,
  optionName,
  splitColumn,
  type Warn,
  warnOnConsole,
} from "@graphsure/core";
import type { Platform } from "../platform.ts";
import { conformalise } from "../predictor/conformalise.ts";
import { measure } from "../report.ts";
import type { RunOptions } from "../shared-options.ts";
import { createCalibrator, type OpenCalibrator } from "./calibrator.ts";
import { FEATURES } from "./from-arrays.ts";
import { mayReadGraph, readsGraph } from "./graph-use.ts";
import { CALIBRATE_RULES, type CalibrateOptions, wantedBy } from "./options.ts";
import { labelsByPart } from "./parts.ts";
import { areArrays, estimatesOf, learnForm, type OutputData, sourceOf } from "./read-outputs.ts";
import { readingOf, sampleMarks } from "./reading.ts";
import type { CalibratorState } from "./state.ts";
import { type Labelled, labelsOf, readTruths } from "./truths.ts";

/** Where nothing is marked for validation, `auto` compares methods on this share of the labels, if it is enough. */
const WITHHELD_FOR_AUTO = 0.5;

export function lazyCompute({ backend, threads }: RunOptions, onWarning: Warn): OpenCompute {
  return once(async () => (await import("@graphsure/kernels")).openCompute({ backend, threads, onWarning }));
}

function labelledSource(data: OutputData, options: CalibrateOptions): Labelled {
  if (areArrays(data) && options.target !== undefined)
    throw new InputError("Arrays hold the truth in labels, so they take no target. Leave it out.");
  const { target, ...source } = sourceOf(data, wantedBy(options));
  if (target) return { ...source, target };
  throw new InputError(
    areArrays(data)
      ? "The arrays have no labels. Give one for each row, with null where it is not known."
      : `Name the attribute that holds the truth with ${optionName("target")}.`,
  );
}

export async function calibrateOn(
  platform: Platform,
  data: OutputData,
  options: CalibrateOptions,
): Promise<OpenCalibrator> {
  checkOptions("calibrate", options, CALIBRATE_RULES);
  const { seed = 0, signal, onWarning: warn = warnOnConsole } = options;
  signal?.throwIfAborted();

  const source = labelledSource(data, options);
  const [{ items }, target] = [source, source.target.name];
  const { task, classes, fields } = learnForm(source, options.task);
  const estimates = estimatesOf(source, { task, classes, fields }, warn);
  const truths = readTruths(source, task, classes, warn);
  const labels = labelsByPart(source, truths, splitColumn(options.split), warn);

  const lacksValidation = options.method === "auto" && task !== "multilabel" && labels.validation.rows.length === 0;
  const canCompare =
    Math.round(WITHHELD_FOR_AUTO * labels.calibration.rows.length) >= labelsToCompare(options.alpha ?? DEFAULT_ALPHA);
  const withhold = options.withhold ?? (lacksValidation && canCompare ? WITHHELD_FOR_AUTO : undefined);
  const plan = planMethod({ ...options, withhold }, { items, task, target }, "split");
  const named = options.features ?? (areArrays(data) && data.features ? [FEATURES] : []);
  const features = chooseFeatures(items.nodes, items.level === "node" ? [target] : [], named, warn).used;
  const mayRead = mayReadGraph(plan, items, features);
  checkPlanLabels(plan, labels);
  // The edges' weights may be the very thing that is predicted.
  const weight = mayRead && items.level === "node" ? options.weight : null;
  const learnt = mayRead || features.length > 0 ? learnInputs(items, { features, weight }, warn) : undefined;
  const reading = readingOf({
    items,
    estimates,
    seed,
    inputs: learnt?.inputs,
    readsGraph: mayRead,
    labels: () => labelsOf(truths, truths.rows),
  });
  const openCompute = lazyCompute(options, warn);
  const conformal = await conformalise({
    plan,
    reading,
    classes,
    labels,
    openCompute,
    signal,
    warn,
    namesLater: areArrays(data),
  });

  const { method, calibration, graph } = conformal.state;
  const standsAlone = !mayRead || !readsGraph(conformal.method);
  const state: CalibratorState = {
    kind: "calibrator",
    report: {
      task,
      level: items.level,
      target,
      seed,
      ...conformal.report,
      rank: calibration.rank,
      threshold: calibration.threshold,
      test: labels.test.rows.length > 0 ? measure(task, conformal.estimates, conformal.answers(), labels.test) : {},
    },
    classes,
    fields,
    encoding: standsAlone && features.length === 0 ? undefined : learnt?.encoding,
    marks: standsAlone ? sampleMarks(reading, conformal.calibrationLabels.rows) : undefined,
    method,
    calibration,
    graph: standsAlone && mayRead ? { fingerprint: "", parts: graph.parts } : graph,
  };
  return createCalibrator(state, { method: conformal.method, platform, warn });
}
