import { rm } from "node:fs/promises";
import { resolve } from "node:path";
import { checkOption, InputError, oneOf, refuseOption, wholeNumber } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { jobOptions } from "../node/jobs/job.ts";
import { withRunner } from "../node/jobs/open-runner.ts";
import { errorOf } from "../node/jobs/results.ts";
import { type BenchmarkJob, type BenchmarkRun, benchmark } from "../node/studies/benchmark.ts";
import { openJournal } from "../node/studies/journal.ts";
import { checkCount, checkSpace, grid, MOST_JOBS } from "../node/studies/space.ts";
import { FIT_DEFAULTS, FIT_RULES, type FitOptions } from "../options.ts";
import { benchmarkText, FORMATS, type Format } from "./benchmark-text.ts";
import { names } from "./flags.ts";
import { formatOf, readData, refuseToOverwrite, warn } from "./io.ts";
import { flagsText, progressLine, type StudyFlags, studyOf } from "./studies.ts";

type BenchmarkFlags = Omit<StudyFlags, "model" | "method"> & {
  readonly model?: string;
  readonly method?: string;
  readonly seeds?: string;
  readonly format?: Format;
  readonly json?: boolean;
  readonly out?: string;
  readonly journal?: string;
};

const DEFAULT_SEEDS = "5";

/** A count of seeds from `first` on, or a list of them. */
function seedsOf(text: string, first: number | undefined): number[] {
  const listed = names(text).map((one) => (Number.isNaN(Number(one)) ? one : Number(one)));
  if (listed.length > 0 && text.includes(",")) {
    if (first !== undefined)
      refuseOption("seed", "is the first of a number of seeds, but these are listed. Leave it out");
    for (const seed of listed) checkOption("seeds", seed, FIT_RULES.seed);
    return [...new Set(listed as number[])];
  }
  checkOption("seeds", listed[0] ?? text, wholeNumber(1, MOST_JOBS));
  return Array.from({ length: Number(text) }, (_, at) => (first ?? FIT_DEFAULTS.seed) + at);
}

function formatFor({ format, json, out }: BenchmarkFlags): { readonly printed: Format; readonly written?: Format } {
  if (format !== undefined) checkOption("format", format, oneOf(Object.values(FORMATS)));
  if (json && (format ?? "json") !== "json") refuseOption("format", `is ${format}, but --json is given. Leave one out`);
  const extensions = Object.keys(FORMATS) as (keyof typeof FORMATS)[];
  return {
    printed: json ? "json" : (format ?? "text"),
    written: out === undefined ? undefined : FORMATS[formatOf(out, extensions)],
  };
}

function runsOf(sets: readonly string[], flags: BenchmarkFlags): { runs: BenchmarkRun[]; options: FitOptions } {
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

export async function runBenchmark(given: readonly string[], flags: BenchmarkFlags): Promise<void> {
  const [sets, { out }, { printed, written }] = [[...new Set(given)], flags, formatFor(flags)];
  const companion = (["edges", "hyperedges"] as const).find((name) => flags[name] !== undefined);
  if (companion && sets.length > 1)
    refuseOption(
      companion,
      "goes with one node table. Put each data set's two tables in a folder, and give the folders",
    );
  const { runs, options } = runsOf(sets, flags);
  const path = flags.journal ?? (out && `${out}.journal`);
  if (out !== undefined && resolve(out) === resolve(path ?? ""))
    throw new InputError(`${out} cannot hold both the table and the journal. Name two files.`);
  for (const file of [out, path])
    if (file !== undefined) await refuseToOverwrite(file, [...sets, flags.edges, flags.hyperedges]);

  const varying = (own: FitOptions): FitOptions =>
    Object.fromEntries(Object.entries(own).filter(([name]) => options[name as keyof FitOptions] === undefined));
  let count = runs.length;
  const job: BenchmarkJob = {
    journal: path === undefined ? undefined : await openJournal(path),
    progress: options.progress,
    onWarning: warn,
    read: (data) => readData(data, flags),
    onStart(left) {
      count = left;
      if (left < runs.length) console.error(`${runs.length - left} of ${runs.length} runs are in ${path} already.`);
    },
    onFinished: ({ done, outcome }, { data, options: own, seed }) =>
      progressLine(
        options,
        `${done}/${count} ${data} ${flagsText({ ...varying(own), seed })}${outcome.failure ? ": failed" : ""}`,
      ),
  };
  const done = await withRunner({ ...options, onWarning: warn }, (runner) => benchmark(runner, runs, job));

  const failures = done.flatMap(({ data, outcome: { failure } }) =>
    failure ? { ...failure, message: `${data}: ${failure.message}` } : [],
  );
  if (failures.length === done.length) throw await errorOf(failures[0]);
  console.log(benchmarkText(printed, done));
  if (out !== undefined && written) await writeAtomically(out, `${benchmarkText(written, done)}\n`);
  if (failures.length === 0) {
    if (flags.journal === undefined && path) await rm(path, { force: true });
    return;
  }
  const [first] = failures;
  for (const { message } of failures) if (message !== first.message) warn(message);
  throw await errorOf({ ...first, message: `${failures.length} of ${done.length} runs failed. ${first.message}` });
}
