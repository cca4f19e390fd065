// `benchmark` on data sets: every one with every choice of options and every seed.
import { refuseOption } from "@graphsure/core";
import { jobOptions } from "../node/jobs/job.ts";
import { withRunner } from "../node/jobs/open-runner.ts";
import { type BenchmarkRun, benchmark } from "../node/studies/benchmark.ts";
import { checkCount, checkSpace, grid } from "../node/studies/space.ts";
import type { FitOptions } from "../options.ts";
import { type OutputFlags, openOutput } from "./benchmark-output.ts";
import { seedsOf } from "./benchmark-seeds.ts";
import { benchmarkText } from "./benchmark-text.ts";
import { readData, warn } from "./io.ts";
import { flagsText, type StudyFlags, studyOf } from "./studies.ts";

export type DataFlags = Omit<StudyFlags, "model" | "method"> &
  OutputFlags & { readonly model?: string; readonly method?: string; readonly seeds?: string };

const DEFAULT_SEEDS = "5";

function runsOf(sets: readonly string[], flags: DataFlags): { runs: BenchmarkRun[]; options: FitOptions } {
  const { model, method, seeds = DEFAULT_SEEDS, format, json, out, journal, vary = [], ...rest } = flags;
  const lists = Object.entries({ model, method }).flatMap(([name, list]) =>
    list === undefined ? [] : `${name}=${list}`,
  );
  const { options, space } = studyOf({ ...rest, vary: [...lists, ...vary] });
  if (space.has("seed")) refuseOption("seed", "is varied by --seeds. Use that");
  checkSpace(space, options);
  const [points, allSeeds] = [grid(space), seedsOf(seeds, options.seed)];
  checkCount(sets.length * points.length * allSeeds.length, "runs");
  const settings = points.map((point) => jobOptions({ ...options, ...point, seed: undefined }));
  const runs = sets.flatMap((data) =>
    settings.flatMap((own) => allSeeds.map((seed) => ({ data, options: own, seed }))),
  );
  return { runs, options };
}

export async function benchmarkData(given: readonly string[], flags: DataFlags): Promise<void> {
  const sets = [...new Set(given)];
  const companion = (["edges", "hyperedges"] as const).find((name) => flags[name] !== undefined);
  if (companion && sets.length > 1)
    refuseOption(
      companion,
      "goes with one node table. Put each data set's two tables in a folder, and give the folders",
    );
  const { runs, options } = runsOf(sets, flags);
  const varying = (own: FitOptions): FitOptions =>
    Object.fromEntries(Object.entries(own).filter(([name]) => options[name as keyof FitOptions] === undefined));
  const labels = runs.map(({ data, options: own, seed }) => `${data} ${flagsText({ ...varying(own), seed })}`);
  const output = await openOutput(flags, labels, [...sets, flags.edges, flags.hyperedges]);
  const done = await withRunner({ ...options, onWarning: warn }, (runner) =>
    benchmark(runner, runs, { ...output, onWarning: warn, read: (data) => readData(data, flags) }),
  );
  await output.finish(
    done.map(({ data, outcome: { failure } }) => ({ subject: data, failure })),
    (format) => benchmarkText(format, done),
  );
}
