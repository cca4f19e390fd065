// npm run benchmark -- NAME…: measures named suites, their experiments or modules in suites/, saves the results, and
// renews the tables of docs/results.md. A run that is stopped resumes from build/benchmarks.
import { mkdir, readFile, rm } from "node:fs/promises";
import { availableParallelism, cpus } from "node:os";
import { writeAtomically } from "@graphsure/core/node";
import { SUITES } from "../packages/graphsure/src/node/suites/catalogue.ts";
import { isSuiteName, SUITE_NAMES } from "../packages/graphsure/src/node/suites/names.ts";
import { fromRoot } from "../scripts/paths.ts";
import { measure } from "./measure.ts";
import { listingOf, RESULT_NAMES, resultsPath, resultsText, withCurrentTables } from "./results.ts";

const names = process.argv.slice(2).flatMap((name) => (isSuiteName(name) ? SUITES[name].map((one) => one.name) : name));
const unknown = names.find((name) => !RESULT_NAMES.includes(name));
if (unknown)
  throw new Error(
    `There is no benchmark ${unknown}. Choose from ${[...new Set([...SUITE_NAMES, ...RESULT_NAMES])].join(", ")}.`,
  );

const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
await mkdir(fromRoot("build/benchmarks"), { recursive: true });
for (const name of names) {
  const [{ command, seeds }, journal] = [await listingOf(name), fromRoot(`build/benchmarks/${name}.journal`)];
  await writeAtomically(
    resultsPath(name),
    resultsText({ command, seeds, machine, cases: await measure(name, journal) }),
  );
  await rm(journal, { force: true });
}
const page = fromRoot("docs/results.md");
await writeAtomically(page, await withCurrentTables(await readFile(page, "utf8")));
