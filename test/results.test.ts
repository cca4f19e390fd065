// The checked-in results against the suites that make them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXPERIMENTS, listingOf, RESULT_NAMES, readResults, resultsPath, resultsText } from "../benchmarks/results.ts";
import { listDatasets } from "../packages/core/src/node/index.ts";
import { checkedJob, jobOptions, STAMP } from "../packages/graphsure/src/node/jobs/job.ts";
import { GENERATED } from "../packages/graphsure/src/node/suites/experiment.ts";
import { repositoryRoot } from "./support/shared-data.ts";

const files = readdirSync(join(repositoryRoot, "benchmarks/results")).map((file) => file.replace(/\.json$/, ""));
const experiments = EXPERIMENTS.filter(({ series }) => series.length > 0);

test("each name is that of one benchmark, and each experiment has results", () => {
  expect(RESULT_NAMES).toEqual([...new Set(RESULT_NAMES)]);
  expect(RESULT_NAMES).toEqual(expect.arrayContaining(files));
  expect(files).toEqual(expect.arrayContaining(experiments.map(({ name }) => name)));
});

test.for(files)("%s holds the cases of its suite and no others, with its command, seeds and machine", async (name) => {
  const [{ command, seeds, cases }, results] = [await listingOf(name), readResults(name)];
  expect(Object.keys(results.cases).sort()).toEqual(cases.toSorted());
  expect(results).toMatchObject({ command, seeds, machine: expect.stringMatching(/\w, \d+ cores?, Node \d/) });
});

test("results are written in the checked-in form, and an unbounded figure is kept", () => {
  expect(resultsText(readResults("sets"))).toBe(readFileSync(resultsPath("sets"), "utf8"));
  const text = resultsText({ cases: { a: { width: Number.POSITIVE_INFINITY, share: 2 / 3 } }, seeds: [0] });
  expect(JSON.parse(text).cases.a).toEqual({ width: "Infinity", share: 0.66667 });
});

test.for(experiments)("each series of $name is a job on known data, and has a table even alone", (experiment) => {
  const { cases } = readResults(experiment.name);
  const known = [GENERATED, ...listDatasets().map(({ name }) => name)];
  for (const { name, data, protocol, options, seeds } of experiment.series) {
    expect(known).toContain(data);
    const job = { ...STAMP, kind: "case", data: "0".repeat(64), protocol, options: jobOptions(options) };
    expect(checkedJob(JSON.parse(JSON.stringify(job)))).toEqual(job);

    const key = `${name} ${seeds.at(-1)}`;
    const tables = Object.values(experiment.tables({ [key]: cases[key] }));
    expect(tables.length).toBeGreaterThan(0);
    for (const [heading, ...rows] of tables) {
      expect(rows.flat().join(" "), key).not.toMatch(/NaN|undefined|Infinity|±/);
      expect(rows[0].slice(1).join(" "), key).toMatch(/\d/);
      expect(rows.length, key).toBeLessThanOrEqual(4);
      for (const row of rows) expect(row).toHaveLength(heading.length);
    }
  }
});
