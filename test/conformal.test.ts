// Conformal methods through `fit`: what they may read, what is saved, and what happens when the graph changes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as tf from "@tensorflow/tfjs-core";
import { fit, load } from "graphsure";
import { daps, raps } from "graphsure/conformal";
import { describe, expect, test } from "vitest";
import { communityGraph, edgeTaskGraph, ringsAndPaths, TOPICS } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";

const quick = { epochs: 15, width: 8, model: "sage", threads: 1, split: "30/30/25/15", onWarning() {} };
const classes = { ...quick, target: "topic", features: ["hint"] };
const values = { ...quick, target: "price", features: ["size", "hint"] };
const nodes = () => communityGraph({ nodes: 450 });
const keysIn = (predictions, ...parts) =>
  [...predictions].filter(([, { split }]) => parts.includes(split)).map(([key]) => key);

async function saved(model) {
  const folder = scratchFolder();
  await model.save(folder);
  const description = JSON.parse(readFileSync(join(folder, "model.json"), "utf8"));
  return { folder, description };
}

const NODE_METHODS = [
  ...["auto", "neighbours", "cf-gnn", "cf-hgnn", "ccf-hgnn", "rr-gnn", "temperature", "vector", "cagcn", "naps"].map(
    (method) => ({
      ...classes,
      method,
    }),
  ),
  { ...classes, method: "split", score: "snaps:raps", group: "class", neverEmpty: true },
  { ...classes, method: "temperature", score: daps(raps({ penalty: 0.3 })), group: "colour", withhold: 0.2 },
  { ...classes, method: "split", score: "aps", randomised: false, importance: "size" },
  ...["auto", "neighbours", "cf-gnn", "rr-gnn"].map((method) => ({ ...values, method })),
  { ...values, method: "rr-gnn", scaling: false },
  { ...values, method: "rr-gnn", group: "none", head: "value" },
  { ...values, method: "split", score: "scaled" },
];
const titled = (options) => [
  JSON.stringify({ ...options, ...Object.fromEntries([...Object.keys(quick), "features"].map((name) => [name])) }),
  options,
];

describe.each(NODE_METHODS.map(titled))("%s", (_, options) => {
  test("reads no calibration or test label, holds no tensor, and predicts the same after loading", async () => {
    const [graph, tensors] = [nodes(), tf.engine().state.numTensors];
    const model = await fit(graph, options);
    const predictions = model.predict(graph);
    const before = await saved(model);
    expect([...(await load(before.folder, { onWarning() {}, threads: 1 })).predict(nodes())]).toEqual([...predictions]);
    expect(tf.engine().state.numTensors).toBe(tensors);

    for (const key of keysIn(predictions, "calibration", "test"))
      graph.updateNodeAttribute(key, options.target, (label) =>
        typeof label === "number" ? label + 700 : TOPICS[(TOPICS.indexOf(label) + 1) % 3],
      );
    const { description: after } = await saved(await fit(graph, options));
    const fittedParts = ({ weightsSha256, method, report, head, calibration }) => [
      weightsSha256,
      method,
      report.choice,
      head,
      calibration.communities,
    ];
    expect(fittedParts(after)).toEqual(fittedParts(before.description));
    expect(after.calibration).not.toEqual(before.description.calibration);
  });
});

test.each([
  ...["auto", "neighbours", "cf-gnn", "rr-gnn"].map((method) => ["edge", "weight", { method }]),
  ...["gae", "digae", "line"].map((edgeModel) => ["edge", "weight", { method: "rr-gnn", edgeModel }]),
  ["edge", "kind", { method: "neighbours", score: "daps", group: "community" }],
  ["edge", "tags", { group: "kind" }],
  ["graph", "mass", { method: "rr-gnn" }],
  ["graph", "shape", { method: "cf-gnn", group: "class" }],
])("at %s level, %s with %j is saved whole and reads no calibration or test label", async (level, target, options) => {
  const make = level === "edge" ? edgeTaskGraph : () => ringsAndPaths(300);
  const [data, settings] = [make(), { ...quick, epochs: 4, target, edgeFeatures: ["length"], ...options }];
  const model = await fit(data, settings);
  const [predictions, { folder, description }] = [model.predict(data), await saved(model)];
  const reopened = await load(folder, { onWarning: expect.unreachable });
  expect([...reopened.predict(make()).values()]).toEqual([...predictions.values()]);
  expect(reopened.audit(data).coverage).toBeCloseTo(model.report.test.coverage, 12);

  const hidden = keysIn(predictions, "calibration", "test");
  const holder = (key) => (level === "edge" ? data.getEdgeAttributes(key) : data[key.slice(1)].getAttributes());
  const labels = hidden.map((key) => holder(key)[target]).reverse();
  for (const [at, key] of hidden.entries()) holder(key)[target] = labels[at];
  const after = (await saved(await fit(data, settings))).description;
  expect([after.weightsSha256, after.method, after.encoding]).toEqual([
    description.weightsSha256,
    description.method,
    description.encoding,
  ]);
});

test.each(["cf-gnn", "vector", "auto"])(
  "a class that only a calibration label names changes no weight of %s",
  async (method) => {
    const graph = nodes();
    const model = await fit(graph, { ...classes, method });
    graph.setNodeAttribute(keysIn(model.predict(graph), "calibration")[0], "topic", "zoology");
    const other = await fit(graph, { ...classes, method });
    expect(other.predict(graph).get("n0").probabilities).toEqual({
      ...model.predict(graph).get("n0").probabilities,
      zoology: 0,
    });
    expect((await saved(other)).description.weightsSha256).toBe((await saved(model)).description.weightsSha256);
  },
);

test("CF-GNN's withheld labels leave calibration, and are marked as seen", async () => {
  const [graph, plain] = [nodes(), await fit(nodes(), { ...classes, method: "split" })];
  const model = await fit(graph, { ...classes, method: "cf-gnn" });
  const { calibration, validation } = plain.report.counts;
  const withheld = Math.round(calibration / 2);
  expect(model.report.counts).toMatchObject({ calibration: calibration - withheld, validation: validation + withheld });
  expect(keysIn(model.predict(graph), "validation")).toHaveLength(validation + withheld);
});

test("a score of one's own is used, and must be given to load", async () => {
  const margin = { name: "margin", scores: (outputs) => ({ ...outputs, values: outputs.values.map((p) => -p) }) };
  const graph = nodes();
  const [own, plain] = [
    await fit(graph, { ...classes, method: "split", score: margin }),
    await fit(graph, { ...classes, method: "split" }),
  ];
  expect([own.report.score, [...own.predict(graph)]]).toEqual(["margin", [...plain.predict(graph)]]);
  const { folder } = await saved(own);
  await expect(load(folder)).rejects.toThrow(/a score of your own, "margin"/);
  expect([...(await load(folder, { score: margin })).predict(graph)]).toEqual([...own.predict(graph)]);
});

test.each([
  [{ ...classes, method: "split" }],
  [{ ...classes, method: "split", score: "aps", group: "class" }],
  [{ ...values, method: "split", group: "colour" }],
])("an answer is covered just where its p-value is above alpha", async (options) => {
  const graph = nodes();
  const model = await fit(graph, options);
  const [predictions, pValues] = [model.predict(graph), model.pValues(graph)];
  expect(pValues.size).toBe(450);
  for (const [key, { set, lower, upper }] of predictions)
    for (const [answer, pValue] of Object.entries(pValues.get(key)))
      expect(pValue > 0.1, `${key} ${answer}`).toBe(set ? set.includes(answer) : lower <= answer && answer <= upper);
});

test("labels that favour the well-connected nodes bring a warning, and random ones none", async () => {
  const warningsWith = async (isLabelled) => {
    const [graph, warnings] = [communityGraph({ nodes: 900 }), []];
    for (const node of graph.filterNodes((key) => !isLabelled(graph, key))) graph.removeNodeAttribute(node, "topic");
    await fit(graph, { ...classes, onWarning: (text) => warnings.push(text) });
    return warnings;
  };
  expect(await warningsWith((graph, key) => graph.degree(key) > 5)).toEqual([
    expect.stringMatching(/differ from the unlabelled ones in .*degree/),
  ]);
  expect(await warningsWith((graph, key) => graph.getNodeAttribute(key, "colour") === "red")).toEqual([]);
});

describe("on a graph that has changed", () => {
  async function predicted(change, options = {}) {
    const [graph, warnings] = [communityGraph({ nodes: 1500 }), []];
    const settings = { ...classes, model: "gcn", method: "split", epochs: 60, split: "20/10/35/35", ...options };
    const { folder } = await saved(await fit(graph, settings));
    const model = await load(folder, { onWarning: (text) => warnings.push(text) });
    const changed = change(graph) ?? graph;
    return { graph: changed, model, predictions: model.predict(changed), warnings };
  }
  const dropLabels = (graph) => graph.forEachNode((key) => graph.removeNodeAttribute(key, "topic"));
  const thin = (graph) => graph.edges().forEach((edge, at) => void (at % 5 > 0 && graph.dropEdge(edge)));
  const coverage = (predictions) => {
    const keys = keysIn(predictions, "test");
    return keys.filter((key) => predictions.get(key).set.includes(TOPICS[key.slice(1) % 3])).length / keys.length;
  };

  test("recalibration keeps the coverage that the old threshold would lose", async () => {
    const { predictions, warnings, model, graph } = await predicted((own) => void [thin(own), dropLabels(own)]);
    expect(warnings).toEqual([expect.stringContaining("recalibrated from 525 stored calibration nodes")]);
    expect(Math.abs(coverage(predictions) - 0.9)).toBeLessThan(0.05);
    const { threshold } = (await saved(model)).description.calibration;
    const stale = [...model.predict(graph)].map(([key, one]) => [
      key,
      { ...one, set: TOPICS.filter((topic) => 1 - one.probabilities[topic] <= threshold) },
    ]);
    expect(coverage(new Map(stale))).toBeLessThan(0.82);
  });

  test("new nodes are counted, and those unlike the old are said not to be covered", async () => {
    const grow = (links) => (graph) => {
      for (let at = 0; at < 60; at++) {
        graph.addNode(`new${at}`, { hint: graph.getNodeAttribute(`n${at}`, "hint") });
        for (const other of links(graph, `n${at}`)) graph.addEdge(`new${at}`, other);
      }
    };
    const alike = await predicted(
      grow((graph, model) => graph.neighbors(model)),
      { method: "neighbours", group: "community" },
    );
    expect(alike.warnings).toEqual([expect.stringMatching(/recalibrated .* covers the 60 new nodes only if/)]);
    expect(alike.predictions.size).toBe(1560);
    expect((await predicted(grow(() => []))).warnings).toEqual([
      expect.stringMatching(/does not carry over to the 60 new nodes/),
    ]);
  });

  test("new features are trusted only where the graph shows the same labels", async () => {
    const blur = (graph) =>
      graph.forEachNode((key) => graph.updateNodeAttribute(key, "hint", (hint) => hint.map((one) => one / 2)));
    expect((await predicted(blur)).warnings).toEqual([expect.stringContaining("was recalibrated")]);
    expect((await predicted((graph) => void [blur(graph), dropLabels(graph)])).warnings).toEqual([
      expect.stringMatching(/nodes have changed.* does not carry over/),
    ]);
  });

  test("keys that name other nodes lose their old split, and those of a small part keep it", async () => {
    const moveOn = (graph) => {
      const all = graph.mapNodes((_, attributes) => ({ ...attributes }));
      graph.nodes().forEach((key, at) => void graph.replaceNodeAttributes(key, all[(at + 1) % all.length]));
    };
    const other = await predicted(moveOn);
    expect(other.warnings).toEqual([expect.stringMatching(/does not carry over.* name other nodes/)]);
    expect(keysIn(other.predictions, undefined)).toHaveLength(1500);
    const part = await predicted((graph) =>
      graph.nodes().forEach((key, at) => void (at >= 300 && graph.dropNode(key))),
    );
    expect(part.warnings).toEqual([expect.stringMatching(/has only .* does not carry over. To/)]);
    expect(keysIn(part.predictions, undefined)).toEqual([]);
  });

  test("another graph, with the same keys or with few of them, is not recalibrated", async () => {
    const relabel = (graph) => {
      thin(graph);
      graph.forEachNode((key) => graph.setNodeAttribute(key, "topic", "art"));
    };
    expect((await predicted(relabel)).warnings).toEqual([expect.stringMatching(/other labels .* does not carry over/)]);
    expect((await predicted(() => communityGraph({ nodes: 90 }))).warnings).toEqual([
      expect.stringMatching(/has only \d+ of the 525 .* does not carry over/),
    ]);
  });
});
