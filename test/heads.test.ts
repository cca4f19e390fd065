// Heads, anchors and ensembles, through `fit`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { drawNormal, seededRandom } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import Graph from "graphology";
import { fit, InputError, load } from "graphsure";
import { product, qpi } from "graphsure/gnn";
import { describe, expect, test } from "vitest";
import { coverageLaw, distanceFromLaw } from "./support/coverage-law.ts";
import { communityGraph, ringsAndPaths } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";

const RUN = { threads: 1, onWarning: () => {} };
const QUICK = { ...RUN, method: "split", epochs: 20, width: 16 };
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** y = scale (2 x + deviation N(0, 1)) + shift, where the deviation is a feature too. */
function noisyGraph({ nodes = 1500, seed = 0, scale = 1, shift = 0 } = {}) {
  const [graph, random] = [new Graph({ type: "undirected" }), seededRandom(seed)];
  for (let node = 0; node < nodes; node++) {
    const [x, deviation] = [random(), 0.1 + 0.5 * random()];
    graph.addNode(node, { x, deviation, y: scale * (2 * x + deviation * drawNormal(random)) + shift });
    if (node > 0) graph.addEdge(node, Math.floor(node * random()));
  }
  return graph;
}

describe("intervals", () => {
  test.each(["qpi", "gaussian"])("of %s follow the noise, within 15% of the ideal width", async (head) => {
    const graph = noisyGraph();
    const model = await fit(graph, { ...QUICK, target: "y", head, model: "mlp", width: 32, dropout: 0, epochs: 250 });
    const rows = [...model.predict(graph)].map(([key, one]) => ({ ...one, ...graph.getNodeAttributes(key) }));
    for (const isNoisy of [false, true]) {
      const some = rows.filter(({ deviation }) => deviation > 0.35 === isNoisy);
      const ideal = 2 * 1.644854 * mean(some.map(({ deviation }) => deviation));
      expect(Math.abs(mean(some.map(({ lower, upper }) => upper - lower)) / ideal - 1)).toBeLessThan(0.15);
    }
  });

  test.each([
    ...["qpi", "sqr", "rqr", "gaussian", "natpn", "gpn"].map((head) => ({ head })),
    { head: "qpi", raw: true },
    { head: "value", anchor: "readout" },
    { head: "quantile", ensemble: 2 },
  ])("of %j are in the target's unit", async (options) => {
    const [plain, scaled] = await Promise.all(
      [{}, { scale: 1024, shift: -5000 }].map(async (units) => {
        const graph = noisyGraph({ nodes: 100, ...units });
        return (await fit(graph, { ...QUICK, target: "y", epochs: 5, ...options })).predict(graph);
      }),
    );
    for (const [key, one] of plain) {
      for (const end of ["value", "lower", "upper"])
        expect((scaled.get(key)[end] + 5000) / 1024).toBeCloseTo(one[end], 3);
      expect(scaled.get(key).uncertainty.total / 1024).toBeCloseTo(one.uncertainty.total, 3);
    }
  });

  const collapsing = { ...QUICK, target: "y", model: "mlp", width: 4, lr: 0.3, epochs: 12, patience: 0, alpha: 0.2 };
  const collapsed = qpi({ widthCost: 5, smooth: true, centreCost: 0 });

  test("of a collapsed QpiGNN cover by the exact law", async () => {
    const covered = [];
    for (let seed = 0; seed < 150; seed++) {
      const graph = noisyGraph({ nodes: 60, seed });
      const { report } = await fit(graph, { ...collapsing, head: collapsed, split: "25/25/25/25", seed });
      covered.push(Math.round(15 * report.test.coverage));
    }
    expect(distanceFromLaw(covered, coverageLaw(15, 15, 13))).toBeLessThan(1.95);
  });

  test("that are raw are the head's own, and say so, also after loading", async () => {
    const [graph, warnings, folder] = [noisyGraph({ nodes: 200 }), [], scratchFolder()];
    const model = await fit(graph, { ...collapsing, head: collapsed, raw: true });
    expect(model.report.test.coverage).toBeLessThan(0.2);
    expect(model.report.caveat).toContain("no coverage guarantee");
    await model.save(folder);
    const loaded = await load(folder, { threads: 1, onWarning: (message) => warnings.push(message) });
    expect(loaded.predict(graph)).toEqual(model.predict(graph));
    expect(warnings).toEqual([model.report.caveat]);
  });
});

describe("anchors, members and passes of dropout", () => {
  const SAMPLED = [{ anchor: "input" }, { anchor: "hidden" }, { anchor: "readout" }, { mcDropout: 4 }, { ensemble: 2 }];
  const near = ({ probabilities }) =>
    Object.fromEntries(Object.entries(probabilities).map(([name, p]) => [name, expect.closeTo(p, 4)]));

  test.each(SAMPLED)("with %j, a node's answer does not depend on the nodes' order", async (options) => {
    const graph = communityGraph({ nodes: 60 });
    const model = await fit(graph, { ...QUICK, target: "topic", model: "sage", ...options });
    const { nodes, ...rest } = graph.export();
    const reversed = model.predict(Graph.from({ ...rest, nodes: nodes.toReversed() }));
    for (const [key, one] of model.predict(graph)) {
      expect(reversed.get(key).probabilities).toEqual(near(one));
      const { total, aleatoric, epistemic } = one.uncertainty;
      expect(total).toBeCloseTo(-Object.values(one.probabilities).reduce((sum, p) => sum + p * Math.log(p), 0), 9);
      expect([aleatoric + epistemic, epistemic > 0]).toEqual([expect.closeTo(total, 9), true]);
    }
  });

  test.each(SAMPLED)("with %j, a graph's answer does not depend on the graphs beside it", async (options) => {
    const graphs = ringsAndPaths(60);
    const model = await fit(graphs, { ...QUICK, target: "shape", epochs: 3, ...options });
    const together = model.predict(graphs);
    for (const at of [0, 17, 59])
      expect(model.predict([graphs[at]]).get(`g${at}`).probabilities).toEqual(near(together.get(`g${at}`)));
  });

  test("readout anchors keep the accuracy on graphs larger than those trained on", async () => {
    const accuracy = async (anchor, seed) =>
      (await fit(ringsAndPaths(), { ...QUICK, target: "shape", split: "size:55/15/15/15", epochs: 30, anchor, seed }))
        .report.test.accuracy;
    const [plain, anchored] = await Promise.all(
      [undefined, "readout"].map(async (anchor) =>
        mean(await Promise.all([0, 1, 2].map((seed) => accuracy(anchor, seed)))),
      ),
    );
    expect(anchored).toBeGreaterThan(Math.max(0.6, plain - 0.1));
  });

  test("a frozen backbone keeps its bits and its split", async () => {
    const graph = communityGraph();
    async function tensorsOf(model) {
      const folder = scratchFolder();
      await model.save(folder);
      const bytes = readFileSync(join(folder, "weights.safetensors"));
      const start = 8 + Number(bytes.readBigUInt64LE());
      return Object.entries(JSON.parse(bytes.toString("utf8", 8, start))).map(
        ([
          name,
          {
            data_offsets: [from, to],
          },
        ]) => [name, bytes.toString("hex", start + from, start + to)],
      );
    }
    const base = await fit(graph, { ...QUICK, target: "topic", model: "gcn", norm: "batch" });
    const anchored = await fit(graph, {
      ...RUN,
      method: "split",
      epochs: 20,
      frozen: base,
      anchor: "readout",
      seed: 5,
    });
    const [before, after] = [await tensorsOf(base), new Map(await tensorsOf(anchored))];
    const changed = before.filter(([name, bits]) => after.get(name) !== bits).map(([name]) => name);
    expect([before.length > 8, changed.toSorted()]).toEqual([true, ["head.bias", "head.weight"]]);
    const parts = (model) => [...model.predict(graph).values()].map(({ split }) => split);
    expect(parts(anchored)).toEqual(parts(base));
  });
});

describe("evidence", () => {
  /** Three tight clusters of features, of which the last has no labels. */
  function planted() {
    const [graph, random] = [communityGraph({ nodes: 300, agreement: 0.97 }), seededRandom(1)];
    graph.updateEachNodeAttributes((_, { topic }) => ({
      ...(topic !== "ml" && { topic }),
      hint: ["art", "law", "ml"].map((one) => Number(one === topic) + 0.1 * drawNormal(random)),
    }));
    return graph;
  }
  const options = { ...QUICK, target: "topic", model: "mlp", dropout: 0, epochs: 60 };

  test.each(["postnet", "natpn", "gpn"])("of %s is lowest for a class that training never met", async (head) => {
    const graph = planted();
    const rows = [...(await fit(graph, { ...options, head })).predict(graph).values()];
    const [known, unknown] = ["test", undefined].map((part) =>
      rows.filter(({ split }) => split === part).map(({ uncertainty }) => uncertainty.evidence),
    );
    expect(mean(known.flatMap((a) => unknown.map((b) => Number(a > b))))).toBeGreaterThan(0.9);
  });

  test("leaves a node whose features are scaled by 10,000, which GPN then gives its neighbours' class", async () => {
    const [graph, junk] = [planted(), planted()];
    junk.updateNodeAttribute("n3", "hint", (hint) => hint.map((value) => 1e4 * value));
    const [alone, spread] = await Promise.all(
      ["postnet", "gpn"].map(async (head) => (await fit(graph, { ...options, head })).predict(junk).get("n3")),
    );
    expect(alone.probabilities).toEqual({ art: expect.closeTo(0.5, 6), law: expect.closeTo(0.5, 6) });
    expect(spread.uncertainty.ownEvidence).toBeLessThan(1e-6);
    expect(spread.probabilities.art).toBeGreaterThan(0.8);
  });
});

describe("a head and a backbone of one's own", () => {
  const backbone = {
    name: "tanh",
    build(weights, inputWidth) {
      const matrix = weights.matrix("matrix", inputWidth, 8);
      return { width: 8, forward: (features) => tf.tanh(product(features, matrix)) };
    },
  };
  const laplace = {
    name: "laplace",
    create: ({ alpha }) => ({
      width: 2,
      loss(targets) {
        const known = Array.from(targets, (target) => Number(!Number.isNaN(target)));
        const truths = Array.from(targets, (target) => target || 0);
        return (raw) => {
          const [centre, logScale] = tf.unstack(raw, 1);
          const losses = tf.add(logScale, tf.div(tf.abs(tf.sub(centre, truths)), tf.exp(logScale)));
          return tf.div(tf.sum(tf.mul(losses, known)), tf.sum(known));
        };
      },
      read(raw) {
        const values = new Float64Array(1.5 * raw.length).map((_, at) => {
          const first = 2 * Math.floor(at / 3);
          return raw[first] + [0, 1, -1][at % 3] * Math.log(alpha) * Math.exp(raw[first + 1]);
        });
        return { rows: raw.length / 2, columns: 3, values };
      },
    }),
  };
  const graph = communityGraph();
  const options = { ...RUN, target: "price", method: "split", model: backbone, head: laplace, epochs: 150 };

  test.each([{}, { anchor: "input" }, { anchor: "readout" }, { ensemble: 2 }])("learn, with %j", async (more) => {
    const [model, folder] = [await fit(graph, { ...options, ...more }), scratchFolder()];
    expect(model.report).toMatchObject({ model: "tanh", head: "laplace", score: "cqr" });
    expect(model.report.test.r2).toBeGreaterThan(0.9);
    await model.save(folder);
    expect((await load(folder, { ...RUN, model: backbone, head: laplace })).predict(graph)).toEqual(
      model.predict(graph),
    );
    await expect(load(folder, { model: backbone })).rejects.toThrow('a head of your own, "laplace"');
  });

  test.each([
    [{ anchor: "hidden" }, "halve"],
    [{ head: { name: "empty", create: () => ({}) } }, "must create an object"],
    [{ head: { name: "short", create: (target) => ({ ...laplace.create(target), read: () => [] }) } }, "must read"],
  ])("%j is refused with its cause", async (more, cause) => {
    const error = await fit(graph, { ...options, epochs: 1, ...more }).catch((thrown) => thrown);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(cause)]);
  });
});
