// A named suite's results in each format: its tables to read, or every figure in full.
import { toJson } from "../json.ts";
import { type Spread, spreadOf } from "../node/studies/spread.ts";
import type { Cells, Experiment } from "../node/suites/experiment.ts";
import { type DoneCase, resultsOf } from "../node/suites/run-cases.ts";
import type { Format } from "./benchmark-output.ts";
import { csvTable, resultsTable, textTable } from "./tables.ts";

const COLUMNS = ["experiment", "series", "data", "model", "measure", "runs", "failed", "mean", "deviation"] as const;

type Row = Spread & Partial<Record<(typeof COLUMNS)[number], string | number>>;

/** One for each numeric field of each series. */
function rowsOf(experiments: readonly Experiment[], done: readonly DoneCase[]): Row[] {
  return experiments.flatMap(({ name: experiment, series: all }) =>
    all.flatMap((series) => {
      const own = done.filter((one) => one.series === series);
      const results = own.flatMap(({ outcome: { result } }) => (result ? [result] : []));
      const subject = { experiment, series: series.name, data: series.data, model: series.model };
      return [...new Set(results.flatMap(Object.keys))].flatMap((measure) => {
        const values = results.map((result) => result[measure]).filter((value) => typeof value === "number");
        const spread = spreadOf(values);
        return spread
          ? { ...subject, measure, runs: values.length, failed: own.length - results.length, ...spread }
          : [];
      });
    }),
  );
}

function tablesOf({ name, tables }: Experiment, done: readonly DoneCase[]): [name: string, cells: Cells][] {
  const results = resultsOf(done, name);
  return Object.keys(results).length > 0 ? Object.entries(tables(results)) : [];
}

function section(format: "text" | "markdown", experiment: Experiment, done: readonly DoneCase[]): string {
  const own = done.filter((one) => one.experiment === experiment.name);
  const [failed, tables] = [own.filter(({ outcome }) => outcome.failure).length, tablesOf(experiment, done)];
  const title = (level: 2 | 3, name: string): string =>
    format === "text" ? `${name}\n${(level === 2 ? "=" : "-").repeat(name.length)}` : `${"#".repeat(level)} ${name}`;
  const counts = `Runs: ${own.length - failed}${failed > 0 ? ` (${failed} failed, and are left out)` : ""}.`;
  return [
    title(2, experiment.name),
    `${experiment.about} ${counts}`,
    ...tables.flatMap(([name, cells]) => [
      ...(name === experiment.name ? [] : [title(3, name)]),
      (format === "text" ? textTable : resultsTable)(cells),
    ]),
  ].join("\n\n");
}

export function suiteText(format: Format, experiments: readonly Experiment[], done: readonly DoneCase[]): string {
  if (format === "text" || format === "markdown")
    return experiments.map((one) => section(format, one, done)).join("\n\n");
  const rows = rowsOf(experiments, done);
  if (format === "csv") return csvTable([COLUMNS, ...rows.map((row) => COLUMNS.map((name) => row[name] ?? ""))]);
  const runs = done.map(({ experiment, series, seed, outcome: { result, failure } }) => ({
    ...{ experiment, series: series.name, seed },
    ...{ error: failure?.message, result },
  }));
  return toJson({ tables: Object.fromEntries(experiments.flatMap((one) => tablesOf(one, done))), rows, runs });
}
