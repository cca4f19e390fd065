// Runs many fits, and sums up those that differ only in their seed.
import { type ArrayGraph, itemsOf, meanOver, type Warn } from "@graphsure/core";
import type { FitOptions } from "../../options.ts";
import { plainGraphs } from "../jobs/cargo.ts";
import { type Job, jobOptions } from "../jobs/job.ts";
import type { Outcome, Results } from "../jobs/results.ts";
import { type Finished, finishing, type Runner } from "../jobs/runner.ts";
import type { Journal } from "./journal.ts";
import { type Metric, mainMetric, publishedMetric } from "./metrics.ts";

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

export interface BenchmarkJob {
  readonly journal?: Journal;
  readonly progress?: boolean;
  readonly onWarning: Warn;
  read(data: string): Promise<ArrayGraph | ArrayGraph[]>;
  /** Told how many runs the journal lacks. */
  onStart?(left: number): void;
  onFinished?(finished: Finished<"run">, run: BenchmarkRun): void;
}

export interface Spread {
  readonly mean: number;
  /** The sample standard deviation, if there are two runs and the mean is finite. */
  readonly deviation?: number;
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

/** Seed s takes public split s, and starts again at the first when they run out. */
function splitFor(graphs: ArrayGraph | ArrayGraph[], options: FitOptions): (seed: number) => FitOptions["split"] {
  const count = options.split === undefined ? (itemsOf(graphs, options).roles.splits?.length ?? 0) : 0;
  return (seed) => (count > 0 ? `public:${seed % count}` : options.split);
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

  const outcomes: (Outcome<"run"> | undefined)[] = jobs.map((one) => job.journal?.find(one));
  const left = [...jobs.keys()].filter((at) => !outcomes[at]);
  job.onStart?.(left.length);
  const pending = left.map((at) => jobs[at]);
  for await (const finished of finishing(runner, pending, "runs", job)) {
    const [at, { outcome }] = [left[finished.at], finished];
    outcomes[at] = outcome;
    if (!outcome.failure) await job.journal?.add(jobs[at], outcome);
    job.onFinished?.(finished, runs[at]);
  }
  return runs.map((run, at) => {
    const outcome = outcomes[at] as Outcome<"run">;
    for (const warning of outcome.failure ? [] : outcome.warnings) job.onWarning(`${run.data}: ${warning}`);
    return { ...run, outcome, published: metrics[at] };
  });
}

function spreadOf(found: readonly (number | undefined)[]): Spread | undefined {
  const values = found.filter((value) => value !== undefined);
  const mean = meanOver(values.length, (at) => values[at]);
  if (mean === undefined) return undefined;
  if (values.length < 2 || !Number.isFinite(mean)) return { mean };
  return {
    mean,
    deviation: Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1)),
  };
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
