// Trains once for each choice of options, and picks the best on validation. A trial reports nothing else.
import { type Graphs, InputError, refuseOption } from "@graphsure/core";
import type { FitOptions } from "../../options.ts";
import { SHARED_RULES } from "../../shared-options.ts";
import { plainGraphs } from "../jobs/cargo.ts";
import { type Job, jobOptions } from "../jobs/job.ts";
import { errorOf, type Failure, type Outcome } from "../jobs/results.ts";
import { type Finished, finishing, type Runner, type RunnerOptions } from "../jobs/runner.ts";
import { DIRECTIONS, type Metric, mainMetric, publishedMetric } from "./metrics.ts";
import type { Space } from "./space.ts";

export interface Trial {
  /** Counts from 1. */
  readonly trial: number;
  /** Those that vary. */
  readonly options: FitOptions;
  readonly validation?: number;
  readonly epochs?: number;
  readonly seconds?: number;
  readonly error?: string;
}

export interface Tuning {
  readonly metric: Metric;
  /** The best first; of equals, the earlier. Those that failed come last. */
  readonly trials: readonly Trial[];
}

export interface TuningJob extends Pick<RunnerOptions, "progress" | "onWarning"> {
  readonly fixed: FitOptions;
  readonly points: readonly FitOptions[];
  readonly metric?: Metric;
  onFinished?(finished: Finished<"trial">): void;
}

const CHANGE_THE_LABELS = ["split", "seed", "target", "level", "task"];
const SHAPE_THE_NETWORK = ["features", "weight"];

export function checkTunable(space: Space): void {
  for (const name of space.keys()) {
    if (CHANGE_THE_LABELS.includes(name))
      refuseOption(name, "cannot be tuned: trials must be compared on the same validation labels. Set one value");
    if (Object.hasOwn(SHARED_RULES, name) && !SHAPE_THE_NETWORK.includes(name))
      refuseOption(name, "cannot be tuned: trials are compared before calibration. Set one value, or use benchmark");
  }
}

function trialOf(outcome: Outcome<"trial">, metric: Metric): Omit<Trial, "trial" | "options"> {
  if (outcome.failure) return { error: outcome.failure.message };
  const { validation, epochs, seconds } = outcome.result;
  return { validation: validation[metric], epochs, seconds };
}

export async function tune(runner: Runner, graphs: Graphs, job: TuningJob): Promise<Tuning> {
  const { fixed, points } = job;
  const data = await runner.share(plainGraphs(graphs));
  const jobs = points.map(
    (point): Job<"trial"> => ({ kind: "trial", data, options: jobOptions({ ...fixed, ...point }) }),
  );
  const outcomes: Outcome<"trial">[] = [];
  let metric: Metric | undefined;
  for await (const finished of finishing(runner.run(jobs), jobs.length, "trials", job)) {
    const { at, outcome } = finished;
    outcomes[at] = outcome;
    job.onFinished?.(finished);
    if (outcome.failure) continue;
    for (const warning of outcome.warnings) job.onWarning(warning);
    const { validation } = outcome.result;
    metric = job.metric ?? mainMetric(validation, publishedMetric(graphs, fixed.target));
    if (!metric || !(metric in validation))
      throw new InputError(
        `The validation labels give no ${metric ?? "measure"}. Set metric (--metric) to one that they give: ${Object.keys(validation).join(", ") || "none"}.`,
      );
  }
  if (!metric) throw await errorOf(outcomes[0].failure as Failure);

  const [chosen, direction] = [metric, DIRECTIONS[metric]];
  const merit = ({ validation }: Trial): number =>
    validation === undefined ? -Number.MAX_VALUE : direction * validation;
  const trials = outcomes.map((outcome, at) => ({ trial: at + 1, options: points[at], ...trialOf(outcome, chosen) }));
  return { metric, trials: trials.sort((a, b) => merit(b) - merit(a)) };
}
