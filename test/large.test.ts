import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as tf from "@tensorflow/tfjs-core";
import { fit, load } from "graphsure";
import { product } from "graphsure/gnn";
import { describe, expect, test } from "vitest";
import { CLI, filesIn, graphsure, writeTables } from "./support/cli.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths, TOPICS } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";

const graph = communityGraph();
const quick = { target: "topic", epochs: 6, width: 8, method: "split", threads: 1, onWarning() {} };
const sampled = { ...quick, batchSize: 32, neighbours: 3 };
const CHECKPOINT = "checkpoint.graphsure";

async function heard(data, options) {
  const warnings = [];
  const model = await fit(data, { ...options, onWarning: (message) => warnings.push(message) });
  return { model, report: model.report, warnings: warnings.join("\n") };
}

async function filesOf(model) {
  const folder = scratchFolder();
  await model.save(folder);
  return filesIn(folder);
}

describe("sampled neighbours", () => {
  test("take over when memory is short, say so, and learn; the loaded model predicts the same", async () => {
    expect((await heard(graph, quick)).report.sampled).toBeUndefined();
    const { model, report, warnings } = await heard(graph, { ...quick, epochs: 15, memory: 2e-5 });
    expect(warnings).toMatch(
      /needs about [\d.]+ GB, and memory \(--memory\) is 0.00002 GB, so it goes in batches of 16/,
    );
    expect(report.sampled).toEqual({ batchSize: 16, neighbours: [25, 10] });
    expect(report.test.accuracy).toBeGreaterThan(0.8);
    const folder = scratchFolder();
    await model.save(folder);
    const loaded = await load(folder, { threads: 1 });
    expect(loaded.report).toMatchObject({ sampled: report.sampled, memory: 2e-5 });
    expect(loaded.predict(graph)).toEqual(model.predict(graph));
  });

  test("leave the weights as they are whatever the calibration and test labels", async () => {
    const [model, changed] = [await fit(graph, sampled), graph.copy()];
    for (const [key, { split }] of model.predict(graph))
      if (split === "calibration" || split === "test") changed.setNodeAttribute(key, "topic", TOPICS[key.length % 3]);
    const [before, after] = [await filesOf(model), await filesOf(await fit(changed, sampled))];
    expect(after["weights.safetensors"]).toBe(before["weights.safetensors"]);
    expect(after["model.json"]).not.toBe(before["model.json"]);
  });

  const smooth = {
    name: "smooth",
    build(weights, inputWidth) {
      const weight = weights.matrix("weight", inputWidth, 8);
      return { width: 8, forward: (x, pass) => tf.tanh(product(pass.graph.operator("gcn"), product(x, weight))) };
    },
  };
  const own = { model: smooth, width: undefined };

  test.each([
    { model: "gat" },
    { model: "pna", width: 16, dropout: 0, lr: 0.01 },
    { model: "sas", depth: 3 },
    { model: "gcn", norm: "batch", inputDropout: 0.1 },
    { anchor: "input" },
    { anchor: "hidden" },
    { anchor: "readout" },
    { head: "postnet" },
    { mcDropout: 2 },
    { ...own, neighbours: [3] },
  ])("train with %o", async (options) => {
    const { report } = await fit(graph, { ...sampled, epochs: 15, lr: 0.03, ...options });
    expect(report.test.accuracy).toBeGreaterThan(0.7);
  });

  test("train a new head for numbers on a frozen backbone", async () => {
    const prices = { ...sampled, target: "price", epochs: 15, dropout: 0 };
    const frozen = await fit(graph, prices);
    const { report } = await fit(graph, { ...prices, width: undefined, dropout: undefined, frozen });
    expect(report.sampled).toEqual({ batchSize: 32, neighbours: [3, 3] });
    expect(report.test.r2).toBeGreaterThan(0.7);
  });

  const spreading = {
    name: "spreading",
    create: () => ({
      width: 3,
      layers: { width: 3, build: () => (linear, pass) => product(pass.graph.operator("gcn"), linear) },
      loss: () => (raw) => tf.sum(raw),
      read() {},
    }),
  };

  test.each([
    [{ head: spreading }, /The head reads the graph's edges/],
    [{ exit: "confidence" }, /neighbours .* a model with exits cannot/],
    [{ head: "gpn" }, /the head gpn cannot/],
    [{ model: "gcn", neighbours: [3, 3, 3] }, /has 3 counts, but the model gcn reads 2 hops/],
    [own, /a list with a count for each hop/],
    [{ neighbours: [] }, /It must be a whole number/],
    [{ checkpointEvery: 1 }, /needs checkpoint/],
  ])("refuse %o", async (options, message) => {
    await expect(fit(graph, { ...sampled, ...options })).rejects.toThrow(message);
  });

  test("what cannot be sampled is trained whole, with a warning", async () => {
    const short = { ...quick, epochs: 2, memory: 1e-5 };
    for (const [data, options] of [
      [graph, own],
      [graph, { head: "gpn" }],
      [edgeTaskGraph(40), { target: "kind" }],
    ]) {
      const { report, warnings } = await heard(data, { ...short, ...options });
      expect(report.sampled).toBeUndefined();
      expect(warnings).toContain("It is tried all the same");
    }
  });
});

describe("checkpoints", () => {
  /** Stops after so many epochs of this call. */
  async function interrupt(data, options, epochs) {
    let left = epochs;
    const onEpoch = () => {
      if (--left === 0) throw new Error("stopped");
    };
    await expect(fit(data, { ...options, checkpointEvery: 0, onEpoch })).rejects.toThrow("stopped");
  }

  test.each([
    ["a full batch", graph, {}],
    ["a sampled ensemble", graph, { ...sampled, epochs: 3, ensemble: 3 }],
    ["flows", graph, { head: "natpn" }],
    ["a chain", graph, { exit: "anytime", chain: 2, depth: 4, epochs: 8 }],
    ["a gate under a budget", graph, { exit: "gumbel", budget: 2, depth: 4 }],
    ["known edges", edgeTaskGraph(40), { target: "weight", edgeModel: "gae" }],
    ["anchors in small batches", ringsAndPaths(40), { target: "shape", anchor: "readout", batchSize: 5, depth: 1 }],
  ])("resume %s with the same result", async (_, data, own) => {
    const options = { ...quick, ...own, checkpoint: scratchFolder() };
    const whole = await fit(data, options);
    expect(readdirSync(options.checkpoint)).toEqual([]);
    await interrupt(data, options, 2);
    await interrupt(data, options, 3);
    const epochs = [];
    const { model, warnings } = await heard(data, { ...options, onEpoch: ({ epoch }) => epochs.push(epoch) });
    expect(warnings).toContain("Resuming from");
    expect(epochs[0]).toBe(6);
    expect(await filesOf(model)).toEqual(await filesOf(whole));
    expect(readdirSync(options.checkpoint)).toEqual([]);
  });

  test("of other data or options, or damaged, are refused and kept", async () => {
    const options = { ...quick, checkpoint: scratchFolder() };
    const [path, changed] = [join(options.checkpoint, CHECKPOINT), graph.copy()];
    await interrupt(graph, options, 2);
    const bytes = readFileSync(path);
    changed.setNodeAttribute("n5", "size", 1);
    await expect(fit(changed, options)).rejects.toThrow(/is of a run with other data/);
    await expect(fit(graph, { ...options, lr: 0.5 })).rejects.toThrow(/lr was 0.01, and is now 0.5/);
    expect(readFileSync(path).equals(bytes)).toBe(true);
    for (const damaged of [bytes.subarray(0, -9), bytes.with(-3, bytes.at(-3) ^ 1), ""]) {
      writeFileSync(path, damaged);
      await expect(fit(graph, options)).rejects.toThrow(/checkpoint.graphsure is damaged/);
    }
  });

  test("let graphsure train go on after SIGKILL, to the same files", async () => {
    const folder = scratchFolder();
    const line = `train ${writeTables(folder, graph)} --target topic --neighbours 3,2 --batch-size 32 --width 8 --epochs 60 --patience 0 --method split --threads 1 --out`;
    const child = spawn(process.execPath, [CLI, ...`${line} killed --checkpoint-every 0`.split(" ")], {
      cwd: folder,
      stdio: "ignore",
    });
    const ended = once(child, "exit");
    while (child.exitCode === null && !existsSync(join(folder, "killed", CHECKPOINT))) await sleep(2);
    child.kill("SIGKILL");
    expect(await ended).toEqual([null, "SIGKILL"]);
    const resumed = graphsure(folder, `${line} killed`);
    expect(resumed.stderr).toContain("Resuming from");
    expect(resumed.stdout).toContain("32 nodes, with 3, 2 sampled neighbours");
    expect(graphsure(folder, `${line} whole`).status).toBe(0);
    // A resumed run's report has only the later part of the curves.
    const whole = { ...filesIn(join(folder, "whole")), "report.html": expect.stringContaining("What was measured") };
    expect(filesIn(join(folder, "killed"))).toEqual(whole);
  });
});
