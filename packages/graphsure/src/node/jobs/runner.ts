// The one way to run jobs: here, one after another, or on the workers of a queue.
import type { Warn } from "@graphsure/core";
import { terminalBar } from "@graphsure/core/node";
import type { Job, Kind } from "./job.ts";
import { errorOf, type Outcome, type Results } from "./results.ts";

export interface RunnerOptions {
  readonly queue?: string;
  /** For jobs that run here. A worker has its own. */
  readonly threads?: number;
  readonly progress?: boolean;
  readonly signal?: AbortSignal;
  readonly onWarning: Warn;
}

/** Each job's position and outcome, once, as they finish. */
export type Outcomes<K extends Kind> = AsyncIterable<readonly [number, Outcome<K>]>;

export interface Runner {
  /** Makes plain data available to jobs, and gives the hash that names it. */
  share(value: unknown): Promise<string>;
  run<K extends Kind>(jobs: readonly Job<K>[]): Outcomes<K>;
  /** How many jobs can run at once, if that is known. */
  workers(): Promise<number | undefined>;
  /** Withdraws what has not run, and frees what was shared. */
  close(): Promise<void>;
}

export interface Finished<K extends Kind> {
  readonly at: number;
  readonly outcome: Outcome<K>;
  /** The jobs that have finished, this one included. */
  readonly done: number;
}

/** What `run` gives for so many jobs, with a progress bar that counts `noun`. */
export async function* finishing<K extends Kind>(
  outcomes: Outcomes<K>,
  count: number,
  noun: string,
  { progress }: Pick<RunnerOptions, "progress">,
): AsyncGenerator<Finished<K>> {
  const bar = progress === false ? undefined : await terminalBar(`{bar} {value}/{total} ${noun}`, count, {});
  let done = 0;
  try {
    for await (const [at, outcome] of outcomes) {
      done++;
      bar?.update(done);
      yield { at, outcome, done };
    }
  } finally {
    bar?.stop();
  }
}

/** The results in the jobs' order. The first failure is thrown. Warnings are left to the caller's own part of the work. */
export async function allResults<K extends Kind>(
  runner: Runner,
  jobs: readonly Job<K>[],
  noun: string,
  options: Pick<RunnerOptions, "progress">,
): Promise<Results[K][]> {
  const results: Results[K][] = [];
  for await (const { at, outcome } of finishing(runner.run(jobs), jobs.length, noun, options)) {
    if (outcome.failure) throw await errorOf(outcome.failure);
    results[at] = outcome.result;
  }
  return results;
}
