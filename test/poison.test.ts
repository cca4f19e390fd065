// RPS through the public API: how far one label reaches, and certificates against training anew.
import Graph from "graphology";
import { fitAgainstPoison } from "graphsure";
import { describe, expect, test } from "vitest";
import { runExample } from "./support/example-output.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths, TOPICS } from "./support/graphs.ts";
import { hasData } from "./support/shared-data.ts";

const quick = { epochs: 3, lr: 0.2, width: 4, depth: 1, threads: 1, split: "35/10/45/10", alpha: 0.5, onWarning() {} };
const inParts = { ...quick, trainingParts: 5, calibrationParts: 3 };
const onNodes = { ...inParts, target: "topic", features: ["hint"], classes: TOPICS, model: "sgc" };
const isWithin = (some, all) => some.every((label) => all.includes(label));

/** The most votes that moved for any one row. */
function votesMoved(before, after) {
  const moved = ([key, { probabilities }]) =>
    Object.entries(probabilities).reduce(
      (sum, [label, p]) => sum + Math.abs(p - after.get(key).probabilities[label]),
      0,
    );
  return Math.round((Math.max(...[...before].map(moved)) * inParts.trainingParts) / 2);
}

test("after every flip, removal and addition of one label, trained anew, each set is within its certificate", async () => {
  const graph = communityGraph({ nodes: 36, agreement: 1 });
  graph.updateEachNodeAttributes((_, own) => ({
    ...own,
    hint: own.hint.map((x, at) => x + 3 * (TOPICS[at] === own.topic)),
  }));
  const parts = (await fitAgainstPoison(graph, onNodes)).certify();
  for (const key of ["n0", "n1", "n2", "n3"]) graph.removeNodeAttribute(key, "topic");
  const clean = await fitAgainstPoison(graph, onNodes);
  const budgets = { train: { training: 1 }, calibration: { calibration: 1 }, test: {} };
  let changed = 0;
  for (const [key, { split }] of parts) {
    const [topic, certified] = [graph.getNodeAttribute(key, "topic"), clean.certify(budgets[split])];
    for (const label of [...TOPICS, undefined].filter((one) => one !== topic)) {
      graph.setNodeAttribute(key, "topic", label);
      const poisoned = (await fitAgainstPoison(graph, onNodes)).certify(budgets[split]);
      expect(votesMoved(certified, poisoned)).toBeLessThanOrEqual(Number(split === "train"));
      const broken = [...poisoned].filter(([node, { set, possible }]) => {
        const own = certified.get(node);
        changed += Number(set.length !== own.set.length);
        return !isWithin(own.certain, set) || !isWithin(set, own.possible) || !isWithin(own.set, possible);
      });
      expect(broken).toEqual([]);
    }
    graph.setNodeAttribute(key, "topic", topic);
  }
  expect(changed).toBeGreaterThan(0);
  expect([...clean.certify({ calibration: 1 }).values()].some(({ certain }) => certain.length > 0)).toBe(true);
  expect([...clean.certify({ training: 1 }).values()].some(({ possible }) => possible.length < 3)).toBe(true);
});

describe("a removed label moves no other row, and one vote at most", () => {
  async function check(data, options, remove) {
    const before = (await fitAgainstPoison(data, options)).certify();
    const [key] = [...before].find(([, { split }]) => split === "train");
    remove(key);
    const after = (await fitAgainstPoison(data, options)).certify();
    expect([...after].filter(([other, { split }]) => split !== before.get(other).split).map(([one]) => one)).toEqual([
      key,
    ]);
    expect(votesMoved(before, after)).toBe(1);
  }

  test("among edges", () => {
    const graph = edgeTaskGraph(24);
    const options = { ...inParts, target: "kind", classes: ["within", "across"], edgeFeatures: ["length"], epochs: 10 };
    return check(graph, options, (edge) => graph.removeEdgeAttribute(edge, "kind"));
  });

  test("among graphs", () => {
    const graphs = ringsAndPaths(60);
    const options = { ...inParts, target: "shape", classes: ["ring", "path"] };
    return check(graphs, options, (id) => graphs[id.slice(1)].removeAttribute("shape"));
  });
});

test("the order of the nodes changes neither their parts nor the sets", async () => {
  const [graph, reversed] = [communityGraph({ nodes: 90 }), new Graph({ type: "undirected" })];
  for (const key of graph.nodes().reverse()) reversed.addNode(key, graph.getNodeAttributes(key));
  graph.forEachEdge((_, __, source, target) => reversed.addEdge(source, target));
  const [a, b] = [await fitAgainstPoison(graph, onNodes), await fitAgainstPoison(reversed, onNodes)];
  expect(Object.fromEntries(b.certify({ calibration: 1 }))).toEqual(Object.fromEntries(a.certify({ calibration: 1 })));
});

test("a lone model is certified against calibration labels only, and its measures are those of its sets", async () => {
  const graph = communityGraph({ nodes: 600 });
  const sets = await fitAgainstPoison(graph, { ...onNodes, alpha: 0.2, trainingParts: 1, calibrationParts: undefined });
  expect(sets.report).toMatchObject({ counts: { train: 270, calibration: 270, test: 60 } });
  const tested = [...sets.certify({ calibration: 3 })].filter(([, { split }]) => split === "test");
  const share = (holds) => expect.closeTo(tested.filter(([key, one]) => holds(one, key)).length / 60, 12);
  expect(sets.measure({ calibration: 3 })).toMatchObject({
    coverage: share(({ set }, key) => set.includes(graph.getNodeAttribute(key, "topic"))),
    coverageReliable: share(({ set, certain }) => certain.length === set.length),
    sizeReliable: share(({ set, possible }) => possible.length === set.length),
    robust: share((one) => one.coverageReliable && one.sizeReliable),
  });
  expect(sets.measure().robust).toBe(1);
  expect(sets.certify({ training: 1 }).get("n0")).toMatchObject({ certain: [], possible: { length: 3 } });
  expect(() => sets.certify({ calibration: -1 })).toThrow(/calibration is -1/);
});

test.each([
  [{ classes: undefined }, /classes is needed/],
  [{ classes: ["art", "law"] }, /node "n2" is "ml". It must be one of/],
  [{ model: "auto" }, /one poisoned label choose every model/],
  [{ split: "stratified" }, /one poisoned label move the others/],
  [{ patience: 10 }, /no option "patience"/],
  [{ method: "neighbours" }, /no option "method"/],
])("%j, by which a label could reach further, is refused", (options, message) =>
  expect(fitAgainstPoison(communityGraph({ nodes: 30 }), { ...onNodes, ...options })).rejects.toThrow(message),
);

test.skipIf(!hasData)("the example certifies sets on Cora-ML", async () => {
  const output = await runExample("poisoning");
  expect(Number(/Coverage ([\d.]+)%/.exec(output)[1])).toBeGreaterThan(86);
  expect(Number(/([\d.]+)% cannot lose/.exec(output)[1])).toBeGreaterThan(20);
});
