// `benchmark` on a named suite.
import { checkOption, InputError, kebab } from "@graphsure/core";
import { withRunner } from "../node/jobs/open-runner.ts";
import { checkCount } from "../node/studies/space.ts";
import { SUITES } from "../node/suites/catalogue.ts";
import { casesOf, type Experiment } from "../node/suites/experiment.ts";
import { SUITE_NAMES, type SuiteName } from "../node/suites/names.ts";
import { runCases } from "../node/suites/run-cases.ts";
import { select } from "../node/suites/select.ts";
import { FIT_RULES, type FitOptions } from "../options.ts";
import { listText, suitesText } from "./benchmark-list.ts";
import { type OutputFlags, openOutput, printedFormat } from "./benchmark-output.ts";
import { seedsOf } from "./benchmark-seeds.ts";
import { suiteText } from "./benchmark-suite-text.ts";
import { names } from "./flags.ts";
import { warn } from "./io.ts";

export interface SuiteFlags extends OutputFlags, Pick<FitOptions, "backend" | "threads" | "queue"> {
  readonly experiments?: readonly string[];
  readonly data?: readonly string[];
  readonly model?: string;
  readonly seeds?: string;
  readonly list?: boolean;
}

const PRINTING = ["suite", "list", "format", "json", "progress"];
const CHOOSING = ["experiments", "data", "model", "seeds"];
const RUNNING = ["out", "journal", "queue", "backend", "threads"];

function checkFlags(suite: SuiteName | undefined, flags: SuiteFlags, typed: readonly string[]): void {
  const refuse = (allowed: readonly string[], cause: string): void => {
    const stray = typed.find((name) => !allowed.includes(name));
    if (stray) throw new InputError(`--${flags[stray as "list"] === false ? "no-" : ""}${kebab(stray)} ${cause}.`);
  };
  if (!suite)
    refuse(PRINTING, `does not go with the list of all suites. Leave it out, or name one: ${SUITE_NAMES.join(", ")}`);
  refuse(
    [...PRINTING, ...CHOOSING, ...RUNNING],
    `does not go with the suite ${suite}, which has its own settings. Cut it down with --experiments, --data, --models or --seeds; or for other settings, give data sets in its place`,
  );
  if (flags.list) refuse([...PRINTING, ...CHOOSING], "does not go with --list, which runs nothing. Leave one out");
  for (const name of ["backend", "threads"] as const)
    if (flags[name] !== undefined) checkOption(name, flags[name], FIT_RULES[name]);
}

function chosenOf(suite: SuiteName, { experiments, data, model, seeds }: SuiteFlags): Experiment[] {
  return select(suite, SUITES[suite], {
    experiments,
    data,
    models: model === undefined ? undefined : names(model),
    seeds: seeds === undefined ? undefined : seedsOf(seeds),
  });
}

/** Without a suite, lists them all. */
export async function benchmarkSuite(
  suite: SuiteName | undefined,
  flags: SuiteFlags,
  typed: readonly string[],
): Promise<void> {
  checkFlags(suite, flags, typed);
  if (!suite) return console.log(suitesText(printedFormat(flags), SUITES));
  const experiments = chosenOf(suite, flags);
  checkCount(
    experiments.flatMap(({ series }) => series).reduce((sum, { seeds }) => sum + seeds.length, 0),
    "runs",
  );
  if (flags.list) return console.log(listText(printedFormat(flags), experiments));

  // The published times are those of one thread.
  const [{ queue, backend, threads = 1 }, cases] = [flags, casesOf(experiments)];
  const labels = cases.map(({ experiment, name }) => `${experiment}: ${name}`);
  const output = await openOutput(flags, labels);
  if (!output.journal && cases.length > 1 && flags.progress !== false)
    console.error(`These ${cases.length} runs can be stopped and resumed only with --out or --journal.`);
  const done = await withRunner({ queue, threads, onWarning: warn }, (runner) =>
    runCases(runner, cases, { ...output, backend, onWarning: warn }),
  );
  await output.finish(
    done.map(({ outcome: { failure } }, at) => ({ subject: labels[at], failure })),
    (format) => suiteText(format, experiments, done),
  );
}
