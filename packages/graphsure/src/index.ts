// graphsure: the entry file for Node. Tensor code loads with the first call that needs it.
import type { Graphs } from "@graphsure/core";
import type { Calibrator } from "./calibrate/calibrator.ts";
import type { OutputArrays } from "./calibrate/from-arrays.ts";
import type { CalibrateOptions, LoadCalibratorOptions } from "./calibrate/options.ts";
import type { Model } from "./model.ts";
import type { ReportOptions } from "./node/html-report/write.ts";
import { nodePlatform } from "./node/platform.ts";
import type { FitOptions, LoadOptions } from "./options.ts";
import type { QueuePlatform } from "./train-network.ts";

export type { ConformalOptions } from "@graphsure/conformal";
export { InputError, type Label } from "@graphsure/core";
export {
  type DatasetInfo,
  generateDataset,
  listDatasets,
  loadDataset,
  type ReadOptions,
  readGraph,
  writeGraph,
} from "@graphsure/core/node";
export type { ExitOptions } from "@graphsure/early-exit";
export type { Epoch, Uncertainty } from "@graphsure/gnn";
export type { Calibrator, PredictionArrays } from "./calibrate/calibrator.ts";
export type { OutputArrays } from "./calibrate/from-arrays.ts";
export type { CalibrateOptions, LoadCalibratorOptions } from "./calibrate/options.ts";
export type { CalibratorReport } from "./calibrate/state.ts";
export {
  type MergeRoundOptions,
  mergeRound,
  type RoundsOptions,
  type SharedModel,
  type SiteDescription,
  type SiteUpdate,
  startRounds,
  type TrainingSite,
  type TrainingSiteOptions,
  trainingSite,
} from "./distill/public.ts";
export type { AnytimeOptions, AnytimeStep } from "./exits/anytime.ts";
export {
  type CalibrationSite,
  type CalibrationSiteOptions,
  calibrationSite,
  type MergeOptions,
  mergeSummaries,
  type SharedThreshold,
  type SitePredictor,
  type SiteSummary,
} from "./federated/public.ts";
export type { Model } from "./model.ts";
export type { ReportOptions } from "./node/html-report/write.ts";
export type { FitOptions, LoadOptions } from "./options.ts";
export {
  fitAgainstPoison,
  type PoisonBudget,
  type PoisonMetrics,
  type PoisonOptions,
  type PoisonPrediction,
  type PoisonReport,
  type PoisonSets,
} from "./poison/public.ts";
export type { AssignOptions } from "./predictor/assign.ts";
export type {
  ClassPrediction,
  LabelsPrediction,
  ModelPrediction,
  Prediction,
  ValuePrediction,
} from "./predictor/predictions.ts";
export type { ModelAudit, Predictor } from "./predictor/predictor.ts";
export type { Report, TestMetrics } from "./report.ts";
export {
  type CertifyOptions,
  certifyUncertainty,
  type MedianBounds,
  type RobustOptions,
  type RobustReport,
} from "./robust/public.ts";
export {
  type AdaptiveOptions,
  type AdaptivePredictor,
  createAdaptivePredictor,
  createMonitor,
  fitRiskWeights,
  type Monitor,
  type MonitorDecision,
  type MonitorOptions,
  type RiskWeights,
  restoreAdaptivePredictor,
  restoreMonitor,
  type StreamOutput,
} from "./streams/public.ts";
export type { RiskCoverage } from "./uncertainty/abstain.ts";
export type { UncertaintyOptions } from "./uncertainty/options.ts";
export type { PredictOptions } from "./uncertainty/predict-options.ts";

/**
 * Trains a model on the nodes, edges or graphs that have the target, and calibrates it on some that training never saw. Its sets or
 * intervals then hold the truth with probability at least 1 - alpha, on average over those that are
 * exchangeable with the calibration ones.
 */
export async function fit(graph: Graphs, options: FitOptions = {}): Promise<Model> {
  const platform: QueuePlatform = {
    ...nodePlatform,
    trainOnQueue: async (training) => (await import("./node/jobs/ensemble.ts")).trainOnQueue(training),
  };
  return (await import("./fit.ts")).fitOn(platform, graph, options);
}

/** Opens a folder that `save` or `graphsure train` wrote. Nothing in it is run. */
export async function load(folder: string, options: LoadOptions = {}): Promise<Model> {
  return (await import("./load.ts")).loadOn(nodePlatform, folder, options);
}

/**
 * Calibrates the outputs of a model that was trained elsewhere, on the rows that have a label. The model must not have
 * seen those labels, unless a split marks their rows as train or validation.
 */
export async function calibrate(data: Graphs | OutputArrays, options: CalibrateOptions = {}): Promise<Calibrator> {
  return (await (await import("./calibrate/calibrate.ts")).calibrateOn(nodePlatform, data, options)).calibrator;
}

/** Opens a folder that a calibrator's `save` or `graphsure calibrate --save` wrote. Nothing in it is run. */
export async function loadCalibrator(folder: string, options: LoadCalibratorOptions = {}): Promise<Calibrator> {
  const { loadCalibratorOn } = await import("./calibrate/load-calibrator.ts");
  return (await loadCalibratorOn(nodePlatform, folder, options)).calibrator;
}

/** Writes one HTML file, which works offline, on how a model or calibrator fares on the data. */
export async function writeReport(
  path: string,
  predictor: Model | Calibrator,
  data: Graphs | OutputArrays,
  options: ReportOptions = {},
): Promise<void> {
  await (await import("./node/html-report/write.ts")).writeReportOn(path, predictor, data, options);
}
