// The fields of what sites exchange, and the terms on which they must agree.
import { ALPHA_RULE } from "@graphsure/conformal";
import { either, hashText, numberRule, oneOf, quote, type Rule, wholeNumber } from "@graphsure/core";
import type { SharedThreshold, SiteSummary, SiteTerms } from "./types.ts";

export type Mode = SiteTerms["mode"];

export const SUMMARY_FORMAT = "graphsure-site-summary";
export const THRESHOLD_FORMAT = "graphsure-shared-threshold";
export const VERSION = 1;
export const MOST_SITES = 10_000;
/** The search for the ranks grows faster than the square of this. */
const MOST_QUANTILE_SITES = 100;

export const GUARANTEES: Readonly<Record<Mode, SharedThreshold["guarantee"]>> = {
  "per-site": "every-site",
  maximum: "every-site",
  pooled: "on-average",
  quantiles: "if-exchangeable",
  weighted: "none",
};

export const WEIGHTED_CAVEAT =
  'The mode "weighted" (FedWQ-CP) has no coverage guarantee, at any site or on average. For one, use per-site, maximum or pooled.';

export function listRule(expected: string, entry: Rule, accepts: (list: number[]) => boolean): Rule {
  return { expected, accepts: (list) => Array.isArray(list) && accepts(list) && [...list].every(entry.accepts) };
}

export const NAME_RULE: Rule = {
  expected: "text of 1 to 200 characters",
  accepts: (text) => typeof text === "string" && text.trim() !== "" && text.length <= 200,
};
export const COUNT_RULE: Rule = wholeNumber(1, 1e9);
const FINITE = numberRule("a number", () => true);
export const UNBOUNDED_RULE: Rule = either(FINITE, { expected: '"Infinity"', accepts: (word) => word === "Infinity" });

export const TERM_RULES: Readonly<Record<keyof SiteTerms, Rule>> = {
  mode: oneOf(Object.keys(GUARANTEES)),
  alpha: ALPHA_RULE,
  task: oneOf(["classification", "regression"]),
  score: { expected: "a score's name", accepts: (text) => typeof text === "string" && text !== "" },
  units: NAME_RULE,
  range: listRule(
    "two numbers, the lower first",
    FINITE,
    (ends) => ends.length === 2 && ends[0] < ends[1] && Number.isFinite(ends[1] - ends[0]),
  ),
  bins: wholeNumber(1, 65_536),
  sizes: listRule(
    `a list of 1 to ${MOST_QUANTILE_SITES} whole numbers above 0`,
    COUNT_RULE,
    ({ length }) => length > 0 && length <= MOST_QUANTILE_SITES,
  ),
};

/** The terms that this mode and task have. */
export function termNames({ mode, task }: Partial<SiteTerms>): (keyof SiteTerms)[] {
  const names: (keyof SiteTerms)[] = ["mode", "alpha", "task", "score"];
  if (task === "regression") names.push("units");
  if (mode === "pooled") names.push("range", "bins");
  if (mode === "quantiles") names.push("sizes");
  return names;
}

export function termsOf(message: SiteTerms): SiteTerms {
  return structuredClone(Object.fromEntries(termNames(message).map((name) => [name, message[name]]))) as never;
}

/** Equal where the term is the same. */
export function termText(terms: SiteTerms, name: keyof SiteTerms): string {
  return JSON.stringify(name === "sizes" ? terms.sizes?.toSorted((a, b) => a - b) : terms[name]);
}

export function showTerm(terms: SiteTerms, name: keyof SiteTerms): string {
  return Array.isArray(terms[name]) ? termText(terms, name) : quote(terms[name]);
}

/** JSON would turn Infinity into null. */
export function toUnbounded(value: number): number | "Infinity" {
  return value === Number.POSITIVE_INFINITY ? "Infinity" : value;
}

export function summaryHash({ count, quantile, histogram }: SiteSummary): number {
  return hashText(JSON.stringify([count, quantile, histogram]));
}
