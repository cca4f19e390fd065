import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as tf from "@tensorflow/tfjs-core";
import { fit, InputError } from "graphsure";
import { toArrayGraph } from "graphsure/core";
import { product } from "graphsure/gnn";
import { describe, expect, test } from "vitest";
import { coverageLaw, distanceFromLaw } from "./support/coverage-law.ts";
import { communityGraph, smallGraph, TOPICS } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";

const quick = { epochs: 40, width: 16, threads: 1, onWarning() {} };
const topics = { ...quick, target: "topic" };
const prices = { ...quick, target: "price" };

async function warningsOf(graph, options) {
  const warnings = [];
  await fit(graph, { ...options, onWarning: (message) => warnings.push(message) });
  return warnings.join("\n");
}

async function savedWeights(model) {
  const folder = scratchFolder();
  await model.save(folder);
  return readFileSync(join(folder, "weights.safetensors"));
}

describe("answers", () => {
  test.each(["auto", "gcn", "sage", "gat", "gin", "sgc", "appnp", "sas"])("%s learns communities", async (name) => {
    const graph = communityGraph();
    const model = await fit(graph, { ...topics, model: name, epochs: 100 });
    expect(model.report.test.accuracy).toBeGreaterThan(0.8);
    const predictions = model.predict(graph);
    expect([...predictions.keys()]).toEqual(graph.nodes());
    for (const { label, set, probabilities } of predictions.values()) {
      expect(Object.keys(probabilities)).toEqual(TOPICS);
      expect(probabilities[label]).toBe(Math.max(...Object.values(probabilities)));
      expect(set[0] ?? label).toBe(label);
    }
  });

  test("intervals are in the target's units, and the report's coverage is that of the predictions", async () => {
    const graph = communityGraph();
    const model = await fit(graph, { ...prices, epochs: 300 });
    const tested = [...model.predict(graph)].filter(([, { split }]) => split === "test");
    const covered = tested.filter(([key, { lower, upper }]) => {
      const truth = graph.getNodeAttribute(key, "price");
      return lower <= truth && truth <= upper;
    });
    expect(model.report.test.coverage).toBe(covered.length / tested.length);
    expect(model.report.test.r2).toBeGreaterThan(0.9);
    expect(model.report.test.meanWidth).toBeGreaterThan(100);
    expect(model.report.test.meanWidth).toBeLessThan(1200);
  });

  test("both forms of a graph give the same model", async () => {
    const graph = communityGraph();
    const arrays = toArrayGraph(graph);
    expect((await fit(arrays, topics)).predict(arrays)).toEqual((await fit(graph, topics)).predict(graph));
  });

  test("wasm agrees with native", async () => {
    const graph = communityGraph();
    const [native, wasm] = await Promise.all(
      ["native", "wasm"].map((backend) => fit(graph, { ...topics, epochs: 10, backend })),
    );
    expect([native.report.backend, wasm.report.backend]).toEqual(["native", "wasm"]);
    expect(wasm.predict(graph).get("n7").probabilities.law).toBeCloseTo(
      native.predict(graph).get("n7").probabilities.law,
      4,
    );
  });

  test("assign writes predictions that overwrite nothing and are never taken for features", async () => {
    const graph = communityGraph();
    graph.setNodeAttribute("n0", "label", "mine");
    const model = await fit(graph, topics);
    expect(model.assign(graph)).toEqual([
      "predicted_label",
      "predicted_set",
      "predicted_probabilities",
      "predicted_uncertainty",
    ]);
    expect(graph.getNodeAttributes("n0")).toMatchObject({
      label: "mine",
      predicted_set: model.predict(graph).get("n0").set,
    });
    expect((await fit(graph, topics)).report.features).toEqual(model.report.features);
  });

  test("a graph without features is learnt from its structure", async () => {
    const model = await fit(communityGraph({ agreement: 0.95 }), { ...topics, features: [], epochs: 100 });
    expect(model.report.test.accuracy).toBeGreaterThan(0.8);
  });

  test("a backbone of one's own works", async () => {
    const smooth = {
      name: "smooth",
      build(weights, inputWidth) {
        const weight = weights.matrix("weight", inputWidth, 8);
        return { width: 8, forward: (x, { graph }) => tf.tanh(product(graph.operator("gcn"), product(x, weight))) };
      },
    };
    const { report } = await fit(communityGraph(), { target: "topic", model: smooth, epochs: 100 });
    expect(report.model).toBe("smooth");
    expect(report.test.accuracy).toBeGreaterThan(0.8);
  });
});

describe("the guarantee", () => {
  test.each(["topic", "price"])("coverage of %s over random splits follows the exact law", async (target) => {
    const graph = toArrayGraph(communityGraph({ nodes: 60 }));
    const covered = [];
    for (let seed = 0; seed < 400; seed++) {
      const options = { ...quick, target, model: "sgc", epochs: 2, alpha: 0.2, split: "40/10/25/25", seed };
      covered.push(Math.round(15 * (await fit(graph, options)).report.test.coverage));
    }
    expect(distanceFromLaw(covered, coverageLaw(15, 15, 13))).toBeLessThan(1.95);
    expect(distanceFromLaw(covered, coverageLaw(15, 15, 12))).toBeGreaterThan(1.95);
  });

  test.each([
    ["topic", () => "art"],
    ["price", (price) => -price],
  ])("calibration and test labels of %s change no weight, and training labels do", async (target, alter) => {
    const model = await fit(communityGraph(), { ...quick, target });
    const refit = async (parts) => {
      const graph = communityGraph();
      for (const [key, { split }] of model.predict(graph))
        if (parts.includes(split)) graph.updateNodeAttribute(key, target, alter);
      return savedWeights(await fit(graph, { ...quick, target }));
    };
    const weights = await savedWeights(model);
    expect((await refit(["calibration", "test"])).equals(weights)).toBe(true);
    expect((await refit(["train"])).equals(weights)).toBe(false);
  });

  test("predicting on a changed graph warns that it does not carry over", async () => {
    const [graph, warnings] = [communityGraph(), []];
    const model = await fit(graph, { ...topics, onWarning: (message) => warnings.push(message) });
    model.predict(graph);
    expect(warnings).toEqual([]);
    model.predict(communityGraph({ seed: 1, nodes: 30 }));
    expect(warnings.join()).toMatch(/does not carry over/);
  });
});

describe("small hard inputs", () => {
  const labelled = (keys) => Object.fromEntries(keys.map((key, at) => [key, { y: at % 2 ? "odd" : "even", x: at }]));

  test("a negative weight is refused before training, with its edge", async () => {
    const graph = smallGraph(
      [
        ["a-b", 1],
        ["b-c", -3],
      ],
      labelled(["a", "b", "c"]),
    );
    const onEpoch = () => expect.unreachable();
    await expect(fit(graph, { ...quick, target: "y", onEpoch })).rejects.toThrow(/edge "b-c" has the weight -3/);
  });

  test.each([
    [["a"], []],
    [["a", "b", "c"], []],
    [["a", "b", "c", "d"], ["a-b"]],
  ])("nodes %j with edges %j each get a finite prediction from every model", async (keys, edges) => {
    const graph = smallGraph(edges, labelled(keys));
    for (const model of ["gcn", "sage", "gat", "gin", "sgc", "appnp", "sas"]) {
      const predictions = (await fit(graph, { ...quick, target: "y", model, epochs: 3 })).predict(graph);
      expect([...predictions.keys()]).toEqual(keys);
      for (const { probabilities } of predictions.values())
        expect(Object.values(probabilities).reduce((sum, share) => sum + share)).toBeCloseTo(1);
    }
  });

  test("a feature equal to the target is named", async () => {
    const graph = communityGraph();
    graph.updateEachNodeAttributes((_, attributes) => ({ ...attributes, copy: attributes.topic }));
    expect(await warningsOf(graph, topics)).toMatch(/feature "copy" gives away the target/);
  });

  test("too few calibration labels give full sets, and say how many are needed", async () => {
    const graph = communityGraph({ nodes: 48 });
    const options = { ...topics, alpha: 0.05 };
    expect(await warningsOf(graph, options)).toMatch(/needs at least 19 labels but has 12/);
    expect((await fit(graph, options)).predict(graph).get("n0").set).toHaveLength(3);
  });

  test("a missing feature is named", async () => {
    const graph = communityGraph();
    const model = await fit(graph, topics);
    graph.forEachNode((key) => graph.removeNodeAttribute(key, "size"));
    expect(() => model.predict(graph)).toThrow(/No node has the attribute "size"/);
  });

  test.each([{ alpha: 90 }, { epocs: 3 }, { split: "50/50" }, { model: "resnet" }, { target: "Topic" }])(
    "%j is refused",
    (options) => expect(fit(communityGraph(), { ...topics, ...options })).rejects.toThrow(InputError),
  );
});

describe("running", () => {
  test("ten rounds of fit, predict and dispose leave no tensor, also after a failure", async () => {
    const graph = communityGraph({ nodes: 60 });
    await fit(graph, topics);
    const before = tf.engine().state.numTensors;
    for (let round = 0; round < 10; round++) {
      const model = await fit(graph, { ...topics, model: round % 2 ? "sas" : "gat", epochs: 3 });
      model.predict(graph);
      model.dispose();
    }
    await expect(fit(graph, { ...prices, model: "gcn", lr: 1e12 })).rejects.toThrow(/Training diverged/);
    expect(tf.engine().state.numTensors).toBe(before);
  });

  test("the backend that the user chose stays", async () => {
    await import("@tensorflow/tfjs-backend-cpu");
    await tf.setBackend("cpu");
    const seen = new Set();
    await fit(communityGraph(), { ...topics, onEpoch: () => seen.add(tf.getBackend()) });
    expect([...seen, tf.getBackend()]).toEqual(["cpu", "cpu"]);
  });

  test("a timer can abort training", async () => {
    const endless = { ...topics, epochs: 1e6, patience: 0, signal: AbortSignal.timeout(50) };
    await expect(fit(communityGraph(), endless)).rejects.toMatchObject({ name: "TimeoutError" });
  });
});
