// Results in words, for the summaries of `train` and `calibrate`.
import type { MethodReport } from "../predictor/conformalise.ts";
import type { Report, TestMetrics } from "../report.ts";

export type Line = readonly [heading: string, text: string];

export const whole = (count: number): string => count.toLocaleString("en");
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
export const amount = (value: number): string =>
  Number.isFinite(value) ? value.toLocaleString("en", { maximumSignificantDigits: 4 }) : "unbounded";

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
  const grouped = groups ? `, in ${whole(groups.length)} ${groups.length === 1 ? "group" : "groups"}` : "";
  return ["Method", `${method} with the score ${score}${grouped}${choice ? ` (auto: ${choice.reason})` : ""}`];
}

export function guarantee({
  task,
  level,
  alpha,
  caveat,
  method,
  groups,
}: MethodReport & Pick<Report, "task" | "level" | "caveat">): string {
  if (caveat) return caveat;
  const least = `at least ${Number((100 * (1 - alpha)).toPrecision(10))}%`;
  if (method === "naps")
    return `NAPS aims at coverage of ${least}, but has no guarantee: it rests on nearby ${level}s being alike.`;
  const promise = {
    regression: `interval holds its true value with probability ${least}`,
    classification: `set holds its true class with probability ${least}`,
    multilabel: `set is expected to hold ${least} of its true labels`,
  };
  return [
    `${level === "edge" ? "An" : "A"} ${level}'s ${promise[task]}. That is an average over ${groups ? "each group's " : ""}${level}s,`,
    `not a promise for each one, and it needs the labelled ${level}s to be a random sample of those predicted.`,
    `It does not cover ${level}s whose split is train, validation or calibration.`,
  ].join("\n");
}

export function table(lines: readonly Line[]): string {
  return lines.map(([heading, text]) => heading.padEnd(10) + text).join("\n");
}
