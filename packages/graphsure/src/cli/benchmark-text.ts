// A benchmark's results in each of its formats.
import { kebab } from "@graphsure/core";
import { toJson } from "../json.ts";
import { type DoneRun, MEASURES, type Row, rowsOf } from "../node/studies/benchmark.ts";
import { METRIC_NAMES } from "../node/studies/metrics.ts";
import { spreadText } from "../node/studies/spread.ts";
import type { FitOptions } from "../options.ts";
import { amount } from "../words.ts";
import type { Format } from "./benchmark-output.ts";
import { metricText } from "./studies.ts";
import { csvTable, markdownTable, type Table, textTable } from "./tables.ts";

/** The columns that say what a row is: the model, the method, and any other option in which rows differ. */
function subjects(rows: readonly Row[]): string[][] {
  const given = new Set(rows.flatMap(({ options }) => Object.keys(options) as (keyof FitOptions)[]));
  const cell = ({ options }: Row, name: keyof FitOptions): string => String(options[name] ?? "default");
  const differing = [...given].filter((name) => rows.some((row) => cell(row, name) !== cell(rows[0], name)));
  const shown = [...new Set<keyof FitOptions>(["model", "method", ...differing])];
  return [["data", ...shown.map(kebab)], ...rows.map((row) => [row.data, ...shown.map((name) => cell(row, name))])];
}

const READABLE: Record<string, (row: Row) => string> = {
  runs: ({ runs, failed }) => (failed > 0 ? `${runs} (${failed} failed)` : String(runs)),
  metric: ({ metric }) => (metric ? METRIC_NAMES[metric] : ""),
  test: ({ metric, value }) => (metric ? spreadText(value, (one) => metricText(metric, one)) : ""),
  coverage: ({ coverage }) => spreadText(coverage, (share) => metricText("accuracy", share)),
  "set size": ({ meanSize }) => spreadText(meanSize, (size) => size.toFixed(2)),
  width: ({ meanWidth }) => spreadText(meanWidth, amount),
  seconds: ({ seconds }) => spreadText(seconds, (time) => time.toFixed(1)),
};

function beside(rows: readonly Row[], heading: readonly string[], cells: (row: Row) => Table[number]): Table {
  return subjects(rows).map((subject, at) => [...subject, ...(at === 0 ? heading : cells(rows[at - 1]))]);
}

function readable(rows: readonly Row[]): Table {
  const columns = Object.entries(READABLE).filter(([, cell]) => rows.some(cell));
  const heading = columns.map(([name]) => name);
  return beside(rows, heading, (row) => columns.map(([, cell]) => cell(row)));
}

function exact(rows: readonly Row[]): Table {
  const heading = ["runs", "failed", "metric", ...MEASURES.flatMap((name) => [name, `${name}Deviation`])];
  return beside(rows, heading, (row) => [
    ...[row.runs, row.failed, row.metric ?? ""],
    ...MEASURES.flatMap((name) => [row[name]?.mean ?? "", row[name]?.deviation ?? ""]),
  ]);
}

export function benchmarkText(format: Format, done: readonly DoneRun[]): string {
  const rows = rowsOf(done);
  if (format === "csv") return csvTable(exact(rows));
  if (format !== "json") return (format === "text" ? textTable : markdownTable)(readable(rows));
  const runs = done.map(({ data, options, seed, outcome }) => ({
    ...{ data, options, seed, error: outcome.failure?.message },
    ...outcome.result,
  }));
  return toJson({ rows, runs });
}
