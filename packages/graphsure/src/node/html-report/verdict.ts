// The result in plain words: what was promised, what was measured, and what to be careful of.
import type { Slice } from "@graphsure/conformal";
import { quote } from "@graphsure/core";
import { amount, guarantee, percent, whole } from "../../words.ts";
import type { Findings } from "./findings.ts";

export interface PlainWords {
  readonly promised: readonly string[];
  readonly measured: readonly string[];
  readonly careful: readonly string[];
}

const MOST_NAMED = 3;
const FEW_LABELS = 100;
const Z_99 = 2.576;

/** Wilson's 99% interval for a slice's coverage. */
export function coverageRange({ coverage, count }: Slice): [number, number] {
  const pull = Z_99 ** 2 / count;
  const spread = Math.sqrt(pull * (coverage * (1 - coverage) + pull / 4));
  return [(coverage + pull / 2 - spread) / (1 + pull), (coverage + pull / 2 + spread) / (1 + pull)];
}

function coverageSentence({ audit: { coverage, count, band }, report: { task }, noun }: Findings): string {
  if (coverage === undefined)
    return `Nothing: every labelled ${noun} was used for the model or its calibration. To measure coverage, give the split a test part.`;
  const tested = `${whole(count)} test ${noun}${count === 1 ? "" : "s"}`;
  const found =
    task === "multilabel"
      ? `Over ${tested}, a set held ${percent(coverage)} of its true labels on average.`
      : `The ${task === "regression" ? "interval" : "set"} held the truth for ${percent(coverage)} of ${tested}.`;
  if (!band) return found;
  const place = coverage < band.lower ? "below" : coverage > band.upper ? "above" : "within";
  return `${found} That is ${place} what chance allows: ${percent(band.lower)} to ${percent(band.upper)}.`;
}

function sizeSentences({ audit: { sets, intervals }, report: { task }, solution: { classes } }: Findings): string[] {
  if (intervals) {
    const { meanWidth, medianWidth } = intervals;
    if (!Number.isFinite(meanWidth)) return [];
    if (amount(meanWidth) === amount(medianWidth)) return [`An interval is ${amount(meanWidth)} wide on average.`];
    return [`An interval is ${amount(meanWidth)} wide on average, and half are at most ${amount(medianWidth)}.`];
  }
  if (!sets) return [];
  const size = `A set holds ${sets.meanSize.toFixed(2)} of the ${whole(classes.length)}`;
  return task === "multilabel"
    ? [`${size} labels on average.`]
    : [`${size} classes on average; ${percent(sets.singletonShare)} hold exactly one.`];
}

function pointSentences({ audit: { probabilities, count } }: Findings): string[] {
  if (!probabilities) return [];
  const right = probabilities.reliability.reduce((sum, bin) => sum + bin.count * bin.accuracy, 0);
  return [`The most probable class was right for ${percent(right / count)} of them.`];
}

function shortfalls({ audit, noun }: Findings): string[] {
  const kinds: [readonly Slice[], (name: string) => string][] = [
    [audit.byClass, (name) => `class ${quote(name)}`],
    [audit.byDegree, (name) => `${noun}s of degree ${name}`],
    [audit.byCommunity, (name) => (name.startsWith("community") ? name : "the small communities")],
  ];
  const short = kinds
    .flatMap(([slices, describe]) => slices.map((slice) => ({ ...slice, name: describe(slice.name) })))
    .filter((slice) => coverageRange(slice)[1] < 1 - audit.alpha)
    .sort((a, b) => a.coverage - b.coverage);
  if (short.length === 0) return [];
  const named = short.slice(0, MOST_NAMED).map(({ name, coverage }) => `${name} (${percent(coverage)})`);
  const more = short.length > MOST_NAMED ? `, and ${short.length - MOST_NAMED} more` : "";
  return [
    `Coverage is clearly short for ${named.join(", ")}${more}. The promise is only for the average; the option "group" gives each group its own.`,
  ];
}

function cautions(findings: Findings): string[] {
  const { audit, report, noun, warnings, solution } = findings;
  const { coverage = 0, band, shift, sets } = audit;
  const isUnbounded = !report.groups && solution.calibration.threshold === Number.POSITIVE_INFINITY;
  const few = report.counts.calibration < FEW_LABELS && `Only ${whole(report.counts.calibration)} labels calibrate`;
  return [
    (report.method === "naps" || ("caveat" in report && report.caveat)) &&
      "This run lacks the usual guarantee, so rely on the measured coverage alone.",
    ...warnings,
    band &&
      coverage < band.lower &&
      `Coverage is lower than chance explains, so the test ${noun}s are probably unlike the calibration ones.`,
    shift.differs &&
      `The calibration ${noun}s differ from the predicted ones in ${shift.on}, so the promise may not hold. Label a random sample.`,
    isUnbounded
      ? "There are too few calibration labels for this coverage, so no answer rules anything out. Label more, or raise alpha."
      : few && `${few}, so coverage varies much from one run to the next.`,
    ...shortfalls(findings),
    report.task === "classification" &&
      sets &&
      sets.emptyShare > 0 &&
      `${percent(sets.emptyShare)} of the sets are empty. They count as misses; read one as "no class fits well".`,
    "bestEpoch" in report &&
      !report.ensemble &&
      report.counts.validation > 0 &&
      report.bestEpoch === report.epochs &&
      "The last epoch was the best, so longer training may give sharper answers.",
  ].filter((text) => typeof text === "string");
}

export function verdictOf(findings: Findings): PlainWords {
  const careful = cautions(findings);
  const standing = `Nothing in this run stands out. Any one ${findings.noun}'s answer can still be wrong.`;
  return {
    promised: [guarantee(findings.report, findings.noun)],
    measured: [coverageSentence(findings), ...sizeSentences(findings), ...pointSentences(findings)],
    careful: careful.length > 0 ? careful : [standing],
  };
}
