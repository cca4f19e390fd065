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
  averagePrecision: (share) => `average precision ${percent(share)}`,
  ece: (error) => `ECE ${error.toFixed(3)}`,
  rmse: (error) => `RMSE ${amount(error)}`,
  r2: (share) => `R² ${share.toFixed(3)}`,
  coverage: (share) => `coverage ${percent(share)}`,
  meanSize: (size) => `mean set size ${size.toFixed(2)}`,
  meanWidth: (width) => `mean width ${amount(width)}`,
};

function guarantee({ report: { task, level, alpha, caveat } }: Model): string {
  if (caveat) return caveat;
  const least = `at least ${Number((100 * (1 - alpha)).toPrecision(10))}%`;
  const promise = {
    regression: `interval holds its true value with probability ${least}`,
    classification: `set holds its true class with probability ${least}`,
    multilabel: `set is expected to hold ${least} of its true labels`,
  };
  return [
    `${level === "edge" ? "An" : "A"} ${level}'s ${promise[task]}. That is an average over ${level}s,`,
    `not a promise for each one, and it needs the labelled ${level}s to be a random sample of those predicted.`,
    `It does not cover ${level}s whose split is train, validation or calibration.`,
  ].join("\n");
}

export function summary(model: Model, data: ArrayGraph | ArrayGraph[], out: string | undefined): string {
  const { report, classes } = model;
  const { counts, features, edgeFeatures, leftOut, level, task } = report;
  const graphs = [data].flat();
  const total = (count: (graph: ArrayGraph) => number): string =>
    whole(graphs.reduce((sum, graph) => sum + count(graph), 0));
  const size = `${total((graph) => graph.nodeCount)} nodes, ${total((graph) => graph.sources.length)} edges`;
  const kind = {
    regression: "a number",
    classification: `${classes.length} classes`,
    multilabel: `${classes.length} labels`,
  };
  const ofEdges = edgeFeatures.length > 0 ? `; of edges, ${quoteList(edgeFeatures, 20)}` : "";
  const measured = Object.entries(report.test).map(([name, value]) => METRICS[name as keyof TestMetrics](value));
  const rows: [heading: string, text: string][] = [
    level === "graph" ? ["Graphs", `${whole(graphs.length)}, with ${size}`] : ["Graph", size],
    ["Target", `${quote(report.target)} of each ${level}, ${kind[task]}`],
    ["Features", (features.length > 0 ? quoteList(features, 20) : "the graph's structure") + ofEdges],
    ...leftOut.map(({ name, reason, level: own }): [string, string] => [
      "Left out",
      `${quote(name)}${own ? " of edges" : ""}: ${reason}`,
    ]),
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
    ["Test", measured.join(", ") || `no test ${level}s`],
    [
      "Saved",
      out === undefined
        ? "nothing; add --out DIR to keep the model and its predictions"
        : `model.json, weights.safetensors and predictions.csv in ${out}`,
    ],
  ];
  return `${rows.map(([heading, text]) => heading.padEnd(10) + text).join("\n")}\n\n${guarantee(model)}`;
}
