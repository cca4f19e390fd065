import { checkOption, kebab, oneOf, wholeNumber } from "@graphsure/core";
import { fit } from "../index.ts";
import { toJson } from "../json.ts";
import { jobOptions } from "../node/jobs/job.ts";
import { withRunner } from "../node/jobs/open-runner.ts";
import { DIRECTIONS, type Metric } from "../node/studies/metrics.ts";
import { checkSpace, grid, MOST_JOBS, randomPoints } from "../node/studies/space.ts";
import { checkTunable, type Tuning, type TuningJob, tune } from "../node/studies/tune.ts";
import { FIT_DEFAULTS } from "../options.ts";
import { namingSource, readData, warn } from "./io.ts";
import { checkedPlaces, summary, writeOutputs } from "./model-output.ts";
import { flagsText, METRIC_NAMES, metricText, progressLine, type StudyFlags, studyOf } from "./studies.ts";
import { textTable } from "./tables.ts";

type TuneFlags = StudyFlags & {
  readonly trials?: number;
  readonly metric?: Metric;
  readonly out?: string;
  readonly json?: boolean;
};

/** What every model has. */
const DEFAULT_SPACE = [
  ["lr", [0.003, 0.01, 0.03]],
  ["weightDecay", [0, 0.0005, 0.005]],
] as const;

function trialsText({ metric, trials }: Tuning): string {
  const heading = ["trial", ...Object.keys(trials[0].options).map(kebab), `validation ${METRIC_NAMES[metric]}`];
  const rows = trials.map(({ trial, options, validation, epochs = "", seconds }) => [
    trial,
    ...Object.values(options).map(String),
    validation === undefined ? "failed" : metricText(metric, validation),
    epochs,
    seconds?.toFixed(1) ?? "",
  ]);
  return textTable([[...heading, "epochs", "seconds"], ...rows]);
}

export async function runTune(data: string, flags: TuneFlags): Promise<void> {
  const { trials: count, metric, out, json, ...rest } = flags;
  const { options: fixed, space } = studyOf(rest);
  if (space.size === 0)
    for (const [name, values] of DEFAULT_SPACE) if (fixed[name] === undefined) space.set(name, values);
  if (count !== undefined) checkOption("trials", count, wholeNumber(1, MOST_JOBS));
  if (metric !== undefined) checkOption("metric", metric, oneOf(Object.keys(DIRECTIONS)));
  checkTunable(space);
  checkSpace(space, fixed);
  const points = count === undefined ? grid(space) : randomPoints(space, count, fixed.seed ?? FIT_DEFAULTS.seed);
  const places = await checkedPlaces({ out }, [data, flags.edges, flags.hyperedges]);

  const graph = await readData(data, flags);
  const running = { ...fixed, onWarning: warn };
  const job: TuningJob = {
    ...{ fixed, points, metric, progress: fixed.progress, onWarning: warn },
    onFinished: ({ at, done }) => progressLine(fixed, `${done}/${points.length} ${flagsText(points[at])}`),
  };
  const tuning = await namingSource(data, () => withRunner(running, (runner) => tune(runner, graph, job)));
  for (const { trial, error } of tuning.trials) if (error) warn(`Trial ${trial} failed. ${error}`);
  const [winner] = tuning.trials;
  const options = jobOptions({ ...fixed, ...winner.options });
  const best = { ...winner, options, flags: flagsText(options) };
  if (!json) console.log(`${trialsText(tuning)}\n\nBest on validation: ${best.flags}`);

  // Calibration and test labels are first used here, once the choice is made.
  const model = out === undefined ? undefined : await namingSource(data, () => fit(graph, { ...running, ...options }));
  if (model) await writeOutputs(model, graph, places);
  if (json) console.log(toJson({ metric: tuning.metric, best, trials: tuning.trials, report: model?.report }));
  else if (model) console.log(`\n${summary(model, graph, places)}`);
}
