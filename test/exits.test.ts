// Early exits through `fit`: depths, budgets, the guarantee, saving, and anytime prediction.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as tf from "@tensorflow/tfjs-core";
import Graph from "graphology";
import { fit, generateDataset, load } from "graphsure";
import { toArrayGraph } from "graphsure/core";
import { describe, expect, test } from "vitest";
import { summary } from "../packages/graphsure/src/cli/model-output.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths, TOPICS } from "./support/graphs.ts";
import { erratic, POLICIES } from "./support/policies.ts";
import { scratchFolder } from "./support/scratch.ts";

const quick = { depth: 6, width: 8, epochs: 40, threads: 1, split: "30/30/25/15", onWarning() {} };
const nodes = () => communityGraph({ nodes: 450 });
const TASKS = {
  "classes of nodes": [nodes, { target: "topic", features: ["hint"] }],
  "values of nodes": [nodes, { target: "price", features: ["size", "hint"] }],
  "classes of graphs": [ringsAndPaths, { target: "shape", epochs: 8 }],
  "labels of graphs": [ringsAndPaths, { target: "tags", epochs: 8 }],
};

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const inPart = (predictions, ...parts) => [...predictions].filter(([, { split }]) => parts.includes(split));

async function allSteps(model, data, options) {
  const steps = [];
  for await (const step of model.anytime(data, options)) steps.push(step);
  return steps;
}

async function saved(model) {
  const folder = scratchFolder();
  await model.save(folder);
  return { folder, ...JSON.parse(readFileSync(join(folder, "model.json"), "utf8")) };
}

function expectNested(steps) {
  for (const [at, { predictions, depth }] of steps.slice(1).entries()) {
    expect(depth).toBeGreaterThan(steps[at].depth);
    const isInside = ([key, { set, lower, upper }]) => {
      const before = steps[at].predictions.get(key);
      return set
        ? set.every((label) => before.set.includes(label))
        : before.lower <= lower && lower <= upper && upper <= before.upper;
    };
    expect([...predictions].every(isInside)).toBe(true);
  }
}

describe.each(Object.entries(TASKS))("for %s", (task, [make, own]) => {
  test.each(POLICIES)("%j keeps its budget, nests its sets, and is the same after loading", async (policy) => {
    const setSize = policy.exit === "set" ? { "values of nodes": 900, "labels of graphs": 1 }[task] : undefined;
    const [data, options, tensors] = [make(), { ...quick, ...own, ...policy, setSize }, tf.engine().state.numTensors];
    const model = await fit(data, options);
    const predictions = model.predict(data);
    const { depths, validationDepth } = model.report.exit;
    expect([...predictions.values()].every(({ depth }) => depths.includes(depth))).toBe(true);
    expect(mean(inPart(predictions, "validation").map(([, { depth }]) => depth))).toBeCloseTo(validationDepth, 9);
    expect(mean(inPart(predictions, "test").map(([, { depth }]) => depth))).toBeCloseTo(model.report.test.meanDepth, 9);
    expect(validationDepth).toBeLessThanOrEqual(policy.budget ?? 9);

    const steps = await allSteps(model, data);
    expectNested(steps);
    for (const [key, { depth, label, value }] of steps.at(-1).predictions)
      expect([depth, label, value]).toEqual(["depth", "label", "value"].map((field) => predictions.get(key)[field]));

    const exit = typeof policy.exit === "object" ? policy.exit : undefined;
    const reopened = await load((await saved(model)).folder, { exit, threads: 2, onWarning: expect.unreachable });
    expect([...reopened.predict(make())]).toEqual([...predictions]);
    expect([...(await allSteps(reopened, make())).at(-1).predictions]).toEqual([...steps.at(-1).predictions]);
    expect(tf.engine().state.numTensors).toBe(tensors);
  });
});

describe.each(POLICIES)("with %j", (policy) => {
  const options = { ...quick, ...TASKS["classes of nodes"][1], ...policy };

  test("calibration and test labels change no weight and no exit", async () => {
    const graph = nodes();
    const model = await fit(graph, options);
    for (const [key] of inPart(model.predict(graph), "calibration", "test"))
      graph.updateNodeAttribute(key, "topic", (topic) => TOPICS[(TOPICS.indexOf(topic) + 1) % 3]);
    const [before, after] = [await saved(model), await saved(await fit(graph, options))];
    const fittedParts = ({ weightsSha256, exits }) => [weightsSha256, { ...exits, nesting: exits.nesting.cdfs }];
    expect(fittedParts(after)).toEqual(fittedParts(before));
    expect(after.exits.nesting.calibration.threshold).not.toBe(before.exits.nesting.calibration.threshold);
  });

  test("listing the nodes in another order changes no depth and no set", async () => {
    const graph = nodes();
    const [model, { nodes: listed, ...rest }] = [await fit(graph, options), graph.export()];
    const reversed = Graph.from({ ...rest, nodes: listed.reverse() });
    // Sums in another order round otherwise, which can move the rows that lie right at a threshold.
    const moved = (left, right) =>
      [...left].filter(
        ([key, { depth, set }]) => depth !== right.get(key).depth || `${set}` !== `${right.get(key).set}`,
      );
    const [before, after] = await Promise.all([graph, reversed].map((one) => allSteps(model, one)));
    expect(moved(model.predict(graph), model.predict(reversed)).length).toBeLessThanOrEqual(3);
    expect(moved(before.at(-1).predictions, after.at(-1).predictions).length).toBeLessThanOrEqual(3);
  });
});

test("on the shortest-path task, nodes farther from the source leave later", async () => {
  const graph = await generateDataset("shortest-path", { graphs: 100, nodes: 16, form: "arrays" });
  const model = await fit(graph, { exit: "gumbel", depth: 10, width: 16, epochs: 600, budget: 5, threads: 1 });
  const distances = graph.nodeAttributes.get(model.report.target).values;
  const depths = Array.from(model.predict(graph).values(), ({ depth }) => depth);
  const depthAt = (least, most) =>
    mean(depths.filter((_, node) => distances[node] >= least && distances[node] <= most));
  expect(depthAt(2, 3)).toBeGreaterThan(depthAt(0, 1) + 0.5);
  expect(depthAt(5, 99)).toBeGreaterThan(depthAt(2, 3) + 0.5);
});

describe("anytime prediction", () => {
  const options = { ...quick, ...TASKS["classes of nodes"][1], exit: "anytime" };

  test("gives every layer, or stops at a deadline or an abort with what a full run gives there", async () => {
    const graph = nodes();
    const model = await fit(graph, options);
    const steps = await allSteps(model, graph);
    expect(steps.map(({ depth, running }) => [depth, running])).toEqual(
      [1, 2, 3, 4, 5, 6].map((depth) => [depth, 450]),
    );
    expect((await allSteps(model, graph, { deadline: 0 })).map(({ predictions }) => predictions)).toEqual([
      steps[0].predictions,
    ]);

    const [stop, seen] = [new AbortController(), []];
    for await (const step of model.anytime(graph, { signal: stop.signal })) if (seen.push(step) === 3) stop.abort();
    expect([seen.length, seen[2].predictions]).toEqual([3, steps[2].predictions]);
    expect(await allSteps(model, graph, { signal: stop.signal })).toEqual([]);
  });

  test.each(["native", "wasm"])("on %s, is not disturbed by other runs, finished or abandoned", async (backend) => {
    const [graph, other] = [nodes(), communityGraph({ nodes: 450, seed: 1 })];
    const model = await fit(graph, { ...options, exit: "gumbel", budget: 4, epochs: 6, backend });
    const [alone, beside, seen] = [await allSteps(model, graph), model.anytime(other), []];
    for await (const step of model.anytime(graph)) {
      seen.push(step);
      await (seen.length < 3 ? beside.next() : beside.return());
      model.predict(other);
      if (seen.length === 4) model.dispose();
    }
    expect(seen.map(({ predictions }) => predictions)).toEqual(alone.map(({ predictions }) => predictions));
  });

  test("does no work beyond the step that was asked for", async () => {
    const asked = [];
    const watching = { name: "watching", decide: ({ exit, rows }) => asked.push(exit) && new Uint8Array(rows.length) };
    const model = await fit(nodes(), { ...options, exit: watching, exitEvery: 1 });
    asked.length = 0;
    for await (const { depth } of model.anytime(nodes())) if (depth === 3) break;
    expect(asked).toEqual([0, 1]);
  });

  test.each(["classes of nodes", "values of nodes"])(
    "by EENN-AVCS is nested for %s, and says that it has no guarantee",
    async (task) => {
      const warnings = [];
      const { folder } = await saved(await fit(nodes(), { ...options, ...TASKS[task][1], nested: "avcs" }));
      expectNested(await allSteps(await load(folder, { onWarning: (text) => warnings.push(text) }), nodes()));
      expect(warnings).toEqual([expect.stringContaining("no finite-sample guarantee")]);
    },
  );

  test("warns on a changed graph, and is refused without exits", async () => {
    const [graph, warnings] = [nodes(), []];
    const model = await fit(graph, { ...options, onWarning: (text) => warnings.push(text) });
    graph.dropEdge(graph.edges()[0]);
    await allSteps(model, graph);
    expect(warnings).toEqual([expect.stringContaining("does not carry over")]);
    await expect(allSteps(await fit(graph, { ...options, exit: undefined }), graph)).rejects.toThrow(
      /needs a model with exits/,
    );
  });
});

test("the exit set stops each node at its first set of at most one class", async () => {
  const options = { ...quick, ...TASKS["classes of nodes"][1], exitEvery: 1 };
  const steps = await allSteps(await fit(nodes(), { ...options, exit: "anytime" }), nodes());
  const predictions = (await fit(nodes(), { ...options, exit: "set" })).predict(nodes());
  for (const [key, prediction] of predictions)
    expect(prediction).toEqual(
      (steps.find((step) => step.predictions.get(key).set.length <= 1) ?? steps.at(-1)).predictions.get(key),
    );
  expect(new Set(Array.from(predictions.values(), ({ depth }) => depth)).size).toBeGreaterThan(2);
});

test("each exit can have a threshold of its own, and depths are assigned", async () => {
  const graph = nodes();
  const model = await fit(graph, { ...quick, ...TASKS["classes of nodes"][1], exit: "jei", budget: 4, group: "depth" });
  const used = new Set(inPart(model.predict(graph), "calibration").map(([, { depth }]) => String(depth)));
  expect(new Set(model.report.groups.map(({ name }) => name))).toEqual(used);
  expect(model.assign(graph)).toContain("depth");
});

test("a graph's depth and answer do not depend on the others in its batch, nor on the backend", async () => {
  const graphs = ringsAndPaths();
  const model = await fit(graphs, { ...quick, target: "mass", exit: "gumbel", epochs: 10, budget: 3.5 });
  const [together, onWasm] = [model.predict(graphs), await load((await saved(model)).folder, { backend: "wasm" })];
  for (const graph of graphs.filter((_, at) => at % 10 === 0 && together.get(`g${at}`).split !== "validation")) {
    const [[key, { depth, value }]] = onWasm.predict([graph]);
    expect([depth, value]).toEqual([together.get(key).depth, expect.closeTo(together.get(key).value, 3)]);
  }
});

test.each([
  [{ budget: 3 }, /budget .* needs exit/],
  [{ exit: "set", budget: 3 }, /budget .* needs exit/],
  [{ exit: "gumbel", model: "gcn" }, /needs the model sas/],
  [{ exit: "gumbel", depth: 1 }, /at least two exits/],
  [{ exit: "gumbel", chain: 2 }, /chain .* needs exit .* anytime or set/],
  [{ exit: "confidence", budget: 1 }, /first exit is at depth 2/],
  [{ exit: "set", target: "price" }, /setSize .* is needed/],
  [{ exit: "set", setSize: 0.5 }, /setSize .* whole number/],
  [{ exit: "jei", exitEvery: 20 }, /or lower exitEvery/],
  [{ exit: "set", method: "cf-gnn" }, /method .* does not combine with the exit set/],
  [{ exit: "jei", target: "kind" }, /is for tasks on nodes or graphs/],
])("%j is refused before training", async (options, message) => {
  await expect(
    fit(edgeTaskGraph(), { ...quick, target: "topic", onEpoch: expect.unreachable, ...options }),
  ).rejects.toThrow(message);
});

test("a policy of one's own must answer for every row, and be given to load", async () => {
  const options = { ...quick, target: "topic", epochs: 2 };
  await expect(fit(nodes(), { ...options, exit: { name: "short", decide: () => [1] } })).rejects.toThrow(
    /"short" must answer 0, 1 or 2 for each of the 450 rows/,
  );
  await expect(load((await saved(await fit(nodes(), { ...options, exit: erratic }))).folder)).rejects.toThrow(
    /exit policy of your own, "erratic"/,
  );
});

test("the search for a budget lets other work run, and stops on a signal", async () => {
  const [stop, tried] = [new AbortController(), new Set()];
  function decide({ rows, eagerness }) {
    tried.add(eagerness);
    setImmediate(() => stop.abort(new Error("enough")));
    return new Uint8Array(rows.length);
  }
  const options = { ...quick, target: "topic", epochs: 2, budget: 3, signal: stop.signal };
  await expect(fit(nodes(), { ...options, exit: { name: "slow", decide } })).rejects.toThrow("enough");
  expect(tried.size).toBe(1);
});

test.each(["30/30/25/15", "60/0/25/15"])("with the split %s, a budget that is missed is warned of", async (split) => {
  const [warnings, exit] = [[], { name: "stubborn", decide: ({ rows }) => new Uint8Array(rows.length) }];
  await fit(nodes(), {
    ...quick,
    target: "topic",
    epochs: 2,
    exit,
    budget: 3,
    split,
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toContainEqual(expect.stringContaining("mean depth of 3: its least is 6.00"));
});

test("predict says that sets stopped by EENN-AVCS have no guarantee", async () => {
  const { folder } = await saved(await fit(nodes(), { ...quick, target: "topic", exit: "set", nested: "avcs" }));
  const warnings = [];
  (await load(folder, { onWarning: (text) => warnings.push(text) })).predict(nodes());
  expect(warnings).toEqual([expect.stringContaining("no finite-sample guarantee")]);
});

test.each([
  [{ exit: "jei" }, /Exits +jei, at 3 depths from 2 to 6; .*validation\nMethod +split with/],
  [{ exit: "set" }, /until the last has stopped\)\nMethod +nested sets, conformal with the score lac/],
  [{ exit: "set", nested: "avcs" }, /Method +nested sets, by EENN-AVCS.*no finite-sample guarantee/s],
])("the summary of %j names what made its sets", async (options, words) => {
  const graph = toArrayGraph(nodes());
  expect(summary(await fit(graph, { ...quick, target: "topic", epochs: 2, ...options }), graph, {})).toMatch(words);
});
