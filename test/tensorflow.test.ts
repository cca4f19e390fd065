// Whole trainings on TensorFlow's CPU device. scripts/build-tensorflow.ts builds what they need.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as tf from "@tensorflow/tfjs-core";
import { fit, load } from "graphsure";
import { describe, expect, test, vi } from "vitest";
import { CLI, writeTables } from "./support/cli.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { dataRoot, hasData } from "./support/shared-data.ts";
import { findTensorflow, hasTensorflow, tensorflowModules } from "./support/tools.ts";

findTensorflow();

const QUICK = { epochs: 3, width: 8, alpha: 0.3, split: "25/35/30/10", method: "split", threads: 1, onWarning() {} };
const [nodes, edges, graphs] = [communityGraph(), edgeTaskGraph(60), ringsAndPaths(60)];
const [topic, price] = [{ target: "topic" }, { target: "price" }];
const sas = { model: "sas", depth: 4 };

/** Values or probabilities. */
const numbersOf = (predictions) =>
  [...predictions.values()].flatMap(({ value, probabilities }) => value ?? Object.values(probabilities));

function expectClose(actual, expected, tolerance) {
  const [own, other] = [actual, expected].map(numbersOf);
  expect(own.length).toBe(other.length);
  const errors = own.map((value, at) => Math.abs(value - other[at]) / Math.max(1, Math.abs(other[at])));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

function command(folder, line, modules, flags = []) {
  const options = { cwd: folder, encoding: "utf8", env: { ...process.env, NODE_PATH: modules } };
  return spawnSync(process.execPath, [...flags, CLI, ...line.split(" "), "--backend", "tensorflow"], options);
}

describe.skipIf(!hasTensorflow)("on the tensorflow backend", () => {
  test.each(
    [
      [nodes, { ...topic, model: "gcn", norm: "batch", head: "postnet" }],
      [nodes, { ...topic, model: "sage", norm: "layer", anchor: "hidden", anchors: 2 }],
      [nodes, { ...topic, model: "gat", mcDropout: 2 }],
      [nodes, { ...topic, model: "appnp", head: "gpn" }],
      [nodes, { ...topic, model: "sgc", anchor: "input", anchors: 2, method: "cf-gnn" }],
      [nodes, { ...price, model: "pna", head: "qpi" }],
      [nodes, { ...price, model: "mlp", head: "sqr", ensemble: 2 }],
      [nodes, { ...price, model: "gcn" }],
      [nodes, { ...topic, ...sas, exit: "gumbel" }],
      [nodes, { ...topic, ...sas, exit: "anytime" }],
      [edges, { level: "edge", target: "weight", head: "gaussian" }],
      [edges, { level: "edge", target: "tags" }],
      [graphs, { target: "shape", model: "gin", pooling: "max", batchSize: 8 }],
      [graphs, { target: "mass", ...sas, head: "value", exit: "confidence" }],
    ].map(([input, options]) => [JSON.stringify(options), input, options]),
  )("%s trains as on the CPU, leaks no tensor, and loads on the other backend", async (_, input, options) => {
    const before = tf.engine().state.numTensors;
    const model = await fit(input, { ...QUICK, ...options, backend: "tensorflow" });
    const predictions = model.predict(input);
    expect([model.report.backend, tf.engine().state.numTensors]).toEqual(["tensorflow", before]);
    const native = await fit(input, { ...QUICK, ...options, backend: "native" });
    // A bias before a batch norm has only rounding for a gradient, and Adam makes full steps of that.
    expectClose(predictions, native.predict(input), options.norm === "batch" ? 5e-2 : 2e-3);
    for (const [trained, backend] of [
      [model, "wasm"],
      [native, "tensorflow"],
    ]) {
      const folder = scratchFolder();
      await trained.save(folder);
      expectClose((await load(folder, { backend, onWarning() {} })).predict(input), trained.predict(input), 1e-4);
    }
  });

  test.each([
    { ...topic, model: "gcn", norm: "batch", inputDropout: 0.2 },
    { ...topic, model: "gat", norm: "layer" },
    { ...price, model: "pna" },
    { ...price, ...sas, head: "value" },
  ])("an epoch of %j moves nothing of the graph's size to or from the device", async (options) => {
    const graph = communityGraph({ nodes: 1000 });
    await fit(nodes, { ...QUICK, ...topic, epochs: 1, backend: "tensorflow" });
    const backend = tf.findBackend("device-graphsure");
    // The binding's own functions cannot be replaced.
    const names = Object.getOwnPropertyNames(backend.binding);
    const binding = Object.fromEntries(names.map((name) => [name, backend.binding[name]]));
    backend.binding = binding;
    const [writes, reads] = ["createTensor", "tensorDataSync"].map((name) => vi.spyOn(binding, name));
    const epochs = [];
    function onEpoch() {
      const moved = [...writes.mock.calls.map((call) => call[2]), ...reads.mock.results.map(({ value }) => value)];
      epochs.push({ largest: Math.max(...moved.map(({ length }) => length)), held: binding.getNumOfTensors() });
      vi.clearAllMocks();
    }
    await fit(graph, { ...QUICK, ...options, epochs: 6, backend: "tensorflow", onEpoch });
    vi.restoreAllMocks();
    const [first, ...later] = epochs;
    expect(first.largest).toBeGreaterThan(graph.order);
    expect(later.filter(({ largest, held }) => largest < graph.order && held === first.held)).toHaveLength(5);
  });

  test("the command trains on a Node without util.isNullOrUndefined, and prints only its JSON", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "node-23.cjs"), 'delete require("node:util").isNullOrUndefined;');
    const data = hasData ? "cora-ml" : `${writeTables(folder, nodes)} --target topic`;
    vi.stubEnv("GRAPHSURE_DATA", dataRoot);
    const line = `train ${data} --model gcn --epochs 12 --method split --out run --json`;
    const { stdout, stderr } = command(folder, line, tensorflowModules, ["--require", "./node-23.cjs"]);
    expect(stderr).not.toMatch(/tensorflow|backend|registered|platform/i);
    const report = JSON.parse(stdout);
    expect(report.backend).toBe("tensorflow");
    expect(report.test.accuracy).toBeGreaterThan(0.75);
  });
});

test.each([
  ["missing", undefined, /needs the package @tensorflow\/tfjs-node-gpu\. Run "npm install/],
  [
    "broken",
    'throw new Error("No binding.\\nMore.")',
    /does not run on this machine \(No binding\)\. Run "npm install/,
  ],
  ["of another version", 'exports.version_core = "3.0.0"', /tfjs-core 3\.0\.0 cannot share an engine/],
])("a peer that is %s gets a remedy", (_, source, message) => {
  const folder = scratchFolder();
  if (source) {
    mkdirSync(join(folder, "@tensorflow"));
    writeFileSync(join(folder, "@tensorflow/tfjs-node-gpu.js"), source);
  }
  const { status, stderr } = command(folder, `train ${writeTables(folder, nodes)} --target topic --out run`, folder);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
