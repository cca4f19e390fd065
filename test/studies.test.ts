import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { benchmarkText } from "../packages/graphsure/src/cli/benchmark-text.ts";
import { fit, writeGraph } from "../packages/graphsure/src/index.ts";
import { withRunner } from "../packages/graphsure/src/node/jobs/open-runner.ts";
import { randomPoints } from "../packages/graphsure/src/node/studies/space.ts";
import { tune } from "../packages/graphsure/src/node/studies/tune.ts";
import { filesIn, parseCsv } from "./support/cli.ts";
import { communityGraph, TOPICS } from "./support/graphs.ts";
import { runHere } from "./support/in-process.ts";
import { scratchFolder } from "./support/scratch.ts";

const quiet = { threads: 1, onWarning() {} };
const QUICK = "--width 8 --epochs 10 --threads 1";

async function project(graph = communityGraph()) {
  const folder = scratchFolder();
  await writeGraph(join(folder, "g.gexf"), graph);
  return { folder, graph, run: (line) => runHere(folder, line) };
}

describe("tune", () => {
  test.for([
    ["topic", "accuracy", (label) => TOPICS[(TOPICS.indexOf(label) + 1) % 3], { method: "cf-gnn" }],
    ["price", "rmse", (price) => -price, { model: "sas", depth: 4, exit: "set", setSize: 900 }],
  ])("reads no calibration or test label of %s, and does read validation's", async ([target, metric, spoil, more]) => {
    const graph = communityGraph();
    const fixed = { target, features: ["hint", "size"], model: "gcn", width: 8, epochs: 10, ...more };
    const points = [0.0001, 0.1, 0.01].map((lr) => ({ lr }));
    const parts = (await fit(graph, { target, epochs: 1, method: "split", ...quiet })).predict(graph);
    async function tuned(spoilt) {
      const copy = graph.copy();
      for (const [node, { split }] of parts) if (spoilt.includes(split)) copy.updateNodeAttribute(node, target, spoil);
      const tuning = await withRunner(quiet, (runner) => tune(runner, copy, { fixed, points, ...quiet }));
      expect(tuning.metric).toBe(metric);
      return tuning.trials.map(({ seconds, ...rest }) => rest);
    }
    const trials = await tuned([]);
    expect(trials.at(-1).options).toEqual({ lr: 0.0001 });
    expect(await tuned(["calibration", "test"])).toEqual(trials);
    expect(await tuned(["validation"])).not.toEqual(trials);
  });

  test("saves the model that its best flags train, whose validation accuracy it printed", async () => {
    const { folder, graph, run } = await project();
    const task = `@g.gexf --target topic --method split ${QUICK} --vary model=gcn,sage --vary residual=false,true`;
    const { best, trials, report } = JSON.parse((await run(`tune ${task} --out @tuned --json`)).stdout);
    expect(trials.map(({ trial }) => trial).sort()).toEqual([1, 2, 3, 4]);
    expect(best.validation).toBe(Math.max(...trials.map(({ validation }) => validation)));
    expect(report.model).toBe(best.options.model);
    await run(`train @g.gexf ${best.flags} --out @trained`);
    const files = filesIn(join(folder, "tuned"));
    expect(files).toEqual(filesIn(join(folder, "trained")));
    const rows = parseCsv(files["predictions.csv"]).filter(({ split }) => split === "validation");
    expect(rows.filter(({ id, label }) => label === graph.getNodeAttribute(id, "topic")).length / rows.length).toBe(
      best.validation,
    );
  });

  test("lists a failed trial last, and goes on", async () => {
    const { stdout, stderr } = await (await project()).run(`tune @g.gexf --target price ${QUICK} --vary lr=1e30,0.01`);
    expect(stdout).toMatch(
      /^trial +lr +validation RMSE.*\n2 +0.01 .*\n1 +1e\+30 +failed\n\nBest on validation: .*--lr 0.01/,
    );
    expect(stderr).toMatch(/Trial 1 failed. Training diverged/);
  });

  test("draws distinct trials by seed: whole numbers evenly, and a wide range on a log scale", () => {
    const space = new Map(
      Object.entries({ lr: { least: 1e-4, most: 1 }, depth: { least: 1, most: 4 }, dropout: { least: 0, most: 0.6 } }),
    );
    const points = randomPoints(space, 2000, 3);
    const share = (holds) => points.filter(holds).length / points.length;
    expect(share(({ lr }) => lr < 0.01)).toBeCloseTo(0.5, 1);
    expect(share(({ dropout }) => dropout < 0.15)).toBeCloseTo(0.25, 1);
    for (const value of [1, 2, 3, 4]) expect(share(({ depth }) => depth === value)).toBeCloseTo(0.25, 1);
    expect(randomPoints(space, 5, 3)).toEqual(points.slice(0, 5));
    expect(randomPoints(space, 5, 4)).not.toEqual(points.slice(0, 5));
    expect(randomPoints(new Map([["depth", [1, 2]]]), 5, 0)).toHaveLength(2);
  });
});

describe("benchmark", () => {
  const task = `benchmark @g.gexf --target topic ${QUICK} --methods split`;

  test("gives the mean and deviation of fit's own results, each seed on the next public split", async () => {
    const graph = communityGraph();
    const partAt = (at) => ["train", "train", "validation", "test", "test"][at % 5];
    graph.updateEachNodeAttributes((key, own) => ({
      ...own,
      s0: partAt(+key.slice(1)),
      s1: partAt(+key.slice(1) + 2),
    }));
    graph.setAttribute("graphsure", { target: "topic", splits: ["s0", "s1"] });
    const { folder, run } = await project(graph);
    const { rows, runs } = JSON.parse((await run(`${task} --models gcn,sage --seeds 3 --json --out @t.csv`)).stdout);
    expect(runs.slice(0, 3).map(({ split }) => split)).toEqual([0, 1, 0].map((at) => `public split ${at}`));
    const own = [];
    for (const seed of [0, 1, 2]) {
      const options = { model: "sage", method: "split", width: 8, epochs: 10, seed, split: `public:${seed % 2}` };
      own.push((await fit(graph, { ...options, ...quiet })).report.test);
    }
    for (const [column, name] of [
      ["value", "accuracy"],
      ["coverage", "coverage"],
      ["meanSize", "meanSize"],
    ]) {
      const [a, b, c] = own.map((test) => test[name]);
      expect(rows[1][column].mean).toBeCloseTo((a + b + c) / 3, 12);
      expect(rows[1][column].deviation).toBeCloseTo(Math.hypot(a - b, b - c, c - a) / Math.sqrt(6), 12);
    }
    const table = parseCsv(readFileSync(join(folder, "t.csv"), "utf8"));
    expect(table.map(({ model, value }) => [model, Number(value)])).toEqual(
      rows.map(({ options, value }) => [options.model, value.mean]),
    );
    expect(existsSync(join(folder, "t.csv.journal"))).toBe(false);
  });

  test("goes on from its journal, unless the data have changed", async () => {
    const { folder, graph, run } = await project();
    const line = `benchmark @g.gexf --target price ${QUICK} --method split --alpha 0.001 --journal @j --json`;
    const first = await run(`${line} --seeds 2`);
    // A journal from before there were suites has no `cases`.
    const { cases, ...earlier } = JSON.parse(readFileSync(join(folder, "j"), "utf8"));
    writeFileSync(join(folder, "j"), JSON.stringify(earlier));
    const second = await run(`${line} --seeds 0,1,5`);
    expect(second.stderr).toMatch(/^2 of 3 runs are in .*\n1\/1 .*--seed 5\n$/);
    const { rows, runs } = JSON.parse(second.stdout);
    expect(runs.slice(0, 2)).toEqual(JSON.parse(first.stdout).runs);
    expect(rows[0].meanWidth).toEqual({ mean: "Infinity" });
    await writeGraph(join(folder, "g.gexf"), graph.setNodeAttribute("n0", "size", 1));
    expect((await run(`${line} --seeds 1`)).stderr).toMatch(/^1\/1 /);
    writeFileSync(join(folder, "j"), "my notes");
    expect((await run(line)).failure.message).toMatch(/cannot be read as a benchmark's journal/);
    expect(readFileSync(join(folder, "j"), "utf8")).toBe("my notes");
  });

  test("prints what it has when some runs fail, and then fails", async () => {
    const { stdout, failure } = await (await project()).run(
      `${task} --seeds 1 --vary head=postnet,qpi --format markdown`,
    );
    expect(stdout).toMatch(/^\| data .* head .*\n\| -+ .*\n.* postnet .* accuracy .*%.*\n.* qpi .* 0 \(1 failed\) /);
    expect(failure.message).toMatch(/^1 of 2 runs failed.*qpi/);
  });

  test("keeps a file's name as text", () => {
    const done = [{ data: "=a|<b>,c", options: {}, seed: 0, outcome: { result: { test: { rmse: 1 }, seconds: 1 } } }];
    expect(parseCsv(`${benchmarkText("csv", done)}\n`)[0].data).toBe("'=a|<b>,c");
    expect(benchmarkText("markdown", done)).toContain("| =a\\|\\<b\\>,c |");
  });
});

test.for([
  ["tune --vary seed=1,2", /seed .* same validation labels/],
  ["tune --vary score=lac,aps", /score .* before calibration/],
  ["tune --vary threads=1,2", /must be an option of train/],
  ["tune --vary lr", /must be an option of train/],
  ["tune --vary depth=0,2", /depth \(--depth\) is 0/],
  ["tune --vary lr=0.1..0.01 --trials 2", /lower end first/],
  ["tune --vary lr=0.01..0.1", /needs random trials/],
  ["tune --vary lr=0.1 --vary lr=0.2", /varied twice/],
  ["tune --vary lr=0.1 --lr 0.2", /both set and varied/],
  ["tune --split 60/0/20/20", /validation labels, and there are none/],
  ["tune --epochs 1 --metric rmse", /give no rmse.*accuracy/],
  ["benchmark --models gcn,gnc", /model \(--model\) is "gnc"/],
  ["benchmark --seeds 0", /seeds \(--seeds\) is 0/],
  ["benchmark --seeds 9000 --models gcn,sage", /18000 runs, above the limit/],
  ["benchmark --out @t.xlsx", /must end in/],
  ["benchmark --journal @g.gexf", /would overwrite the input/],
])("refuses %s", async ([line, message]) => {
  const { failure } = await (await project(communityGraph({ nodes: 60 }))).run(`${line} @g.gexf --target topic`);
  expect(failure).toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});
