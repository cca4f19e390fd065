import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fit, load, readGraph } from "graphsure";
import { describe, expect, test } from "vitest";
import { FLAGS } from "../packages/core/src/flags.ts";
import { createProgram } from "../packages/graphsure/src/cli/program.ts";
import { CLI, filesIn, graphsure, parseCsv, writeTables } from "./support/cli.ts";
import { communityGraph, TOPICS } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";

const DATA = "nodes.csv --edges edges.csv --threads 1";
const TRAIN = `train ${DATA} --target topic --model gcn --width 8 --epochs 5`;
const PREDICT = `predict run ${DATA}`;
const share = expect.toSatisfy((value) => typeof value === "number" && value >= 0 && value <= 1);

/** A folder with a graph's tables, and the command running in it. */
function project(graph = communityGraph({ nodes: 100 })) {
  const folder = scratchFolder();
  writeTables(folder, graph);
  const path = (name) => join(folder, name);
  const run = (line) => graphsure(folder, line);
  const output = (line) => {
    const { status, stdout, stderr } = run(line);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const read = () => readGraph(path("nodes.csv"), { edges: path("edges.csv") });
  const save = async () =>
    (await fit(await read(), { target: "topic", model: "gcn", epochs: 2, threads: 1 })).save(path("run"));
  return { folder, path, run, output, read, save, text: (name) => readFileSync(path(name), "utf8") };
}

function expectFailure({ status, stdout, stderr }, expectedStatus, ...parts) {
  expect({ status, stdout }, stderr).toEqual({ status: expectedStatus, stdout: "" });
  for (const part of parts) expect(stderr).toContain(part);
  expect(stderr).not.toMatch(/^\s+at /m);
}

describe("train and predict", () => {
  test("classes: both write the library's predictions, for every node in order", async () => {
    const graph = communityGraph({ nodes: 100 });
    graph.removeNodeAttribute("n7", "topic");
    const { path, run, output, read, text } = project(graph);
    const trained = run(`${TRAIN} --out run`);
    expect(trained).toMatchObject({ status: 0, stderr: "" });
    expect(trained.stdout).toMatch(/100 nodes.*3 classes.*coverage.*at least 90%.*random sample/s);
    expect(Object.keys(filesIn(path("run")))).toEqual([
      "model.json",
      "predictions.csv",
      "report.html",
      "weights.safetensors",
    ]);

    const csv = text("run/predictions.csv");
    expect(run(PREDICT)).toEqual({ status: 0, stdout: csv, stderr: "" });
    const predictions = [...(await load(path("run"), { threads: 1 })).predict(await read())];
    expect(csv).toMatch(/^id,label,set,p_art,p_law,p_ml,split,uncertainty\n/);
    expect(parseCsv(csv)).toEqual(
      predictions.map(([id, { label, set, probabilities, split = "", uncertainty }]) => ({
        ...{ id, label, set: set.join("|"), split, uncertainty: String(uncertainty.total) },
        ...Object.fromEntries(TOPICS.map((topic) => [`p_${topic}`, String(probabilities[topic])])),
      })),
    );
    expect(parseCsv(csv).map(({ id }) => id)).toEqual(graph.nodes());
    expect(parseCsv(csv).filter(({ split }) => split === "")).toMatchObject([{ id: "n7" }]);

    const json = {
      task: "classification",
      alpha: 0.1,
      predictions: predictions.map(([id, rest]) => ({ id, ...rest })),
    };
    expect(JSON.parse(output(`${PREDICT} --json --out out.csv`))).toEqual(json);
    expect(output(`${PREDICT} --out out.json`)).toBe("");
    expect([text("out.csv"), JSON.parse(text("out.json"))]).toEqual([csv, json]);
  });

  test("--json prints the report and nothing else", () => {
    const { output } = project();
    expect(JSON.parse(output(`${TRAIN} --target colour --split 20/10/35/35 --alpha 0.2 --json`))).toMatchObject({
      ...{ task: "classification", model: "gcn", method: "split", alpha: 0.2, backend: "native", epochs: 5 },
      msPerEpoch: expect.toSatisfy((time) => time > 0),
      counts: { train: 20, validation: 10, calibration: 35, test: 35 },
      test: { accuracy: share, auc: share, ece: share, coverage: share, meanSize: expect.any(Number) },
    });
  });

  test('too few calibration labels give "Infinity", and a warning on standard error', () => {
    const { run, output, text } = project();
    const { stdout, stderr } = run(`${TRAIN} --target price --alpha 0.01 --backend wasm --json --out run`);
    const unbounded = { lower: "-Infinity", upper: "Infinity" };
    expect(stderr).toMatch(/^warning: .*\b99\b/m);
    expect(JSON.parse(stdout)).toMatchObject({
      ...{ task: "regression", backend: "wasm" },
      test: { coverage: 1, meanWidth: "Infinity" },
    });
    expect(text("run/predictions.csv")).toMatch(
      /^id,value,lower,upper,split,uncertainty\nn0,[\d.]+,-Infinity,Infinity,\w+,[\d.]+\n/,
    );
    expect(JSON.parse(output(`${PREDICT} --json`)).predictions[0]).toMatchObject(unbounded);
  });

  test("keys and classes stay text in a spreadsheet", () => {
    const keys = {
      "=1+1": "'=1+1",
      "@SUM(A1)": "'@SUM(A1)",
      "+a": "'+a",
      "-a": "'-a",
      "-1": "-1",
      'a,"b"\nc': 'a,"b"\nc',
    };
    const graph = communityGraph({ nodes: 100 });
    for (const key of Object.keys(keys)) graph.addNode(key, graph.getNodeAttributes("n0"));
    const renamed = { art: "=A1", law: "-a|b", ml: "@c;=d" };
    graph.updateEachNodeAttributes((_, values) => ({ ...values, topic: renamed[values.topic] }));
    const { output, text } = project(graph);
    output(`${TRAIN} --alpha 0.001 --out run`);
    const rows = parseCsv(text("run/predictions.csv"));
    expect(rows.slice(100).map(({ id }) => id)).toEqual(Object.values(keys));
    for (const { label, set } of rows) {
      expect(["'=A1", "'-a|b", "'@c;=d"]).toContain(label);
      expect([
        set[0],
        ...set
          .slice(1)
          .split(/(?<!\\)\|/)
          .sort(),
      ]).toEqual(["'", "-a\\|b", "=A1", "@c;=d"]);
    }
  });

  test("a reader that closes the pipe early is no failure", async () => {
    const { folder, save } = project(communityGraph({ nodes: 6000 }));
    await save();
    const child = spawn(process.execPath, [CLI, ...PREDICT.split(" ")], { cwd: folder });
    child.stdout.once("data", () => child.stdout.destroy());
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect({ status, stderr: errors.join("") }).toEqual({ status: 0, stderr: "" });
  });
});

describe("--help", () => {
  test("lists the commands and the exit statuses", () => {
    const { output } = project();
    expect(output("--help")).toMatch(/train.*predict.*0 done, 2 bad input or usage, 1 other/s);
    expect(output("predict --help")).toMatch(/--out.*--json.*--edges.*Example/s);
  });

  test("states the library's defaults", async () => {
    const { output, read } = project();
    const entries = output("train --help").replace(/\n {3,}/g, " ");
    const stated = (flag) => entries.match(`--${flag} <.*\\(default: (?:public.* else )?([\\w./]+)`)[1];
    const numbers = ["alpha", "seed", "epochs", "patience", "lr"].map((flag) => [flag, Number(stated(flag))]);
    const words = ["split", "direction", "weight", "backend"].map((flag) => [flag, stated(flag)]);
    const defaults = Object.fromEntries([...numbers, ...words]);

    const graph = (await read()).copy({ type: "mixed" });
    graph.addDirectedEdge("n0", "n50");
    graph.updateEachEdgeAttributes((_, __, source) => ({ weight: source.length }));
    const outcome = async (options) => {
      const model = await fit(graph, { target: "topic", model: "gcn", width: 8, threads: 1, ...options });
      return [{ ...model.report, msPerEpoch: 0 }, model.predict(graph)];
    };
    expect(await outcome(defaults)).toEqual(await outcome({}));
    expect((await outcome({ patience: 0 }))[0].epochs).toBe(defaults.epochs);
    const chosen = async (model) => (await outcome({ model, width: undefined, epochs: 2 }))[1];
    expect(await chosen(stated("model"))).toEqual(await chosen(undefined));
  });
});

describe("failures", () => {
  test.each([
    ["", "Usage"],
    ["trian", "Did you mean train?"],
    ["train", "data"],
    [`${TRAIN} --alhpa 0.1`, "Did you mean --alpha?"],
    [`${TRAIN} --epochs many`, "must be a number"],
    [`${TRAIN} --alpha 90 --json`, "alpha (--alpha) is 90"],
    [`${TRAIN} --model transformer`, "one of auto, gcn"],
    [`${TRAIN} --split 50/50`, "four shares"],
    [`${TRAIN} --target topik --out run`, '"topik"'],
    ["train node.csv --target topic", "Did you mean nodes.csv?"],
    [PREDICT, "There is no model in run"],
    [`${PREDICT} --out out.xlsx`, ".csv, .json, .gexf or .graphml"],
  ])("`graphsure %s` is bad usage", (line, message) => {
    expectFailure(project().run(line), 2, message);
  });

  test("a diverging run ends with status 1 and a remedy, and leaves the old model", async () => {
    const { path, run, save } = project();
    await save();
    const before = filesIn(path("run"));
    expectFailure(run(`${TRAIN} --lr 1e12 --json --out run`), 1, "error: Training diverged", "--lr");
    expect(filesIn(path("run"))).toEqual(before);
  });

  test("a missing feature is named, with its file", async () => {
    const { folder, run, save } = project();
    await save();
    writeTables(folder, communityGraph({ nodes: 100 }), ["colour", "price"]);
    expectFailure(run(PREDICT), 2, "nodes.csv", '"size"', "needs as a feature");
  });

  test("no input is overwritten, under any name", async () => {
    const { folder, path, run, save } = project();
    await save();
    symlinkSync("../nodes.csv", path("run/predictions.csv"));
    const before = [filesIn(folder), filesIn(path("run"))];
    for (const out of ["edges.csv", "run/predictions.csv", "run/model.json"])
      expectFailure(run(`${PREDICT} --out ${out}`), 2, "would overwrite the input");
    expectFailure(run("predict run . --out nodes.csv"), 2, "would overwrite the input nodes.csv");
    expectFailure(run(`${TRAIN} --out run`), 2, "would overwrite the input nodes.csv");
    expectFailure(run(`${TRAIN} --out nodes.csv`), 2, "Cannot write nodes.csv");
    expect([filesIn(folder), filesIn(path("run"))]).toEqual(before);
  });

  test("train replaces its own predictions.csv, but no other program's", () => {
    const { path, run, output, text } = project();
    mkdirSync(path("theirs"));
    writeFileSync(path("theirs/predictions.csv"), "theirs");
    expectFailure(run(`${TRAIN} --out theirs`), 2, "predictions.csv exists", "Choose another folder");
    expect(filesIn(path("theirs"))).toEqual({ "predictions.csv": "theirs" });
    output(`${TRAIN} --out run`);
    output(`${TRAIN} --target price --out run`);
    expect(text("run/predictions.csv")).toMatch(/^id,value/);
  });
});

test("messages name just the flags that exist", () => {
  const flags = createProgram().commands.flatMap(({ options }) =>
    options.map(({ long }) => long.replace(/^--(no-)?/, "")),
  );
  expect([...FLAGS]).toEqual([...new Set(flags)].sort());
});
