// From the sites' summaries to one threshold.
import {
  conformalRank,
  kthSmallest,
  planQuantiles,
  pooledThreshold,
  type ScoreBins,
  weightedMeanThreshold,
} from "@graphsure/conformal";
import { checkOptions, InputError, ofType, quote, quoteList, warnOnConsole } from "@graphsure/core";
import { readSummary } from "./read.ts";
import {
  GUARANTEES,
  MOST_SITES,
  showTerm,
  summaryHash,
  THRESHOLD_FORMAT,
  termNames,
  termsOf,
  termText,
  toUnbounded,
  VERSION,
  WEIGHTED_CAVEAT,
} from "./terms.ts";
import type { MergeOptions, SharedThreshold, SiteSummary } from "./types.ts";

/** The site that is named as at fault is one that differs from the most. */
function checkAgreement(summaries: readonly SiteSummary[]): void {
  const seen = new Set<string>();
  const twice = summaries.find(({ site }) => seen.size === seen.add(site).size);
  if (twice)
    throw new InputError(`There are two summaries of site ${quote(twice.site)}. Give one, and each site its own name.`);
  for (const name of termNames(summaries[0])) {
    const sides = new Map<string, SiteSummary[]>();
    for (const summary of summaries) {
      const text = termText(summary, name);
      if (!sides.get(text)?.push(summary)) sides.set(text, [summary]);
    }
    if (sides.size === 1) continue;
    const [[usual], [odd]] = [...sides.values()].sort((a, b) => b.length - a.length);
    throw new InputError(
      `The summary of site ${quote(odd.site)} has the ${name} ${showTerm(odd, name)}, but that of ${quote(usual.site)} has ${showTerm(usual, name)}. Set the same ${name} at every site, and summarise again.`,
    );
  }
}

/** Each site's score, which is infinite exactly if the site has too few for this level. */
function quantilesAt(summaries: readonly SiteSummary[], level: number): number[] {
  return summaries.map(({ site, count, quantile }) => {
    if (conformalRank(count, level) > count === (quantile === "Infinity")) return Number(quantile);
    throw new InputError(
      `The summary of site ${quote(site)} has the quantile ${quote(quantile)}, which ${count} labels cannot give at its alpha. Have the site make and send it again.`,
    );
  });
}

function quantileOfQuantiles(summaries: readonly SiteSummary[], counts: readonly number[]): number {
  const [first] = summaries;
  const found = termText({ ...first, sizes: counts }, "sizes");
  if (found !== termText(first, "sizes")) {
    throw new InputError(
      `The summaries were made for sites of the sizes ${showTerm(first, "sizes")}, but those of ${quoteList(summaries.map(({ site }) => site))} have ${found}. Give every site's summary, or summarise again with these sizes.`,
    );
  }
  const { siteAlpha, rank } = planQuantiles(counts, first.alpha);
  return kthSmallest(quantilesAt(summaries, siteAlpha), rank);
}

function thresholdOf(summaries: readonly SiteSummary[], isTight: boolean): number | undefined {
  const [{ mode, alpha, range, bins }, counts] = [summaries[0], summaries.map(({ count }) => count)];
  switch (mode) {
    case "per-site":
      return undefined;
    case "maximum":
      return Math.max(...quantilesAt(summaries, alpha));
    case "weighted":
      return weightedMeanThreshold(quantilesAt(summaries, alpha), counts);
    case "quantiles":
      return quantileOfQuantiles(summaries, counts);
    case "pooled": {
      const histograms = summaries.map(({ histogram = [] }) => histogram);
      return pooledThreshold(histograms, { range, bins } as ScoreBins, alpha, isTight);
    }
  }
}

function whyInfinite(summaries: readonly SiteSummary[]): string {
  const sitesWhere = (holds: (summary: SiteSummary) => unknown): string[] =>
    summaries.filter(holds).map(({ site }) => site);
  const small = sitesWhere(({ quantile }) => quantile === "Infinity");
  const beyond = sitesWhere(({ histogram }) => histogram?.at(-1));
  if (beyond.length > 0)
    return `There are too few labels, or too many scores above the range at ${quoteList(beyond)}. Widen the range, label more`;
  return `There are too few labels${small.length > 0 ? ` at ${quoteList(small)}` : ""}. Label more`;
}

export function merge(given: readonly unknown[], options: MergeOptions): SharedThreshold {
  checkOptions("mergeSummaries", options, { tight: ofType("boolean"), onWarning: ofType("function") });
  const { tight = false, onWarning: warn = warnOnConsole } = options;
  if (!Array.isArray(given) || given.length === 0 || given.length > MOST_SITES)
    throw new InputError(`mergeSummaries needs an array of 1 to ${MOST_SITES} summaries, one from each site.`);
  const summaries = Array.from(given, readSummary);
  checkAgreement(summaries);
  const terms = termsOf(summaries[0]);
  if (tight && terms.mode !== "pooled")
    throw new InputError(`tight is for the mode pooled, but the summaries have the mode ${terms.mode}. Leave it out.`);
  const threshold = thresholdOf(summaries, tight);
  if (terms.mode === "weighted") warn(WEIGHTED_CAVEAT);
  if (threshold === Number.POSITIVE_INFINITY)
    warn(
      `The shared threshold is infinite, so every set holds all classes and every interval is unbounded. ${whyInfinite(summaries)}, or raise alpha.`,
    );
  return {
    format: THRESHOLD_FORMAT,
    version: VERSION,
    ...terms,
    guarantee: GUARANTEES[terms.mode],
    sites: Object.fromEntries(summaries.map((summary) => [summary.site, summaryHash(summary)])),
    ...(threshold !== undefined && { threshold: toUnbounded(threshold) }),
  };
}
