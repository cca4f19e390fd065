// Runs many fits, and sums up those that differ only in their seed.
import type { ArrayGraph, Warn } from "@graphsure/core";
import type { FitOptions } from "../../options.ts";
import { plainGraphs } from "../jobs/cargo.ts";
import { type Job, jobOptions } from "../jobs/job.ts";
import type { Outcome, Results } from "../jobs/results.ts";
import type { Runner } from "../jobs/runner.ts";
import { type Metric, mainMetric, publishedMetric } from "./metrics.ts";
import { splitFor } from "./public-split.ts";
import { resume, type Tracking } from "./resume.ts";
import { type Spread, spreadOf } from "./spread.ts";

/** One fit, as plain data. */
export interface BenchmarkRun {
  /** A known data set's name, or a path. */
  readonly data: string;
  readonly options: FitOptions;
  readonly seed: number;
}

export interface DoneRun extends BenchmarkRun {
  readonly outcome: Outcome<"run">;
  readonly published?: Metric;
}

export interface BenchmarkJob extends Tracking {
  readonly onWarning: Warn;
  read(data: string): Promise<ArrayGraph | ArrayGraph[]>;
}

export const MEASURES = ["value", "coverage", "meanSize", "meanWidth", "seconds"] as const;

export interface Row extends Partial<Record<(typeof MEASURES)[number], Spread>> {
  readonly data: string;
  readonly options: FitOptions;
  readonly runs: number;
  readonly failed: number;
  /** What `value` measures. */
  readonly metric?: Metric;
}

export async function benchmark(runner: Runner, runs: readonly BenchmarkRun[], job: BenchmarkJob): Promise<DoneRun[]> {
  const [jobs, metrics]: [Job<"run">[], (Metric | undefined)[]] = [[], []];
  for (const name of new Set(runs.map(({ data }) => data))) {
    const graphs = plainGraphs(await job.read(name));
    const [data, splits] = [await runner.share(graphs), new Map<string, ReturnType<typeof splitFor>>()];
    for (const [at, { data: own, options, seed }] of runs.entries()) {
      if (own !== name) continue;
      const subject = JSON.stringify([options.level, options.target, options.split]);
      if (!splits.has(subject)) splits.set(subject, splitFor(graphs, options));
      jobs[at] = { kind: "run", data, options: jobOptions({ ...options, seed, split: splits.get(subject)?.(seed) }) };
      metrics[at] = publishedMetric(graphs, options.target);
    }
  }

  const outcomes = await resume(
    { kind: "run", runs: jobs, identityOf: ({ data, options }) => [data, options], start: (left) => runner.run(left) },
    job,
  );
  return runs.map((run, at) => {
    const outcome = outcomes[at];
    for (const warning of outcome.failure ? [] : outcome.warnings) job.onWarning(`${run.data}: ${warning}`);
    return { ...run, outcome, published: metrics[at] };
  });
}

function rowOf(group: readonly DoneRun[]): Row {
  const [{ data, options, published }] = group;
  const results = group.flatMap(({ outcome }) => outcome.result ?? []);
  const over = (read: (result: Results["run"]) => number | undefined): Spread | undefined =>
    spreadOf(results.map(read));
  const metric = results.length > 0 ? mainMetric(results[0].test, published) : undefined;
  return {
    data,
    options,
    runs: results.length,
    failed: group.length - results.length,
    metric,
    value: metric && over(({ test }) => test[metric]),
    coverage: over(({ test }) => test.coverage),
    meanSize: over(({ test }) => test.meanSize),
    meanWidth: over(({ test }) => test.meanWidth),
    seconds: over(({ seconds }) => seconds),
  };
}

export function rowsOf(runs: readonly DoneRun[]): Row[] {
  const groups = new Map<string, DoneRun[]>();
  for (const run of runs) {
    const key = JSON.stringify([run.data, jobOptions(run.options)]);
    groups.set(key, [...(groups.get(key) ?? []), run]);
  }
  return Array.from(groups.values(), rowOf);
}
