// One site: its summary out, and the shared threshold in.
import {
  conformalRank,
  isClassScore,
  kthSmallest,
  planQuantiles,
  type Score,
  type ScoreBins,
  scoreHistogram,
} from "@graphsure/conformal";
import { checkOption, checkOptions, InputError, quote, refuseOption } from "@graphsure/core";
import type { Calibrator } from "../calibrate/calibrator.ts";
import type { Model } from "../model.ts";
import type { ModelState } from "../model-state.ts";
import { type Origin, originOf } from "../predictor/predictor.ts";
import type { Conformal } from "../predictor/solve.ts";
import { readSharedThreshold } from "./read.ts";
import {
  NAME_RULE,
  SUMMARY_FORMAT,
  showTerm,
  summaryHash,
  TERM_RULES,
  termNames,
  termsOf,
  termText,
  toUnbounded,
  VERSION,
  WEIGHTED_CAVEAT,
} from "./terms.ts";
import type {
  CalibrationSite,
  CalibrationSiteOptions,
  SharedThreshold,
  SitePredictor,
  SiteSummary,
  SiteTerms,
} from "./types.ts";

const DEFAULT_BINS = 4096;

/** The options that only some modes or tasks have: whom each is for, and what to give. */
const NEEDED = {
  units: ["a target that is a number", 'Name its unit, such as "EUR", in the same words at every site'],
  range: ["the mode pooled", "Agree on the lowest and highest score that matter, before any site looks at its own"],
  bins: ["the mode pooled", "Give their number"],
  sizes: ["the mode quantiles", "List every site's report.counts.calibration"],
} as const;

/** Such as "daps(neighbourWeight=0.5):aps(randomised=true)". */
function scoreText(score: Score): string {
  const options = Object.entries(score.options ?? {}).map(([name, value]) => `${name}=${value}`);
  const own = options.length > 0 ? `${score.name}(${options.sort().join()})` : score.name;
  return isClassScore(score) && score.base ? `${own}:${scoreText(score.base)}` : own;
}

/** Smoothing takes means, which stay within the range of the base. */
function isShare(score: Score): boolean {
  return isClassScore(score) && (score.base ? isShare(score.base) : ["lac", "aps"].includes(score.name));
}

function checkShareable({ method, state, isRaw }: Conformal): void {
  const obstacles = {
    "is for many labels. Calibrate at each site alone": method.task === "multilabel",
    "has one for each group. Set group to none": method.grouping,
    "weighs its calibration labels. Leave out importance and naps": method.weighting,
    "gives raw intervals. Leave out raw": isRaw,
    "is calibrated at a stricter level than its alpha. Leave out radius": state.calibration.alpha !== method.alpha,
    "has one for each exit. Choose another exit than set": (state as Partial<ModelState>).exits?.setSize !== undefined,
  };
  const [obstacle] = Object.entries(obstacles).find(([, holds]) => holds) ?? [];
  if (obstacle)
    throw new InputError(`Sites share one threshold on the scores of single labels, but this model ${obstacle}.`);
}

function termsFor({ method: { alpha, task, score } }: Conformal, options: CalibrationSiteOptions): SiteTerms {
  const { mode = "per-site", units, sizes, bins = DEFAULT_BINS } = options;
  const range = options.range ?? (isShare(score) ? ([0, 1] as const) : undefined);
  const terms = { mode, alpha, task, score: scoreText(score), units, range, bins, sizes };
  for (const name of Object.keys(NEEDED) as (keyof typeof NEEDED)[]) {
    const [[user, remedy], isNeeded] = [NEEDED[name], termNames(terms).includes(name)];
    if (isNeeded && terms[name] === undefined) refuseOption(name, `is needed for ${user}. ${remedy}`);
    if (!isNeeded && options[name] !== undefined) refuseOption(name, `is for ${user}. Leave it out`);
  }
  return termsOf(terms);
}

function payloadOf(terms: SiteTerms, scores: ArrayLike<number>): Pick<SiteSummary, "quantile" | "histogram"> {
  const { mode, alpha, sizes } = terms;
  if (mode === "per-site") return {};
  if (mode === "pooled") return { histogram: scoreHistogram(scores, terms as ScoreBins) };
  if (sizes && !sizes.includes(scores.length))
    refuseOption("sizes", `lacks this site's ${scores.length} calibration labels. ${NEEDED.sizes[1]}`);
  const level = sizes ? planQuantiles(sizes, alpha).siteAlpha : alpha;
  return { quantile: toUnbounded(kthSmallest(scores, conformalRank(scores.length, level))) };
}

function checkMeantFor(summary: SiteSummary, shared: SharedThreshold): void {
  const refuse = (fault: string): never => {
    throw new InputError(`The shared threshold ${fault}. Send this site's summary, and merge again.`);
  };
  const site = `site ${quote(summary.site)}`;
  const odd = termNames(summary).find((name) => termText(summary, name) !== termText(shared, name));
  if (odd) refuse(`has the ${odd} ${showTerm(shared, odd)}, but ${site} has ${showTerm(summary, odd)}`);
  if (!Object.hasOwn(shared.sites, summary.site)) refuse(`was made without ${site}`);
  if (shared.sites[summary.site] !== summaryHash(summary))
    refuse(`was made from an older or altered summary of ${site}`);
}

/** A changed graph must not be recalibrated from this site's labels alone, so they are left out. */
function withThreshold(conformal: Conformal, threshold: number): Conformal {
  const { method, calibration, graph } = conformal.state;
  const state = { method, calibration: { ...calibration, threshold }, graph: { ...graph, recalibration: undefined } };
  return { ...conformal, state, isShared: true };
}

function predictorUnder({ conformal, remake }: Origin, { threshold, guarantee }: SharedThreshold): object {
  const own = threshold === undefined ? conformal : withThreshold(conformal, Number(threshold));
  const { classes, predict, assign, audit } = remake(own);
  if (guarantee === "none") conformal.warn(WEIGHTED_CAVEAT);
  return { classes, predict, assign, audit, threshold: own.state.calibration.threshold, guarantee };
}

export function openSite<Own extends Model | Calibrator>(
  predictor: Own,
  options: CalibrationSiteOptions,
): CalibrationSite<Own> {
  const origin = originOf(predictor);
  if (!origin || origin.conformal.isShared)
    throw new InputError("calibrationSite needs what fit, load, calibrate or loadCalibrator gave. Await that first.");
  const { mode, units, range, bins, sizes } = TERM_RULES;
  checkOptions("calibrationSite", options, { name: NAME_RULE, mode, units, range, bins, sizes });
  checkOption("name", options.name, NAME_RULE);
  const { conformal } = origin;
  checkShareable(conformal);
  const [terms, { scores }] = [termsFor(conformal, options), conformal.state.calibration];
  if (scores.length === 0) throw new InputError("This model has no calibration labels. Give its split some.");
  const summary: SiteSummary = {
    format: SUMMARY_FORMAT,
    version: VERSION,
    site: options.name,
    ...terms,
    count: scores.length,
    ...payloadOf(terms, scores),
  };
  return {
    summary: structuredClone(summary),
    accept(given) {
      const shared = readSharedThreshold(given);
      checkMeantFor(summary, shared);
      return predictorUnder(origin, shared) as SitePredictor<Own>;
    },
  };
}
