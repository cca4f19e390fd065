// npm run benchmark -- SUITE…: measures the suites, saves their results and renews the tables of docs/results.md.
// A run that is stopped resumes from build/benchmarks. With no suite, only the tables are renewed.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { pathToFileURL } from "node:url";
import { build } from "tsdown";
import { bundling } from "../scripts/bundling.ts";
import { fromRoot } from "../scripts/paths.ts";
import { type Results, readResults, resultsPath, SUITE_NAMES, withCurrentTables } from "./results.ts";
import type { Suite } from "./suite.ts";

function replaceFile(path: string, text: string): void {
  writeFileSync(`${path}.tmp`, text);
  renameSync(`${path}.tmp`, path);
}

function resultsText({ command, machine, cases }: Results): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(5)) : value;
  const lines = Object.entries(cases).map(([name, one]) => `${JSON.stringify(name)}:${JSON.stringify(one, rounded)}`);
  return `${JSON.stringify({ command, machine }).slice(0, -1)},"cases":{\n${lines.join(",\n")}\n}}\n`;
}

/** A suite may train through the packages' sources, which run only when bundled. */
async function bundledSuite(name: string): Promise<Suite> {
  const entry = { [`suite-${name}`]: `benchmarks/suites/${name}.ts` };
  await build({
    ...bundling("../dist/binaries/"),
    entry,
    outDir: "build",
    clean: false,
    dts: false,
    fixedExtension: true,
  });
  return (await import(pathToFileURL(fromRoot(`build/suite-${name}.mjs`)).href)).suite;
}

async function measure(name: string): Promise<void> {
  const progress = fromRoot(`build/benchmarks/${name}.json`);
  const results = readResults(progress) ?? {
    command: `npm run benchmark -- ${name}`,
    machine: `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`,
    cases: {},
  };
  for (const [key, run] of Object.entries((await bundledSuite(name)).cases)) {
    results.cases[key] ??= await run();
    replaceFile(progress, resultsText(results));
    console.error(name, key, JSON.stringify(results.cases[key]));
  }
  renameSync(progress, resultsPath(name));
}

const names = process.argv.slice(2);
const unknown = names.find((name) => !SUITE_NAMES.includes(name));
if (unknown) throw new Error(`There is no suite ${unknown}. The suites are ${SUITE_NAMES.join(", ")}.`);
mkdirSync(fromRoot("build/benchmarks"), { recursive: true });
for (const name of names) await measure(name);
const page = fromRoot("docs/results.md");
replaceFile(page, await withCurrentTables(readFileSync(page, "utf8")));
