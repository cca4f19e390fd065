// Checks what came from elsewhere, field by field.
import { InputError, oneOf, quote, type Rule, wholeNumber } from "@graphsure/core";
import { messageText, siteNamedIn } from "../json.ts";
import {
  COUNT_RULE,
  GUARANTEES,
  listRule,
  NAME_RULE,
  SUMMARY_FORMAT,
  TERM_RULES,
  THRESHOLD_FORMAT,
  termNames,
  UNBOUNDED_RULE,
  VERSION,
} from "./terms.ts";
import type { SharedThreshold, SiteSummary, SiteTerms } from "./types.ts";

type Fields = Readonly<Record<string, unknown>>;
type Refuse = (fault: string) => never;

const MOST_BYTES = 10_000_000;

function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A message's fields, and how to refuse it. `subjectFor` is given the site's name as soon as that can be seen. */
function open(
  given: unknown,
  format: string,
  subjectFor: (site: unknown) => string,
  remedy: string,
): readonly [Fields, Refuse] {
  let [fields, site]: unknown[] = [given];
  const refuse: Refuse = (fault) => {
    throw new InputError(`${subjectFor(site)} ${fault}. ${remedy}.`);
  };
  if (typeof given === "string" || given instanceof Uint8Array) {
    if (given.length > MOST_BYTES) refuse(`is longer than the limit of ${MOST_BYTES} bytes`);
    const text = messageText(given) ?? refuse("is not text in UTF-8");
    site = siteNamedIn(text);
    try {
      fields = JSON.parse(text);
    } catch {
      refuse("is cut off or is not JSON");
    }
  }
  if (!isRecord(fields)) return refuse(`is ${quote(fields)}, not an object`);
  site = fields.site;
  if (fields.format !== format) refuse(`has the format ${quote(fields.format)}, not ${quote(format)}`);
  if (fields.version !== VERSION)
    refuse(`has the version ${quote(fields.version)}, and this release reads version ${VERSION}`);
  return [fields, refuse];
}

/** It must have its terms, the fields of `own`, and no others. */
function checkFields(fields: Fields, own: Readonly<Record<string, Rule>>, refuse: Refuse): void {
  const terms = termNames(fields as Partial<SiteTerms>).map((name) => [name, TERM_RULES[name]] as const);
  const rules = new Map<string, Rule>([...terms, ...Object.entries(own)]);
  for (const [name, { accepts, expected }] of rules) {
    if (fields[name] === undefined) refuse(`lacks ${quote(name)}, which must be ${expected}`);
    if (!accepts(fields[name])) refuse(`has ${quote(fields[name])} as ${quote(name)}, which must be ${expected}`);
  }
  const extra = Object.keys(fields).find((name) => !rules.has(name) && name !== "format" && name !== "version");
  if (extra !== undefined) refuse(`has the field ${quote(extra)}, which does not belong in it`);
}

function payloadRules({ mode, bins, count }: Fields): Record<string, Rule> {
  if (mode !== "pooled") return mode === "per-site" ? {} : { quantile: UNBOUNDED_RULE };
  const addsUp = (counts: number[]): boolean =>
    counts.length - 1 === bins && counts.reduce((sum, own) => sum + (typeof own === "number" ? own : 0), 0) === count;
  const expected = `a count for each of ${quote(bins)} bins and one more, which add up to ${quote(count)}`;
  return { histogram: listRule(expected, wholeNumber(0, 1e9), addsUp) };
}

export function readSummary(given: unknown, position: number): SiteSummary {
  const [fields, refuse] = open(
    given,
    SUMMARY_FORMAT,
    (site) => `The summary ${NAME_RULE.accepts(site) ? `of site ${quote(site)}` : `at position ${position} (from 0)`}`,
    "Have the site make and send it again, with this release",
  );
  checkFields(fields, { site: NAME_RULE, count: COUNT_RULE, ...payloadRules(fields) }, refuse);
  return fields as unknown as SiteSummary;
}

export function readSharedThreshold(given: unknown): SharedThreshold {
  const remedy = "Give what mergeSummaries of this release returned";
  const [fields, refuse] = open(given, THRESHOLD_FORMAT, () => "The shared threshold", remedy);
  const { mode } = fields as Partial<SiteTerms>;
  const guarantees = Object.entries(GUARANTEES).flatMap(([own, guarantee]) => (own === mode ? [guarantee] : []));
  checkFields(
    fields,
    {
      guarantee: oneOf(guarantees),
      sites: { expected: "an object with a hash for each site", accepts: isRecord },
      ...(mode !== "per-site" && { threshold: UNBOUNDED_RULE }),
    },
    refuse,
  );
  return fields as unknown as SharedThreshold;
}
