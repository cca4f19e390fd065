import type { Task, Warn } from "@graphsure/core";
import type { Calibrator } from "../calibrate/calibrator.ts";
import type { Model } from "../model.ts";

/** What all sites must have in common. */
export interface SiteTerms {
  /** "weighted" is FedWQ-CP, which has no guarantee. */
  readonly mode: "per-site" | "maximum" | "pooled" | "quantiles" | "weighted";
  readonly alpha: number;
  readonly task: Task;
  /** With its options. */
  readonly score: string;
  /** For numbers: the unit of the target, in any words. */
  readonly units?: string;
  /** For "pooled": the scores that the bins span, agreed before any is seen. By default [0, 1] for LAC and APS. */
  readonly range?: readonly [number, number];
  /** For "pooled": by default 4096. */
  readonly bins?: number;
  /** For "quantiles": every site's number of calibration labels, in any order. */
  readonly sizes?: readonly number[];
}

export interface CalibrationSiteOptions extends Partial<Omit<SiteTerms, "alpha" | "task" | "score">> {
  /** By which the others, and every message, know this site. */
  readonly name: string;
}

/** All that a site sends, as plain JSON. It holds no key, feature or label. */
export interface SiteSummary extends SiteTerms {
  readonly format: "graphsure-site-summary";
  readonly version: 1;
  readonly site: string;
  /** The number of calibration labels. */
  readonly count: number;
  /** For "maximum", "quantiles" and "weighted": one of the site's scores. */
  readonly quantile?: number | "Infinity";
  /** For "pooled": the scores in each bin, and then those above the range. */
  readonly histogram?: readonly number[];
}

export interface MergeOptions {
  /** For "pooled": a rank at most one above central calibration's, which weighs a site by its labels rather than by one more. */
  readonly tight?: boolean;
  readonly onWarning?: Warn;
}

/** All that a site gets back, as plain JSON. */
export interface SharedThreshold extends SiteTerms {
  readonly format: "graphsure-shared-threshold";
  readonly version: 1;
  /** Where coverage is at least 1 - alpha. */
  readonly guarantee: "every-site" | "on-average" | "if-exchangeable" | "none";
  /** A hash of each site's summary, by which the site knows that its own was merged unchanged. */
  readonly sites: Readonly<Record<string, number>>;
  /** Absent for "per-site". */
  readonly threshold?: number | "Infinity";
}

/** A site's model or calibrator, under the threshold that the sites share. */
export type SitePredictor<Own extends Model | Calibrator> = Pick<Own, "classes" | "predict" | "assign" | "audit"> & {
  readonly threshold: number;
  readonly guarantee: SharedThreshold["guarantee"];
};

export interface CalibrationSite<Own extends Model | Calibrator> {
  readonly summary: SiteSummary;
  /** Takes what `mergeSummaries` gave, or its JSON as text or bytes. The model itself stays as it was. */
  accept(shared: SharedThreshold | string | Uint8Array): SitePredictor<Own>;
}
