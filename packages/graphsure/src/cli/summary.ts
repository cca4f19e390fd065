// A training run in words.
import { type ArrayGraph, quote, quoteList } from "@graphsure/core";
import type { Model } from "../model.ts";
import type { TestMetrics } from "../report.ts";

const whole = (count: number): string => count.toLocaleString("en");
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const amount = (value: number): string =>
  Number.isFinite(value) ? value.toLocaleString("en", { maximumSignificantDigits: 4 }) : "unbounded";

const METRICS: Record<keyof TestMetrics, (value: number) => string> = {
  accuracy: (share) => `accuracy ${percent(share)}`,
  auc: (share) => `AUC ${percent(share)}`,
  ece: (error) => `ECE ${error.toFixed(3)}`,
  rmse: (error) => `RMSE ${amount(error)}`,
  r2: (share) => `R² ${share.toFixed(3)}`,
  coverage: (share) => `coverage ${percent(share)}`,
  meanSize: (size) => `mean set size ${size.toFixed(2)}`,
  meanWidth: (width) => `mean width ${amount(width)}`,
};

function guarantee({ report: { task, alpha } }: Model): string {
  const answer = task === "regression" ? "interval holds its true value" : "set holds its true class";
  return [
    `A node's ${answer} with probability at least ${Number((100 * (1 - alpha)).toPrecision(10))}%. That is an average over nodes,`,
    "not a promise for each one, and it needs the labelled nodes to be a random sample of those predicted.",
    "It does not cover nodes whose split is train, validation or calibration.",
  ].join("\n");
}

export function summary(model: Model, graph: ArrayGraph, out: string | undefined): string {
  const { report, classes } = model;
  const { counts, features, leftOut } = report;
  const measured = Object.entries(report.test).map(([name, value]) => METRICS[name as keyof TestMetrics](value));
  const rows: [heading: string, text: string][] = [
    ["Graph", `${whole(graph.nodeCount)} nodes, ${whole(graph.sources.length)} edges`],
    ["Target", `${quote(report.target)}, ${report.task === "regression" ? "a number" : `${classes.length} classes`}`],
    ["Features", features.length > 0 ? quoteList(features, 20) : "the graph's structure"],
    ...leftOut.map(({ name, reason }): [string, string] => ["Left out", `${quote(name)}: ${reason}`]),
    [
      "Labels",
      `${Object.entries(counts)
        .map(([part, count]) => `${whole(count)} ${part}`)
        .join(", ")} (${report.split})`,
    ],
    [
      "Model",
      `${report.model}, best at epoch ${report.bestEpoch} of ${report.epochs}, ${report.msPerEpoch?.toFixed(1)} ms an epoch (${report.backend})`,
    ],
    ["Test", measured.join(", ") || "no test nodes"],
    [
      "Saved",
      out === undefined
        ? "nothing; add --out DIR to keep the model and its predictions"
        : `model.json, weights.safetensors and predictions.csv in ${out}`,
    ],
  ];
  return `${rows.map(([heading, text]) => heading.padEnd(10) + text).join("\n")}\n\n${guarantee(model)}`;
}
