import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encodeInputs, itemsOf, seededRandom } from "@graphsure/core";
import { allRows, runNetwork } from "@graphsure/gnn";
import { describe, expect, test } from "vitest";
import { attacker } from "../benchmarks/robust/attack.ts";
import { certifyUncertainty, fit, load } from "../packages/graphsure/src/index.ts";
import { insideOf } from "../packages/graphsure/src/model.ts";
import { noiseOn, noiseSource, withNoise } from "../packages/graphsure/src/robust/draws.ts";
import { narrowed } from "../packages/graphsure/src/robust/narrow.ts";
import { separatePasses, sharedPass } from "../packages/graphsure/src/robust/passes.ts";
import { graphsure, writeTables } from "./support/cli.ts";
import { runExample } from "./support/example-output.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths, TOPICS } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { hasData } from "./support/shared-data.ts";

const QUIET = { progress: false, threads: 1, onWarning() {} };
const SMALL = { ...QUIET, target: "topic", features: ["hint"], model: "gcn", width: 8, epochs: 20, lr: 0.05 };
const range = (count) => Array.from({ length: count }, (_, at) => at);
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);
const largestGap = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

function jobOf(model, graph, noise = 0) {
  const { state, runtime } = insideOf(model);
  const inputs = encodeInputs(itemsOf(graph, model.report), state.encoding, () => {});
  return { network: runtime.network, inputs, noise: noiseOn(state.encoding, noise) };
}

/** With 80 sparse `words`, which are enough to be narrowed. */
function withWords(graph) {
  const random = seededRandom(5);
  graph.updateEachNodeAttributes((_, own) => ({ ...own, words: range(80).map(() => Number(random() < 0.1)) }));
  return graph;
}

/** Attacks whose receptive fields do not meet can share one prediction. */
function inRounds(attacks) {
  const rounds = [];
  for (const attack of attacks) {
    const taken = rounds.find((round) => !round.some(({ nodes }) => nodes.some((one) => attack.nodes.includes(one))));
    if (!taken?.push(attack)) rounds.push([attack]);
  }
  return rounds;
}

test("under a gradient attack on each node, plain split conformal loses its coverage and RCP1 keeps it", async () => {
  const [graph, radius] = [communityGraph({ nodes: 600 }), 0.8];
  const options = { ...SMALL, depth: 1, split: "15/5/50/30", method: "split", epochs: 40 };
  const underAttack = (model) => {
    const [{ network, inputs }, { encoding, graph: saved }] = [jobOf(model, graph), insideOf(model).state];
    const [attack, [{ scales }]] = [attacker(network, inputs), encoding.features];
    const tested = saved.parts.test.map((key) => Number(key.slice(1)));
    const sets = inRounds(tested.map((node) => attack(node, node % 3, radius))).flatMap((round) => {
      const moved = graph.copy();
      for (const { nodes, change } of round) {
        expect(Math.hypot(...change)).toBeCloseTo(radius, 4);
        for (const [at, one] of nodes.entries())
          moved.updateNodeAttribute(`n${one}`, "hint", (hint) =>
            hint.map((value, entry) => value + scales[entry] * change[3 * at + entry]),
          );
      }
      const predictions = model.predict(moved);
      return round.map(({ nodes: [node] }) => [predictions.get(`n${node}`).set, TOPICS[node % 3]]);
    });
    return {
      coverage: mean(sets.map(([set, truth]) => Number(set.includes(truth)))),
      size: mean(sets.map(([set]) => set.length)),
    };
  };
  const [plain, robust] = [await fit(graph, options), await fit(graph, { ...options, radius, noiseSeed: 0 })];
  expect(plain.report.test.coverage).toBeGreaterThan(0.85);
  expect(underAttack(plain).coverage).toBeLessThan(0.75);
  const { coverage, size } = underAttack(robust);
  expect(coverage).toBeGreaterThanOrEqual(0.9);
  expect(size).toBeLessThan(2.5);
});

describe("passes under noise", () => {
  const NODES = { ...SMALL, features: ["words", "size"], walkSteps: 2, epochs: 2, method: "split" };
  test.each([
    ...["gcn", "sage", "gat", "gin", "sgc", "appnp", "sas", "mlp"].map((model) => [{ model, depth: 3 }, true]),
    [{ model: "sage", residual: true, norm: "batch", ensemble: 2, anchor: "hidden", anchors: 2 }, true],
    [{ model: "mlp", head: "gpn" }, true],
    [{ model: "sas", depth: 2, target: "weight", edgeFeatures: ["length"] }, true],
    [{ model: "pna" }, false],
    [{ anchor: "input", anchors: 2 }, false],
    [{ inputDropout: 0.5, mcDropout: 2 }, false],
  ])("at zero noise, narrowed features and separate passes give the plain outputs: %j", async (options, narrows) => {
    const graph = withWords(edgeTaskGraph(60));
    const plain = jobOf(await fit(graph, { ...NODES, ...options }), graph);
    const [{ compute, architecture, weights }, job] = [plain.network, narrowed(plain)];
    expect(job.noise.columns < plain.noise.columns).toBe(narrows);
    const raw = await separatePasses(job, sharedPass(job, seededRandom(0)), allRows(6), seededRandom(0));
    expect(largestGap(raw, runNetwork(compute, architecture, weights, plain.inputs))).toBeLessThan(1e-4);
  });

  test("narrowed noise spreads the outputs as noise on every feature does", async () => {
    const graph = withWords(communityGraph({ nodes: 60 }));
    const wide = jobOf(await fit(graph, { ...NODES, model: "mlp", epochs: 5 }), graph, 0.5);
    const [random, clean] = [seededRandom(1), sharedPass({ ...wide, noise: { deviation: 0, columns: 0 } })];
    const [full, narrow] = [wide, narrowed(wide)].map((job) =>
      range(60).flatMap(() => Array.from(sharedPass(job, random), (value, at) => value - clean[at])),
    );
    expect(deviation(narrow) / deviation(full)).toBeCloseTo(1, 1);
  });

  test.each([1, undefined])("the noise of the seed %s is normal, and spares derived features", (seed) => {
    const features = { rows: 20_000, columns: 4, values: new Float32Array(80_000).fill(1) };
    const { values } = withNoise(features, { deviation: 2, columns: 3 }, noiseSource(seed));
    const [noisy, spared] = [true, false].map((side) => [...values].filter((_, at) => at % 4 < 3 === side));
    expect(new Set(spared)).toEqual(new Set([1]));
    for (const [x, chance] of [
      [-2, 0.02275],
      [0, 0.5],
      [1, 0.84134],
    ]) {
      const error = mean(noisy.map((value) => Number(value <= 1 + 2 * x))) - chance;
      expect(Math.abs(error)).toBeLessThan(6 * Math.sqrt((chance * (1 - chance)) / noisy.length));
    }
  });

  test.each([{}, { head: "gpn" }])("in a clique, each calibration node still has its own draw: %j", async (options) => {
    const graph = communityGraph({ nodes: 45 });
    for (const a of graph.nodes()) for (const b of graph.nodes()) if (a < b) graph.mergeEdge(a, b);
    const model = await fit(graph, { ...SMALL, ...options, epochs: 2, split: "20/0/80/0", radius: 0.3, noise: 3 });
    const distinct = (values) => new Set(Array.from(values, (value) => value.toFixed(5))).size;
    expect(distinct([...model.predict(graph).values()].map(({ probabilities }) => probabilities.art))).toBeLessThan(3);
    expect(distinct(insideOf(model).state.calibration.scores)).toBeGreaterThan(20);
  });

  test("in a clique, the unlabelled nodes' shared draw is not taken for a shift", async () => {
    const [graph, warnings] = [communityGraph({ nodes: 90 }), []];
    for (const a of graph.nodes()) for (const b of graph.nodes()) if (a < b) graph.mergeEdge(a, b);
    for (const key of graph.nodes().slice(45)) graph.removeNodeAttribute(key, "topic");
    const onWarning = (message) => warnings.push(message);
    await fit(graph, { ...SMALL, model: "sgc", epochs: 2, split: "20/0/80/0", radius: 0.3, noise: 3, onWarning });
    expect(warnings.filter((message) => message.includes("differ"))).toEqual([]);
  });

  test("training under noise fits it better", async () => {
    const graph = communityGraph();
    const options = { ...SMALL, model: "mlp", epochs: 60, dropout: 0, method: "split" };
    const lossOf = async (noise) => {
      const job = jobOf(await fit(graph, { ...options, noise }), graph, 3);
      const { values } = job.network.architecture.head.read(sharedPass(job, seededRandom(0)));
      return mean(range(240).map((node) => -Math.log(values[3 * node + (node % 3)])));
    };
    expect(await lossOf(3)).toBeLessThan(0.6 * (await lossOf(undefined)));
  });
});

describe("a model with a radius", () => {
  const ROBUST = { ...SMALL, split: "20/10/40/30", radius: 0.25 };

  test("is saved the same from the same seed, and draws secret noise unless it is given one", async () => {
    const [graph, folder, again] = [communityGraph(), scratchFolder(), scratchFolder()];
    const model = await fit(graph, { ...ROBUST, noiseSeed: 7 });
    await model.save(folder);
    await (await fit(graph, ROBUST)).save(again);
    expect(readFileSync(join(again, "model.json"), "utf8")).toBe(readFileSync(join(folder, "model.json"), "utf8"));
    const { robust, noise, alpha } = model.report;
    expect({ noise, alpha, ...robust }).toMatchObject({
      noise: 0.5,
      alpha: 0.1,
      strictAlpha: expect.closeTo(0.0374, 4),
    });
    expect(robust.units.hint[0]).toBeCloseTo(deviation(graph.mapNodes((_, { hint }) => hint[0])), 5);

    const seeded = await load(folder, { ...QUIET, progress: undefined, noiseSeed: 7 });
    expect(seeded.report).toEqual({ ...model.report, msPerEpoch: undefined });
    const first = model.predict(graph);
    expect(seeded.predict(graph)).toEqual(first);
    expect(seeded.predict(graph)).not.toEqual(first);
    const [a, b] = [await load(folder), await load(folder)];
    expect(a.predict(graph)).not.toEqual(b.predict(graph));
  });

  test("keeps its threshold on changed features, and warns of changed edges", async () => {
    const [graph, warnings] = [communityGraph(), []];
    const model = await fit(graph, { ...ROBUST, onWarning: (message) => warnings.push(message) });
    const { threshold } = insideOf(model).state.calibration;
    const keepsThreshold = () =>
      [...model.predict(graph).values()].every(({ set, probabilities }) =>
        TOPICS.every((topic) => set.includes(topic) === 1 - probabilities[topic] <= threshold),
      );
    graph.updateEachNodeAttributes((_, own) => ({ ...own, hint: own.hint.toReversed() }));
    expect([keepsThreshold(), warnings]).toEqual([true, []]);
    graph.dropEdge(graph.edges()[0]);
    expect([keepsThreshold(), warnings]).toEqual([true, [expect.stringContaining("does not carry over")]]);
  });

  test("has p-values above alpha for just the classes in its sets, and an audit without a band", async () => {
    const graph = communityGraph();
    const [model, twin] = await Promise.all(range(2).map(() => fit(graph, { ...ROBUST, score: "aps", noiseSeed: 1 })));
    const pValues = twin.pValues(graph);
    for (const [key, { set }] of model.predict(graph))
      expect(set.toSorted()).toEqual(TOPICS.filter((topic) => pValues.get(key)[topic] > 0.1));
    const audit = model.audit(graph);
    expect([audit.alpha, audit.band, audit.count]).toEqual([0.1, undefined, 72]);
  });

  test.each([
    ["nodes' intervals", () => communityGraph({ nodes: 400 }), { target: "price", features: ["size"], model: "sage" }],
    ["groups", () => communityGraph({ nodes: 400 }), { group: "colour", method: "temperature" }],
    ["edges", () => edgeTaskGraph(120), { target: "weight", features: ["size"], edgeFeatures: ["length"] }],
    ["graphs' labels", () => ringsAndPaths(400), { target: "tags", features: ["colour"], epochs: 3 }],
  ])("covers %s at the stricter level", async (_, make, options) => {
    const graph = make();
    const model = await fit(graph, { ...ROBUST, ...options, alpha: 0.3, noiseSeed: 0 });
    // The stricter level is 0.153.
    const coverage = mean(range(3).map(() => model.audit(graph).coverage));
    expect(coverage).toBeGreaterThan(0.77);
    expect(coverage).toBeLessThan(0.95);
  });

  const own = { name: "mine", scores: (outputs) => outputs };
  test.each([
    [{ method: "cf-gnn" }, /method .* is cf-gnn, which may read other rows/],
    [{ method: "auto" }, /is auto, which may read other rows/],
    [{ score: "daps" }, /"daps:aps", which may read other rows/],
    [{ score: own }, /"mine", which may read other rows/],
    [{ features: ["hint", "colour"], group: "colour" }, /could move a node to another group/],
    [{ importance: "size" }, /importance .* does not combine with radius/],
    [{ target: "price", raw: true }, /raw .* leaves out calibration/],
    [{ model: "sas", exit: "anytime" }, /exit .* does not combine with radius/],
    [{ target: "kind", edgeModel: "gae", edgeFeatures: [] }, /edgeModel .* does not combine with radius/],
    [{ features: [] }, /this model reads none/],
    [{ noise: 0.1 }, /60 calibration labels certify at most 0.0853/],
    [{ alpha: 0.01 }, /certify none/],
    [{ radius: 0 }, /above 0/],
    [{ radius: undefined, noiseSeed: 1 }, /noiseSeed is for the noise that radius/],
  ])("refuses %j before training", async (options, message) => {
    const onEpoch = () => expect.unreachable();
    await expect(fit(edgeTaskGraph(), { ...ROBUST, ...options, onEpoch })).rejects.toThrow(message);
  });

  test("is trained from the command line, and is not predicted in shards", () => {
    const folder = scratchFolder();
    const data = writeTables(folder, communityGraph());
    const trained = graphsure(folder, `train ${data} --target topic --model gcn --epochs 2 --radius 0.2 --out run`);
    expect(trained.stdout).toContain("move by up to 0.2 in the L2 norm");
    const { status, stderr } = graphsure(folder, `predict run ${data} --shards 2`);
    expect([status, stderr]).toEqual([2, expect.stringContaining("draws its noise where it predicts")]);
  });
});

describe("certifyUncertainty", () => {
  test("bounds the median of every input on a grid within the radius, and widens with it", async () => {
    const graph = communityGraph({ nodes: 90 });
    graph.updateEachNodeAttributes((_, { size }) => ({ size, topic: size > 5 ? "ml" : "art" }));
    graph.setNodeAttribute("n0", "size", 7);
    const model = await fit(graph, { ...SMALL, model: "mlp", features: ["size"], noise: 0.5, method: "split" });
    // Without edges, the entropy is a function of one number, and its median under noise follows from a fine grid.
    const [[unit], size] = [insideOf(model).state.encoding.features[0].scales, graph.getNodeAttribute("n0", "size")];
    const line = graph.nullCopy();
    for (const at of range(601)) line.addNode(`x${at}`, { size: size + (unit * (at - 300)) / 100 });
    const entropies = [...model.predict(line).values()].map(({ uncertainty }) => uncertainty.total);
    const medianAt = (centre) => {
      const weights = entropies.map((_, at) => Math.exp(-(((at - centre) / 50) ** 2) / 2));
      let left = (601 * mean(weights)) / 2;
      const order = range(601).sort((a, b) => entropies[a] - entropies[b]);
      for (const at of order) {
        left -= weights[at];
        if (left <= 0) return entropies[at];
      }
    };
    const boundsAt = async (radius) =>
      (await certifyUncertainty(model, graph, { radius, samples: 300, noiseSeed: 0 })).get("n0");
    const [none, some] = [await boundsAt(0), await boundsAt(0.3)];
    const within = (reach) => range(2 * reach + 1).map((at) => medianAt(300 - reach + at));
    expect(some.lower).toBeLessThanOrEqual(Math.min(...within(30)));
    expect(some.upper).toBeGreaterThanOrEqual(Math.max(...within(30)));
    expect(some.upper - some.lower).toBeLessThan(Math.max(...within(80)) - Math.min(...within(80)));
    const ends = [some.lower, none.lower, none.median, none.upper, some.upper];
    expect(new Set(ends).size).toBe(5);
    expect(ends).toEqual(ends.toSorted((a, b) => a - b));
  });

  test("without noise, gives each edge its raw score and no certificate; and refuses what it cannot do", async () => {
    const [graph, warnings] = [edgeTaskGraph(60), []];
    const options = { ...SMALL, target: "kind", edgeModel: "gae", edgeFeatures: [], epochs: 2, method: "split" };
    const model = await fit(graph, { ...options, onWarning: (message) => warnings.push(message) });
    const bounds = await certifyUncertainty(model, graph, { radius: 1, noise: 0, samples: 1 });
    expect(warnings.at(-1)).toContain("certify nothing");
    for (const [key, { uncertainty }] of model.predict(graph))
      expect(bounds.get(key)).toEqual({
        median: expect.closeTo(uncertainty.total, 5),
        lower: -Infinity,
        upper: Infinity,
      });
    await expect(certifyUncertainty(model, graph, {})).rejects.toThrow("needs radius");
    await expect(certifyUncertainty(model, graph, { radius: 1, measure: "evidence" })).rejects.toThrow("does not give");
    await expect(certifyUncertainty(model, graph, { radius: 1, samples: 1e6 })).rejects.toThrow("above the limit");
    await expect(certifyUncertainty(graph, model, { radius: 1 })).rejects.toThrow("needs a model");
  });
});

test.skipIf(!hasData)("the example certifies Cora-ML", async () => {
  const stdout = await runExample("robust");
  const [, coverage, size] = stdout.match(/coverage ([\d.]+)%, mean set size ([\d.]+)\./).map(Number);
  expect(coverage).toBeGreaterThan(93);
  expect(size).toBeLessThan(3);
  expect(stdout.match(/median entropy from \d\.\d+ to \d\.\d+/g)).toHaveLength(5);
});
