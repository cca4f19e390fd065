// Makes jobs of a suite's cases, and does them.
import type { Warn } from "@graphsure/core";
import { loadDataset } from "@graphsure/core/node";
import type { FitOptions } from "../../options.ts";
import { plainGraphs } from "../jobs/cargo.ts";
import { type Job, jobOptions } from "../jobs/job.ts";
import type { Outcome } from "../jobs/results.ts";
import type { Runner } from "../jobs/runner.ts";
import { resume, type Tracking } from "../studies/resume.ts";
import { type Case, GENERATED, type Measurements } from "./experiment.ts";

export interface DoneCase extends Case {
  readonly outcome: Outcome<"case">;
}

export interface CasesJob extends Tracking, Pick<FitOptions, "backend"> {
  readonly onWarning: Warn;
}

export async function runCases(runner: Runner, cases: readonly Case[], job: CasesJob): Promise<DoneCase[]> {
  const [{ backend, onWarning }, hashes] = [job, new Map<string, string>()];
  for (const name of new Set(cases.map(({ series }) => series.data))) {
    // By name alone: a file of that name is other data.
    const graphs = name === GENERATED ? [] : await loadDataset(name, { form: "arrays", onWarning });
    hashes.set(name, await runner.share(plainGraphs(graphs)));
  }
  const runs = cases.map(
    ({ series: { data, protocol, options }, seed }): Job<"case"> => ({
      kind: "case",
      data: hashes.get(data) as string,
      protocol,
      options: jobOptions({ ...options, seed, backend }),
    }),
  );
  const outcomes = await resume(
    { kind: "case", runs, identityOf: (run) => [run], start: (left) => runner.run(left) },
    job,
  );
  return cases.map((one, at) => {
    const outcome = outcomes[at];
    for (const warning of outcome.failure ? [] : outcome.warnings) onWarning(`${one.series.data}: ${warning}`);
    return { ...one, outcome };
  });
}

export function resultsOf(done: readonly DoneCase[], experiment: string): Measurements {
  return Object.fromEntries(
    done.flatMap(({ experiment: own, name, outcome: { result } }) =>
      own === experiment && result ? [[name, result]] : [],
    ),
  );
}
