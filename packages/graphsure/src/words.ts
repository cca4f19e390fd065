// Results in words, for the summaries of `train` and `calibrate` and for their reports.
import { quote } from "@graphsure/core";
import type { MethodReport } from "./predictor/conformalise.ts";
import type { Report, TestMetrics } from "./report.ts";

export type Line = readonly [heading: string, text: string];

export const whole = (count: number): string => count.toLocaleString("en");
export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
export const amount = (value: number, digits: number = 4): string =>
  Number.isFinite(value) ? value.toLocaleString("en", { maximumSignificantDigits: digits }) : "unbounded";

const METRICS: Record<keyof TestMetrics, (value: number) => string> = {
  accuracy: (share) => `accuracy ${percent(share)}`,
  auc: (share) => `AUC ${percent(share)}`,
  averagePrecision: (share) => `average precision ${percent(share)}`,
  ece: (error) => `ECE ${error.toFixed(3)}`,
  rmse: (error) => `RMSE ${amount(error)}`,
  r2: (share) => `R² ${share.toFixed(3)}`,
  coverage: (share) => `coverage ${percent(share)}`,
  meanSize: (size) => `mean set size ${size.toFixed(2)}`,
  meanDepth: (depth) => `mean depth ${depth.toFixed(1)}`,
  meanWidth: (width) => `mean width ${amount(width)}`,
};

export function testLine({ test, level }: Pick<Report, "test" | "level">): Line {
  const measured = Object.entries(test).map(([name, value]) => METRICS[name as keyof TestMetrics](value));
  return ["Test", measured.join(", ") || `no test ${level}s`];
}

export function countsText({ counts }: MethodReport): string {
  return Object.entries(counts)
    .map(([part, count]) => `${whole(count)} ${part}`)
    .join(", ");
}

export function methodLine({ method, score, choice, groups }: MethodReport): Line {
  if (method === "raw") return ["Method", "none: the intervals are raw"];
  const grouped = groups ? `, in ${whole(groups.length)} ${groups.length === 1 ? "group" : "groups"}` : "";
  return ["Method", `${method} with the score ${score}${grouped}${choice ? ` (auto: ${choice.reason})` : ""}`];
}

/** The guarantee holds for such groups too, but only because their answers say nothing. */
function unboundedGroups({ groups = [] }: MethodReport): string[] {
  const count = groups.filter(({ threshold }) => threshold === Number.POSITIVE_INFINITY).length;
  return count > 0
    ? [`Too few labels make the threshold infinite in ${whole(count)} of ${whole(groups.length)} groups.`]
    : [];
}

function radiusLines({ robust }: Pick<Report, "robust">): string[] {
  if (!robust) return [];
  return [
    `The guarantee holds even if the scaled node features move by up to ${robust.radius} in the L2 norm, so coverage on clean ones`,
    `is higher. This noise and these labels could certify a radius of about ${amount(robust.largestRadius)}.`,
    "Predictions are random: drawing them again to choose voids the guarantee.",
  ];
}

export function guarantee(
  report: MethodReport & Pick<Report, "task" | "level" | "caveat" | "robust">,
  noun: string = report.level,
): string {
  const { task, alpha, caveat, method, groups, importance } = report;
  const least = `at least ${Number((100 * (1 - alpha)).toPrecision(10))}%`;
  // Before any caveat, which may name a condition under which there is a guarantee.
  if (method === "naps")
    return `NAPS aims at coverage of ${least}, but has no guarantee: it rests on nearby ${noun}s being alike.`;
  if (caveat) return caveat;
  const promise = {
    regression: `interval holds its true value with probability ${least}`,
    classification: `set holds its true class with probability ${least}`,
    multilabel: `set is expected to hold ${least} of its true labels`,
  };
  const condition =
    importance === undefined
      ? `the labelled ${noun}s to be a random sample of those predicted`
      : `${quote(importance)} to say how much likelier each ${noun} is among those\npredicted than among those labelled, and nothing else to differ between them`;
  return [
    `${noun === "edge" ? "An" : "A"} ${noun}'s ${promise[task]}. That is an average over ${groups ? "each group's " : ""}${noun}s,`,
    `not a promise for each one, and it needs ${condition}.`,
    `It does not cover ${noun}s whose split is train, validation or calibration.`,
    ...radiusLines(report),
    ...unboundedGroups(report),
  ].join("\n");
}

export function table(lines: readonly Line[]): string {
  return lines.map(([heading, text]) => heading.padEnd(10) + text).join("\n");
}
