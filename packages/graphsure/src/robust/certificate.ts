// What a model that was trained with noise keeps, and reports, of that.
import { largestRadius } from "@graphsure/conformal";
import type { ModelState } from "../model-state.ts";
import { deviationOf, type RobustOptions } from "./options.ts";

/** The calibration keeps its stricter level. The method and the report get `alpha`, which is what is promised. */
export function withCertificate(state: ModelState, options: RobustOptions, alpha: number): ModelState {
  const [{ radius }, noise, { calibration, encoding }] = [options, deviationOf(options), state];
  if (noise === undefined) return state;
  if (radius === undefined) return { ...state, report: { ...state.report, noise } };
  const fewest = (calibration.groups ?? []).reduce((least, { count }) => Math.min(least, count), calibration.count);
  const units = encoding.features.flatMap((one) =>
    one.kind === "numeric" && one.attribute !== null ? [[one.attribute, one.scales] as const] : [],
  );
  const robust = {
    radius,
    strictAlpha: calibration.alpha,
    largestRadius: largestRadius(fewest, alpha, noise),
    units: Object.fromEntries(units),
  };
  return { ...state, method: { ...state.method, alpha }, report: { ...state.report, alpha, noise, robust } };
}
