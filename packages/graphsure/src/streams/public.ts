// Streams: a monitor that needs no labels, and sets that adapt to the labels that arrive.
import type { RiskWeights } from "@graphsure/conformal";
import type { AdaptivePredictor } from "./adaptive.ts";
import type { LabelledStep } from "./fit-weights.ts";
import type { Monitor } from "./monitor.ts";
import type { AdaptiveOptions, MonitorOptions, RestoreOptions } from "./options.ts";
import type { StreamState } from "./saved.ts";

export type { RiskWeights } from "@graphsure/conformal";
export type { AdaptivePredictor } from "./adaptive.ts";
export type { Monitor, MonitorDecision } from "./monitor.ts";
export type { AdaptiveOptions, MonitorOptions } from "./options.ts";
export type { StreamOutput } from "./plain-outputs.ts";

/** Watches a deployed model without labels (TCUQ): a risk for each row, abstention within a budget, and a drift alarm. */
export async function createMonitor(options: MonitorOptions = {}): Promise<Monitor> {
  return (await import("./monitor.ts")).startMonitor(options);
}

/** Resumes from a monitor's JSON, as text or parsed. One that watched a Model needs it again. */
export async function restoreMonitor(saved: string | StreamState, options: RestoreOptions = {}): Promise<Monitor> {
  return (await import("./restore.ts")).resumeMonitor(saved, options);
}

/** Fits a monitor's `weights` on a labelled stream that mixes clean and corrupted stretches. Give it the same options. */
export async function fitRiskWeights(
  stream: Iterable<LabelledStep> | AsyncIterable<LabelledStep>,
  options: MonitorOptions = {},
): Promise<RiskWeights> {
  return (await import("./fit-weights.ts")).fitWeightsOn(stream, options);
}

/** Adaptive conformal inference: sets or intervals that miss a share alpha in the long run, under any drift. */
export async function createAdaptivePredictor(options: AdaptiveOptions = {}): Promise<AdaptivePredictor> {
  return (await import("./adaptive.ts")).startAdaptivePredictor(options);
}

/** Resumes from an adaptive predictor's JSON, as text or parsed. One that ran a Model needs it again. */
export async function restoreAdaptivePredictor(
  saved: string | StreamState,
  options: RestoreOptions = {},
): Promise<AdaptivePredictor> {
  return (await import("./restore.ts")).resumeAdaptivePredictor(saved, options);
}
