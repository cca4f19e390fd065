// Hands an experiment, or a module in suites/, to the package's runner.
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "tsdown";
import { throwFailures, track } from "../packages/graphsure/src/cli/benchmark-output.ts";
import { warn } from "../packages/graphsure/src/cli/io.ts";
import type { withRunner } from "../packages/graphsure/src/node/jobs/open-runner.ts";
import { checkedResult, type Outcome } from "../packages/graphsure/src/node/jobs/results.ts";
import type { Outcomes } from "../packages/graphsure/src/node/jobs/runner.ts";
import { resume, type Tracking } from "../packages/graphsure/src/node/studies/resume.ts";
import { casesOf, type Experiment, type Measurements } from "../packages/graphsure/src/node/suites/experiment.ts";
import { runCases } from "../packages/graphsure/src/node/suites/run-cases.ts";
import { bundling } from "../scripts/bundling.ts";
import { fromRoot } from "../scripts/paths.ts";
import { EXPERIMENTS, listingOf } from "./results.ts";
import type { Suite } from "./suite.ts";

/** The packages' sources train only when bundled. */
async function bundled<Exports>(source: string): Promise<Exports> {
  const name = `bundled-${basename(source, ".ts")}`;
  const output = { outDir: "build", clean: false, dts: false, fixedExtension: true };
  await build({ ...bundling("../dist/binaries/"), entry: { [name]: source }, ...output });
  return import(pathToFileURL(fromRoot(`build/${name}.mjs`)).href);
}

async function runExperiment(experiment: Experiment, tracking: Tracking): Promise<Outcome<"case">[]> {
  const jobs = await bundled<{ withRunner: typeof withRunner }>("packages/graphsure/src/node/jobs/open-runner.ts");
  const done = await jobs.withRunner({ threads: 1, onWarning: warn }, (runner) =>
    runCases(runner, casesOf([experiment]), { ...tracking, onWarning: warn }),
  );
  return done.map(({ outcome }) => outcome);
}

/** Its cases are code, so they run here, and the first that throws ends the run. */
async function runModule(name: string, tracking: Tracking): Promise<Outcome<"case">[]> {
  const { cases } = (await bundled<{ suite: Suite }>(`benchmarks/suites/${name}.ts`)).suite;
  async function* start(left: readonly string[]): Outcomes<"case"> {
    for (const [at, key] of left.entries())
      yield [at, { result: checkedResult("case", await cases[key]()), warnings: [] }];
  }
  return resume({ kind: "case", runs: Object.keys(cases), identityOf: (key) => [name, key], start }, tracking);
}

export async function measure(name: string, journal: string): Promise<Measurements> {
  const [{ cases }, experiment] = [await listingOf(name), EXPERIMENTS.find((one) => one.name === name)];
  const labels = cases.map((key) => `${name}: ${key}`);
  const tracking = await track(labels, { journal });
  const outcomes = await (experiment ? runExperiment(experiment, tracking) : runModule(name, tracking));
  await throwFailures(outcomes.map(({ failure }, at) => ({ subject: labels[at], failure })));
  return Object.fromEntries(outcomes.flatMap(({ result }, at) => (result ? [[cases[at], result]] : [])));
}
