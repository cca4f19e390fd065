import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { readResults } from "../benchmarks/results.ts";
import { fit, loadDataset } from "../packages/graphsure/src/index.ts";
import { checkedJob, STAMP } from "../packages/graphsure/src/node/jobs/job.ts";
import { tunedModels } from "../packages/graphsure/src/node/suites/experiments/tuned-models.ts";
import { graphsure, parseCsv, writeTables } from "./support/cli.ts";
import { communityGraph } from "./support/graphs.ts";
import { runHere } from "./support/in-process.ts";
import { hasRedis, startRedis, startWorker } from "./support/queue.ts";
import { scratchFolder } from "./support/scratch.ts";
import { dataRoot, hasData } from "./support/shared-data.ts";

const QUICK = vi.hoisted(() => ({ model: "gcn", depth: 1, width: 4, epochs: 2, method: "split" }));

// The real settings train for minutes.
vi.mock("../packages/graphsure/src/node/suites/long-range.ts", () => ({
  LONG_RANGE: [
    { data: "ring-transfer", name: "gcn", options: QUICK, seeds: 2 },
    { data: "ring-transfer", name: "unfit", options: { ...QUICK, head: "qpi" }, seeds: 1 },
  ],
}));

const run = (line, folder = scratchFolder()) => runHere(folder, `benchmark ${line}`);
const resultsIn = ({ stdout }) => JSON.parse(stdout).runs.map(({ result: { seconds, ...rest } }) => rest);

test("a suite gives fit's own results in each format, and goes on from its journal", async () => {
  const [folder, line] = [scratchFolder(), "long-range --models gcn --journal @j"];
  await run(`${line} --seeds 1`, folder);
  const json = await run(`${line} --json --out @t.md`, folder);
  expect(json.stderr).toMatch(/^1 of 2 runs are in .*\n1\/1 long-range: ring-transfer gcn 1\n/);

  const [graph, own] = [await loadDataset("ring-transfer", { form: "arrays" }), []];
  for (const seed of [0, 1]) {
    const { report } = await fit(graph, { ...QUICK, seed, threads: 1, onWarning() {} });
    own.push({ ...report.test, epochs: 2 });
  }
  expect(resultsIn(json)).toEqual(own);

  const [a, b] = own.map(({ coverage }) => coverage);
  const [mean, deviation] = [(a + b) / 2, Math.abs(a - b) / Math.SQRT2];
  const csv = await run(`${line} --format csv`, folder);
  const row = parseCsv(csv.stdout).find(({ measure }) => measure === "coverage");
  expect(row).toMatchObject({ experiment: "long-range", data: "ring-transfer", model: "gcn", runs: "2", failed: "0" });
  expect(Number(row.mean)).toBeCloseTo(mean, 12);
  expect(Number(row.deviation)).toBeCloseTo(deviation, 12);
  const cell = `${(100 * mean).toFixed(1)} ± ${(100 * deviation).toFixed(1)}`;
  expect(readFileSync(join(folder, "t.md"), "utf8")).toContain(`| ${cell} |`);
  expect((await run(line, folder)).stdout).toContain(`  ${cell}  `);
});

test("a case that fails is counted, the rest are written and kept, and the command fails", async () => {
  const folder = scratchFolder();
  const { stdout, failure } = await run("long-range --seeds 1 --out @t.json", folder);
  expect(stdout).toMatch(/Runs: 1 \(1 failed.*\n\nData .*\nring-transfer +gcn .*\n$/);
  expect(failure.message).toMatch(/^1 of 2 runs failed. long-range: ring-transfer unfit 0: .*qpi/);
  expect(JSON.parse(readFileSync(join(folder, "t.json"), "utf8")).runs[1].error).toMatch(/qpi/);
  expect(existsSync(join(folder, "t.json.journal"))).toBe(true);
});

test.skipIf(!hasRedis)("a worker with no files gives the local results", async () => {
  const [{ url }, line] = [await startRedis(), "long-range --models gcn --json"];
  const worker = await startWorker(`--queue ${url} --threads 1`, { GRAPHSURE_DATA: scratchFolder() });
  expect(resultsIn(await run(`${line} --queue ${url}`))).toEqual(resultsIn(await run(line)));
  await worker.printed(/Finished.*\(case\)/);
});

test("a case's job holds only a known protocol and options that are data", () => {
  const job = { ...STAMP, kind: "case", data: "0".repeat(64), protocol: { name: "fit" }, options: {} };
  expect(checkedJob(job)).toEqual(job);
  expect(() => checkedJob({ ...job, protocol: { name: "other" } })).toThrow(/not valid at "protocol.name"/);
  expect(() => checkedJob({ ...job, protocol: { name: "fit", more: 1 } })).toThrow(/not valid at "protocol"/);
  expect(() => checkedJob({ ...job, options: { checkpoint: "a" } })).toThrow(/no option "checkpoint"/);
});

// Within 2%, since instruction sets round differently.
test.skipIf(!hasData).for([
  ["node-intervals", "gcn", "anaheim gcn 0", ["cqr", "rrGnn", "coverage"]],
  ["heads", "paper", "anaheim random paper 0", ["width", "span"]],
])("the suite gives a checked-in result of %s again", async ([experiment, model, name, fields]) => {
  vi.stubEnv("GRAPHSURE_DATA", dataRoot);
  onTestFinished(() => vi.unstubAllEnvs());
  const line = `intervals --experiments ${experiment} --data Anaheim --models ${model} --seeds 1 --json`;
  const [[result], expected] = [resultsIn(await run(line)), readResults(experiment).cases[name]];
  for (const field of fields) expect(Math.abs(result[field] / expected[field] - 1), field).toBeLessThan(0.02);
});

test("tuned models stand beside the published figures, in the data set's own metric", () => {
  const settings = [
    { data: "tolokers", name: "gcn", options: { model: "gcn", depth: 2 }, seeds: 2 },
    { data: "tolokers", name: "sas-exits", options: { model: "sas", depth: 15 }, seeds: 1 },
  ];
  const common = { accuracy: 0.1, coverage: 0.9, meanSize: 1.25, epochs: 9 };
  const { own } = tunedModels("own", settings).tables({
    "tolokers gcn 0": { ...common, auc: 0.8, seconds: 10 },
    "tolokers gcn 1": { ...common, auc: 0.82, seconds: 20 },
    "tolokers sas-exits 0": { ...common, auc: 0.7, seconds: 5, meanDepth: 7.5 },
  });
  expect(own.map((row) => row.join("|"))).toEqual([
    "Data|Model|Metric|Test, %|Published, %|Best published, %|Coverage, %|Set size|Mean depth|CPU, s|Runs",
    "tolokers|gcn|AUC|81.0 ± 1.4|83.6|85.9 (Polynormer-r)|90.0 ± 0.0|1.25 ± 0.00|2|15.0|2",
    "tolokers|sas-exits|AUC|70.0||85.9 (Polynormer-r)|90.0|1.25|7.5 of 15|5.0|1",
  ]);
});

test("--list shows what is chosen, and reads no data", async () => {
  vi.stubEnv("GRAPHSURE_DATA", scratchFolder());
  onTestFinished(() => vi.unstubAllEnvs());
  const { stdout } = await run("conformal --list --data cora_ml,NCI1 --seeds 1,4 --format csv");
  expect(parseCsv(stdout).map(({ experiment, data, seeds }) => `${experiment} ${data} ${seeds}`)).toEqual([
    "nodes cora-ml 1,4",
    "graphs nci1 1,4",
    "sets cora-ml 1,4",
  ]);
  const { experiments } = JSON.parse((await run("--list --json")).stdout);
  expect(experiments.find(({ experiment }) => experiment === "graphs")).toMatchObject({ suite: "conformal", runs: 10 });
});

test("a folder with a suite's name is still data, and --suite names the suite", () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "shift"));
  writeTables(join(folder, "shift"), communityGraph({ nodes: 60 }));
  const data = graphsure(folder, "benchmark shift --target topic --epochs 1 --method split --seeds 1 --threads 1");
  expect(data.stdout).toMatch(/^data .*\nshift .* accuracy /);
  expect(data.stderr).toContain("give --suite shift");
  expect(graphsure(folder, "benchmark --suite shift --list").stdout).toMatch(/^size-shift +proteins /m);
});

test.for([
  ["--json", /needs one or more data sets, or a suite: heterophilic, /],
  ["--suite shifts", /suite \(--suite\) is "shifts". It must be one of/],
  ["shift cora-ml", /runs alone, but cora-ml .* --data/],
  ["shift intervals", /runs alone, but intervals/],
  ["shift --lr 0.1", /^--lr does not go with the suite shift/],
  ["shift --no-weight", /^--no-weight does not go with the suite shift/],
  ["shift --methods split", /^--method does not go with the suite shift/],
  [
    "shift --experiments sets",
    /"sets", which is not in the suite shift. Choose from size-shift, unfamiliar, heads-shift/,
  ],
  ["shift --experiments unfamiliar --data dd", /"dd", .* Choose from cora-ml, amazon-electronics-photo/],
  ["shift --data ,", /data \(--data\) is empty/],
  ["shift --seeds 9000", /above the limit/],
  ["shift --threads 0", /threads \(--threads\) is 0/],
  ["shift --list --out @t.md", /^--out does not go with --list/],
  ["--list --seeds 2", /^--seeds does not go with the list of all suites/],
  ["cora-ml --experiments nodes", /experiments \(--experiments\) does not go with data sets/],
])("refuses benchmark %s", async ([line, message]) => {
  expect((await run(line)).failure).toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});
