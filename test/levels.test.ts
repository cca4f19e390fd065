// Tasks on edges and on whole graphs, targets of many labels, and splits other than the random one.
import { seededRandom } from "@graphsure/core";
import Graph from "graphology";
import { fit, load } from "graphsure";
import { toArrayGraph } from "graphsure/core";
import { describe, expect, test } from "vitest";
import { coverageLaw, distanceFromLaw } from "./support/coverage-law.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";

const quick = { epochs: 40, width: 16, threads: 1, onWarning() {} };
const inPart = (predictions, part) => [...predictions].filter(([, { split }]) => split === part).map(([key]) => key);

async function reopened(model) {
  const folder = scratchFolder();
  await model.save(folder);
  return load(folder, { onWarning: expect.unreachable });
}

describe.each([
  ["edge", edgeTaskGraph, { classification: "kind", regression: "weight", multilabel: "tags" }],
  ["graph", ringsAndPaths, { classification: "shape", regression: "mass", multilabel: "tags" }],
])("at %s level", (level, make, targets) => {
  test.each([
    ["classification", "accuracy"],
    ["regression", "r2"],
    ["multilabel", "averagePrecision"],
  ])("%s is learnt, saved and assigned", async (task, metric) => {
    const data = make();
    const edgeFeatures = ["length"];
    const model = await fit(data, {
      ...quick,
      target: targets[task],
      edgeFeatures,
      epochs: 200,
    });
    expect(model.report).toMatchObject({ level, task });
    expect(model.report.test[metric]).toBeGreaterThan(0.8);
    const predictions = model.predict(data);
    expect([...predictions.keys()]).toEqual(
      level === "edge" ? data.edges() : data.map((one) => one.getAttribute("id")),
    );
    expect(inPart(predictions, "test")).toHaveLength(model.report.counts.test);
    expect([...(await reopened(model)).predict(make()).values()]).toEqual([...predictions.values()]);

    const [name] = model.assign(data);
    const last = level === "edge" ? data.getEdgeAttributes(data.edges().at(-1)) : data.at(-1).getAttributes();
    expect(last[name]).toEqual([...predictions.values()].at(-1)[name]);
  });

  test("coverage over random splits follows the exact law", async () => {
    const data = level === "edge" ? make(21) : make(60).map(toArrayGraph);
    if (level === "edge") for (const edge of data.edges().slice(60)) data.removeEdgeAttribute(edge, "weight");
    const covered = [];
    let counts = {};
    for (let seed = 0; seed < 300; seed++) {
      const options = { ...quick, model: "sgc", epochs: 1, alpha: 0.2, split: "40/10/25/25", seed };
      const { report } = await fit(data, { ...options, target: targets.regression });
      counts = report.counts;
      covered.push(Math.round(counts.test * report.test.coverage));
    }
    const rank = Math.ceil(0.8 * (counts.calibration + 1));
    expect(distanceFromLaw(covered, coverageLaw(counts.calibration, counts.test, rank))).toBeLessThan(1.95);
  });

  test("calibration and test labels change no output", async () => {
    const options = { ...quick, epochs: 5, target: targets.regression };
    const [data, changed] = [make(), make()];
    const before = [...(await fit(data, options)).predict(data).values()];
    for (const [at, { split }] of before.entries()) {
      if (split !== "calibration" && split !== "test") continue;
      if (level === "edge") changed.setEdgeAttribute(changed.edges()[at], "weight", 1000 + at);
      else changed[at].setAttribute("mass", 1000 + at);
    }
    const after = [...(await fit(changed, options)).predict(changed).values()];
    expect(after.map(({ value }) => value)).toEqual(before.map(({ value }) => value));
    expect(after[0].upper).toBeGreaterThan(before[0].upper);
  });
});

describe("edges", () => {
  test("the two directions of a pair can differ, and an undirected edge's ends can swap", async () => {
    const options = { ...quick, target: "rise", features: ["size"], edgeFeatures: [], epochs: 200 };
    const source = communityGraph({ nodes: 90 });
    const build = (type, pairs) => {
      const graph = new Graph({ type });
      source.forEachNode((key, { size }) => graph.addNode(key, { size }));
      source.forEachEdge((_edge, _attributes, a, b) => {
        const rise = (from, to) => graph.getNodeAttribute(to, "size") - graph.getNodeAttribute(from, "size");
        for (const [from, to] of pairs(a, b)) graph.addEdge(from, to, { rise: rise(from, to) });
      });
      return graph;
    };
    expect(
      (
        await fit(
          build("directed", (a, b) => [
            [a, b],
            [b, a],
          ]),
          options,
        )
      ).report.test.r2,
    ).toBeGreaterThan(0.9);
    const [forward, backward] = [build("undirected", (a, b) => [[a, b]]), build("undirected", (a, b) => [[b, a]])];
    const model = await fit(forward, { ...options, epochs: 3 });
    const swapped = [...model.predict(backward).values()];
    for (const [at, one] of [...model.predict(forward).values()].entries())
      expect(swapped[at]).toMatchObject({ source: one.target, value: expect.closeTo(one.value, 4), split: one.split });
  });

  test("mini-batches learn too", async () => {
    const { report } = await fit(edgeTaskGraph(), {
      ...quick,
      target: "weight",
      edgeFeatures: ["length"],
      batchSize: 50,
    });
    expect(report.test.r2).toBeGreaterThan(0.8);
  });
});

describe("many graphs", () => {
  const cases = ["gcn", "sage", "gat", "gin", "sgc", "appnp", "sas"].map((model, at) => [
    model,
    ["sum", "mean", "max"][at % 3],
  ]);
  test.each(cases)("with %s and %s pooling, a prediction does not depend on the batch", async (name, pooling) => {
    const graphs = ringsAndPaths(40);
    const features = pooling === "max" ? [] : undefined;
    const model = await fit(graphs, {
      ...quick,
      target: "mass",
      model: name,
      pooling,
      features,
      walkSteps: 4,
      epochs: 3,
    });
    const [together, reversed] = [model.predict(graphs), model.predict(graphs.toReversed())];
    for (const graph of graphs.slice(0, 8)) {
      const { value, split } = together.get(graph.getAttribute("id"));
      for (const other of [model.predict(graph), reversed])
        expect(other.get(graph.getAttribute("id"))).toMatchObject({ value: expect.closeTo(value, 3), split });
    }
  });

  test("random walks tell one long ring from two short ones, which messages alone cannot", async () => {
    const graphs = Array.from({ length: 80 }, (_, at) => {
      const [graph, ring] = [new Graph({ type: "undirected" }), at % 2 ? 4 : 8];
      for (let node = 0; node < 8; node++) graph.mergeEdge(node, node - (node % ring) + ((node + 1) % ring));
      return graph.setAttribute("ring", `of ${ring}`);
    });
    const accuracy = async (walkSteps) =>
      (await fit(graphs, { ...quick, target: "ring", split: "stratified", walkSteps })).report.test.accuracy;
    expect(await accuracy(4)).toBe(1);
    expect(await accuracy(0)).toBeLessThan(0.8);
  });

  test("SAS-GNN learns from edge features", async () => {
    const { report } = await fit(ringsAndPaths(), {
      ...quick,
      target: "mass",
      model: "sas",
      depth: 3,
      lr: 0.01,
      epochs: 100,
    });
    expect(report.edgeFeatures).toEqual(["length"]);
    expect(report.test.r2).toBeGreaterThan(0.8);
  });

  test("a new graph with a known key is not marked, and one without edges is predicted", async () => {
    const model = await fit(ringsAndPaths(40), { ...quick, target: "mass", epochs: 2 });
    const single = new Graph().setAttribute("id", "g0");
    single.addNode("a", { colour: "red" });
    expect(model.predict([single]).get("g0")).toEqual({
      value: expect.any(Number),
      lower: expect.any(Number),
      upper: expect.any(Number),
      uncertainty: { total: expect.any(Number) },
    });
  });

  test.each([
    [(graphs) => graphs.push(new Graph()), {}, /graph "10" has no nodes/],
    [(graphs) => graphs[3].setEdgeAttribute("0", "1", "weight", -2), {}, /edge "0-1" of graph "g3" has the weight -2/],
    [() => {}, { level: "node" }, /10 graphs, but a model of nodes takes one/],
    [() => {}, { target: "Mass" }, /No graph has the attribute "Mass".*Did you mean "mass"/],
    [() => {}, { split: "community" }, /no sense for graphs/],
  ])("bad input %# is named", async (spoil, options, message) => {
    const graphs = ringsAndPaths(10);
    spoil(graphs);
    await expect(fit(graphs, { ...quick, target: "mass", ...options })).rejects.toThrow(message);
  });
});

describe("many labels", () => {
  test("vectors, lists and joined text give one model, whose sets miss at most alpha of the labels", async () => {
    const withTags = (spell) => {
      const [graph, random] = [communityGraph({ nodes: 90 }), seededRandom(1)];
      graph.updateEachNodeAttributes((_, own) => ({ ...own, tags: spell([own.size > 5, random() < 0.5, true]) }));
      return toArrayGraph(graph);
    };
    const listed = (flags) => ["0", "1", "2"].filter((_, at) => flags[at]);
    const graphs = [(flags) => flags.map(Number), listed, (flags) => listed(flags).join(" | ")].map(withTags);
    const options = { ...quick, target: "tags", task: "multilabel", model: "sgc", epochs: 2, alpha: 0.2 };
    const [first, ...others] = await Promise.all(
      graphs.map(async (graph) => (await fit(graph, options)).predict(graph)),
    );
    expect(others).toEqual([first, first]);
    let sum = 0;
    for (let seed = 0; seed < 300; seed++) sum += (await fit(graphs[0], { ...options, seed })).report.test.coverage;
    // Between 1 - alpha and 1 - alpha + 2 / (n + 1), give or take three standard errors.
    expect(sum / 300).toBeGreaterThan(0.8 - 0.015);
    expect(sum / 300).toBeLessThan(0.8 + 2 / 24 + 0.015);
  });
});

describe("splits", () => {
  async function splitOf(data, split, target = "topic") {
    const warnings = [];
    const model = await fit(data, {
      ...quick,
      epochs: 1,
      target,
      split,
      onWarning: (message) => warnings.push(message),
    });
    return { predictions: model.predict(data), report: model.report, warnings: warnings.join("\n") };
  }

  test("a stratified one gives training each class's share", async () => {
    const graph = communityGraph();
    const { predictions, report } = await splitOf(graph, "stratified:10/10/40/40");
    for (const part of ["train", "validation"])
      expect(inPart(predictions, part).filter((key) => graph.getNodeAttribute(key, "topic") === "ml")).toHaveLength(8);
    expect(report.caveat).toBeUndefined();
  });

  test("by degree and by size, the largest are tested, and the guarantee is withdrawn", async () => {
    const [graph, graphs] = [communityGraph(), ringsAndPaths(40)];
    for (const [data, split, target, measure] of [
      [graph, "degree", "topic", (key) => graph.degree(key)],
      [graphs, "size", "mass", (key) => graphs[key.slice(1)].order],
    ]) {
      const { predictions, report, warnings } = await splitOf(data, split, target);
      const others = ["train", "calibration"].flatMap((part) => inPart(predictions, part));
      expect(Math.min(...inPart(predictions, "test").map(measure))).toBeGreaterThanOrEqual(
        Math.max(...others.map(measure)),
      );
      expect(report.caveat).toMatch(/guarantee does not hold/);
      expect(warnings).toContain(report.caveat);
    }
  });

  test("by community, whole communities are tested", async () => {
    const graph = new Graph({ type: "undirected" });
    for (let a = 0; a < 100; a++) {
      graph.addNode(a, { topic: `t${a % 2}` });
      for (let b = a - (a % 10); b < a; b++) graph.addEdge(a, b);
    }
    const tested = inPart((await splitOf(graph, "community:40/10/28/22")).predictions, "test");
    expect([tested.length, new Set(tested.map((key) => Math.floor(key / 10))).size]).toEqual([20, 2]);
  });

  test("a column is followed, in any usual spelling, and is no feature", async () => {
    const graph = communityGraph({ nodes: 60 });
    graph.forEachNode((key) =>
      graph.setNodeAttribute(key, "fold", ["Train", " val", "TEST", "test", ""][key.slice(1) % 5]),
    );
    const { predictions, report } = await splitOf(graph, "column:fold");
    expect(report.counts).toEqual({ train: 12, validation: 12, calibration: 12, test: 12 });
    expect([predictions.get("n5").split, predictions.get("n4").split]).toEqual(["train", undefined]);
    expect(report.features).not.toContain("fold");
    graph.setNodeAttribute("n4", "fold", "calibration");
    expect((await splitOf(graph, "column:fold")).report.caveat).toMatch(/only if they were drawn at random/);
    graph.setNodeAttribute("n4", "fold", "tset");
    await expect(splitOf(graph, "column:fold")).rejects.toThrow(/node "n4" has "tset"/);
  });
});
