import { createAdaptivePredictor, createMonitor, fit, load, restoreAdaptivePredictor, restoreMonitor } from "graphsure";
import { expect, test } from "vitest";
import { runExample } from "./support/example-output.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { hasData } from "./support/shared-data.ts";

const RUN = { threads: 1, onWarning: () => {} };
const QUICK = { ...RUN, method: "split", model: "gcn", width: 8, epochs: 10 };
const moved = ({ decisions }, signal) =>
  [...decisions].filter(([, { signals }]) => signals[signal] > 1e-6).map(([key]) => key);

const graph = communityGraph();
const model = await fit(graph, { ...QUICK, target: "topic", score: "daps", alpha: 0.2 });

function withChangedNode(changed, key = "n5") {
  changed.mergeNodeAttributes(key, { hint: [9, -9, 4], size: 30 });
  return changed;
}

test.each([
  ["classes", { target: "topic", width: 48 }],
  ["numbers from an anchored ensemble", { target: "price", ensemble: 2, anchor: "input", anchors: 2 }],
])("for %s, only the node that changed has moved, though the rows have shifted", async (_, options) => {
  const monitor = await createMonitor({ model: await fit(graph, { ...QUICK, ...options, model: "mlp" }) });
  monitor.observe(graph);
  const changed = withChangedNode(graph.copy());
  changed.dropNode("n0");
  const step = monitor.observe(changed);
  expect([moved(step, "hiddenChange"), moved(step, "outputChange"), step.keysHeld]).toEqual([["n5"], ["n5"], 239]);
});

test.each([{}, { edgeModel: "gae" }])("edges are known by their ends, with %j", async (options) => {
  const edges = edgeTaskGraph(40);
  const monitor = await createMonitor({
    model: await fit(edges, { ...QUICK, ...options, target: "kind", level: "edge", model: "mlp", weight: null }),
  });
  monitor.observe(edges);
  const again = edges.emptyCopy();
  for (const { source, target, attributes } of [...edges.edgeEntries()].reverse())
    again.addEdge(source, target, attributes);
  expect(moved(monitor.observe(withChangedNode(again)), "hiddenChange").sort()).toEqual(again.edges("n5").sort());
});

test("whole graphs are known by their id", async () => {
  const graphs = ringsAndPaths(80);
  const monitor = await createMonitor({ model: await fit(graphs, { ...QUICK, target: "shape" }) });
  monitor.observe(graphs);
  graphs[3].clearEdges();
  graphs[3].addEdge(0, 2, { length: 5 });
  expect(moved(monitor.observe(graphs.toReversed()), "hiddenChange")).toEqual(["g3"]);
});

test("a model with exits is watched by its outputs", async () => {
  const withExits = await fit(graph, {
    ...RUN,
    target: "topic",
    model: "sas",
    exit: "anytime",
    depth: 2,
    width: 8,
    epochs: 5,
  });
  const monitor = await createMonitor({ model: withExits });
  monitor.observe(graph);
  const step = monitor.observe(withChangedNode(graph.copy()));
  expect([moved(step, "hiddenChange"), moved(step, "outputChange")]).toEqual([[], expect.arrayContaining(["n5"])]);
  expect((await createAdaptivePredictor({ model: withExits })).predict(graph).threshold).toBeLessThan(Infinity);
});

test("adaptive answers start as the model's own, with its score and alpha", async () => {
  for (const one of [model, await fit(graph, { ...QUICK, target: "price", head: "quantile" })]) {
    const { predictions } = (await createAdaptivePredictor({ model: one })).predict(graph);
    expect([...one.predict(graph)]).toMatchObject([...predictions]);
  }
});

test("a state resumes with the saved model, and with no other", async () => {
  const folder = scratchFolder();
  await model.save(folder);
  const [loaded, other] = [await load(folder, RUN), await fit(graph, { ...QUICK, target: "topic", seed: 1 })];
  const changed = withChangedNode(graph.copy());
  for (const [stream, call, restore] of [
    [await createMonitor({ model }), "observe", restoreMonitor],
    [await createAdaptivePredictor({ model }), "predict", restoreAdaptivePredictor],
  ]) {
    stream[call](graph);
    const saved = JSON.stringify(stream);
    expect((await restore(saved, { model: loaded }))[call](changed)).toEqual(stream[call](changed));
    for (const wrong of [other, undefined])
      await expect(restore(saved, { model: wrong })).rejects.toThrow(/not the model/);
    expect(() => stream[call](model.predict(graph))).toThrow(/must be a graph/);
  }
  expect((await createMonitor()).observe(model.predict(graph)).keysHeld).toBe(240);
});

test("a model with a radius is refused, since its certificate would be lost", async () => {
  const options = { target: "topic", model: "sgc", epochs: 2, radius: 0.1, onWarning() {} };
  const model = await fit(communityGraph(), options);
  for (const create of [createMonitor, createAdaptivePredictor])
    await expect(create({ model })).rejects.toThrow(/has a radius/);
});

test.skipIf(!hasData)("the example's alarm follows the drop on Cora, and its sets recover", async () => {
  const printed = await runExample("streams");
  const steps = [...printed.matchAll(/^ *\d+ +(\S+) +(\S+) +\S+ +(.*)$/gm)];
  const [before, after, last] = [steps[13], steps[14], steps.at(-1)].map((line) => line.slice(1, 3).map(Number));
  expect(after[0]).toBeLessThan(before[0] - 0.1);
  expect(after[1]).toBeLessThan(0.8);
  expect(Math.abs(last[1] - 0.9)).toBeLessThan(0.06);
  expect(steps.findIndex((line) => line[3] === "ALARM")).toBeGreaterThanOrEqual(14);
});
