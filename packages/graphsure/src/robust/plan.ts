// What noise and a radius ask of the other options. All of it is checked before any training.
import {
  conformalRank,
  isBuiltInScore,
  isClassScore,
  largestRadius,
  type Plan,
  robustAlpha,
  scoreName,
  withheldShare,
} from "@graphsure/conformal";
import { optionName, quote, refuseOption } from "@graphsure/core";
import { type FeatureNoise, type ReadoutSettings, readsKnownEdges } from "@graphsure/gnn";
import type { FitOptions } from "../options.ts";
import type { Prepared } from "../prepare.ts";
import { checkDenseSize, noiseOn } from "./draws.ts";
import { deviationOf } from "./options.ts";

/** These turn a row's outputs into its scores without a look at any other row. */
const ROW_BY_ROW = ["split", "temperature", "vector"];

function checkRowByRow({ name, score, grouping }: Plan, { items, features }: Prepared, options: FitOptions): void {
  const radius = optionName("radius");
  const needs = `, and ${radius} needs each calibration score to rest on one draw of the noise`;
  if (!ROW_BY_ROW.includes(name))
    refuseOption("method", `is ${name}, which may read other rows${needs}. Use split, temperature or vector`);
  if (score && (!isBuiltInScore(score) || (isClassScore(score) && score.base)))
    refuseOption(
      "score",
      `is ${quote(scoreName(score))}, which may read other rows${needs}. Use a built-in score other than daps and snaps`,
    );
  if (options.raw) refuseOption("raw", `leaves out calibration, which ${radius} rests on. Leave one of them out`);
  if (options.importance !== undefined)
    refuseOption("importance", `does not combine with ${radius}. Leave one of them out`);
  if (grouping?.by === "attribute" && items.level === "node" && features.used.includes(grouping.name))
    refuseOption(
      "group",
      `is the feature ${quote(grouping.name)}, so a change within the ${radius} could move a node to another group. Leave it out of ${optionName("features")}, or group by another attribute`,
    );
}

/** Rounded down to three digits, so that it can be given as it stands. */
function roundedDown(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Number((Math.floor(value / unit) * unit).toPrecision(3));
}

/** With a radius, the plan at RCP1's stricter level. */
export function robustPlan(plan: Plan, prepared: Prepared, options: FitOptions): Plan {
  const [{ radius, noiseSeed }, noise] = [options, deviationOf(options)];
  if (radius === undefined || noise === undefined) {
    if (noiseSeed === undefined) return plan;
    return refuseOption("noiseSeed", `is for the noise that ${optionName("radius")} adds to predictions. Leave it out`);
  }
  checkRowByRow(plan, prepared, options);
  const { calibration, validation } = prepared.target.labels;
  const withheld = Math.round(withheldShare(plan, validation.rows.length > 0) * calibration.rows.length);
  const [count, alpha] = [calibration.rows.length - withheld, robustAlpha(plan.alpha, { noise, radius })];
  if (conformalRank(count, alpha) <= count) return { ...plan, alpha };
  const largest = largestRadius(count, plan.alpha, noise);
  return refuseOption(
    "radius",
    `is ${radius}, but at alpha ${plan.alpha} and noise ${noise}, ${count} calibration labels certify ${largest > 0 ? `at most ${roundedDown(largest)}` : "none"}. Give calibration more labels, or raise alpha or ${optionName("noise")}`,
  );
}

/** For the trainer's settings. */
export function trainingNoiseFor(
  { encoding, inputs }: Prepared,
  readout: ReadoutSettings,
  options: FitOptions,
): { readonly noise?: FeatureNoise } {
  const deviation = deviationOf(options);
  if (deviation === undefined) return {};
  const asked = optionName(options.radius === undefined ? "noise" : "radius");
  const clash = options.exit ? "exit" : readsKnownEdges(readout) && "edgeModel";
  if (clash) refuseOption(clash, `does not combine with ${asked}. Leave one of them out`);
  checkDenseSize(inputs.features);
  return { noise: noiseOn(encoding, deviation) };
}
