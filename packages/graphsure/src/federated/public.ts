import type { Calibrator } from "../calibrate/calibrator.ts";
import type { Model } from "../model.ts";
import type { CalibrationSite, CalibrationSiteOptions, MergeOptions, SharedThreshold, SiteSummary } from "./types.ts";

export type {
  CalibrationSite,
  CalibrationSiteOptions,
  MergeOptions,
  SharedThreshold,
  SitePredictor,
  SiteSummary,
} from "./types.ts";

/** One site of a federation: the summary of its calibration scores to send, and the way to use the threshold that comes back. */
export async function calibrationSite<Own extends Model | Calibrator>(
  predictor: Own,
  options: CalibrationSiteOptions,
): Promise<CalibrationSite<Own>> {
  return (await import("./site.ts")).openSite(predictor, options);
}

/** One threshold from every site's summary, or its JSON as text or bytes. A summary that is malformed or differs is refused by name. */
export async function mergeSummaries(
  summaries: readonly (SiteSummary | string | Uint8Array)[],
  options: MergeOptions = {},
): Promise<SharedThreshold> {
  return (await import("./merge.ts")).merge(summaries, options);
}
