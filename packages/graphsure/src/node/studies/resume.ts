// Does those of a benchmark's runs that its journal lacks.
import type { Outcome } from "../jobs/results.ts";
import { type Finished, finishing, type Outcomes } from "../jobs/runner.ts";
import type { Identity, Journal, Journalled } from "./journal.ts";

/** Where a benchmark keeps its runs, and how it tells of them. */
export interface Tracking {
  readonly journal?: Journal;
  readonly progress?: boolean;
  /** Told how many runs the journal lacks. */
  onStart?(left: number): void;
  /** `at` counts all runs, the journal's too. */
  onFinished?(finished: Finished<Journalled>): void;
}

export interface Work<K extends Journalled, Run> {
  readonly kind: K;
  readonly runs: readonly Run[];
  identityOf(run: Run): Identity;
  start(runs: readonly Run[]): Outcomes<K>;
}

/** Every run's outcome, in order. A failure is not kept, and so is tried again the next time. */
export async function resume<K extends Journalled, Run>(work: Work<K, Run>, tracking: Tracking): Promise<Outcome<K>[]> {
  const [{ kind, runs, identityOf, start }, { journal }] = [work, tracking];
  const outcomes: (Outcome<K> | undefined)[] = runs.map((run) => journal?.find(kind, identityOf(run)));
  const left = [...runs.keys()].filter((at) => !outcomes[at]);
  tracking.onStart?.(left.length);
  for await (const finished of finishing(start(left.map((at) => runs[at])), left.length, "runs", tracking)) {
    const [at, { outcome }] = [left[finished.at], finished];
    outcomes[at] = outcome;
    if (!outcome.failure) await journal?.add(kind, identityOf(runs[at]), outcome);
    tracking.onFinished?.({ ...finished, at });
  }
  return outcomes as Outcome<K>[];
}
