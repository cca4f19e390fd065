import { describe, expect, it } from "vitest";
import { communityGraph, denseRows, smallGraph } from "../../../test/support/graphs.ts";
import { structuralFeatures } from "../src/features/structure.ts";
import {
  chooseFeatures,
  encodeInputs,
  itemsOf,
  learnInputs,
  toArrayGraph,
  toCsr,
  toGraphology,
} from "../src/internal.ts";

const withValues = (values, name = "x") =>
  itemsOf(smallGraph([], Object.fromEntries(values.map((value, at) => [`n${at}`, { [name]: value }]))));
const silent = (message) => expect.unreachable(message);
const learn = (values) => learnInputs(withValues(values), { features: ["x"] }, silent);
const encoded = (values) => denseRows(learn(values).inputs.features);

describe("encoding", () => {
  it.each([
    ["numbers", [10, 30], [[-1], [1]]],
    ["large numbers close together", [1.7e12, 1.7e12 + 2], [[-1], [1]]],
    ["dates", [new Date(0), new Date(1000)], [[-1], [1]]],
    ["a constant", [0.1, 0.1, 0.1], [[expect.closeTo(0)], [expect.closeTo(0)], [expect.closeTo(0)]]],
    [
      "missing numbers",
      [10, null, 30],
      [
        [-1, 0],
        [0, 1],
        [1, 0],
      ],
    ],
    [
      "booleans",
      [true, undefined, false],
      [
        [0.5, 0],
        [0, 1],
        [-0.5, 0],
      ],
    ],
    [
      "categories",
      ["b", "a", "", "b"],
      [
        [0, 1],
        [1, 0],
        [0, 0],
        [0, 1],
      ],
    ],
    [
      "vectors",
      [[0, 2], [4, Number.NaN], undefined, [Number.NaN, 6]],
      [
        [-1, -1, 0],
        [1, 0, 0.5],
        [0, 0, 1],
        [0, 1, 0.5],
      ],
    ],
  ])("encodes %s", (_, values, expected) => {
    expect(encoded(values)).toEqual(expected);
  });

  it("keeps long, mostly zero vectors sparse, in whichever form they come", () => {
    const sparse = [3, 70].map((index) => ({ length: 500, indices: [index, 99], values: [3, 4] }));
    const dense = sparse.map(({ indices }) => new Array(500).fill(0).with(indices[0], 3).with(99, 4));
    const { inputs } = learn(sparse);
    expect([[...inputs.features.indices], inputs.features.values]).toEqual([
      [3, 99, 70, 99],
      Float32Array.of(0.6, 0.8, 0.6, 0.8),
    ]);
    expect(learn(dense).inputs.features).toEqual(inputs.features);
  });

  it("names a node with an infinite value", () => {
    expect(() => learn([1, Number.POSITIVE_INFINITY])).toThrow(/"x" cannot be a feature: node "n1" has Infinity/);
  });

  it("applies the training graph's encoding to another graph, and warns of what is new", () => {
    const warnings = [];
    const apply = (training, values) =>
      denseRows(
        encodeInputs(withValues(values), learn(training).encoding, (message) => warnings.push(message)).features,
      );
    expect(apply([10, 30], [50, null])).toEqual([[3], [0]]);
    expect(apply(["7", "b"], [7, 8])).toEqual([
      [1, 0],
      [0, 0],
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/"x" has missing values/),
      expect.stringMatching(/never saw.*"8"/),
    ]);
  });

  it("names a feature that another graph lacks or has in another form", () => {
    const { encoding } = learn([
      [1, 2],
      [3, 4],
    ]);
    expect(() => encodeInputs(withValues([[1, 2]], "X"), encoding, silent)).toThrow(
      /No node has the attribute "x".*Did you mean "X"/,
    );
    expect(() => encodeInputs(withValues([[1, 2, 3]]), encoding, silent)).toThrow(
      /needs vectors of 2 numbers in the attribute "x".*vectors of 3/,
    );
    expect(() => encodeInputs(withValues(["a"]), encoding, silent)).toThrow(/it holds text such as "a"/);
  });

  it("does not depend on the unit of the weights", () => {
    const adjacency = (unit) =>
      learnInputs(
        itemsOf(
          smallGraph([
            ["a-b", unit],
            ["b-c", 3 * unit],
          ]),
        ),
        { features: [] },
        silent,
      ).inputs.adjacency;
    expect([...adjacency(1000).values]).toEqual([0.5, 0.5, 1.5, 1.5]);
    expect(adjacency(1)).toEqual(adjacency(1000));
  });
});

describe("the fingerprint", () => {
  it.each([[["hint", "colour"]], [[]]])("ignores order but no change (features %j)", (features) => {
    const graph = communityGraph({ nodes: 30 });
    const { encoding, inputs } = learnInputs(itemsOf(graph), { features }, silent);
    const after = (change) => {
      const copy = graph.copy();
      return encodeInputs(itemsOf(change(copy) ?? copy), encoding, silent).fingerprints[0];
    };
    const reversed = ({ nodes, edges, options }) =>
      graph.nullCopy(options).import({ nodes: nodes.reverse(), edges: edges.reverse() });
    expect(after((copy) => reversed(copy.export()))).toBe(inputs.fingerprints[0]);
    expect(after((copy) => toGraphology(toArrayGraph(copy)))).toBe(inputs.fingerprints[0]);
    expect(after((copy) => void copy.dropEdge(copy.edges()[0]))).not.toBe(inputs.fingerprints[0]);
    expect(after((copy) => void copy.addNode("new", copy.getNodeAttributes("n0")))).not.toBe(inputs.fingerprints[0]);
    expect(after((copy) => void copy.setNodeAttribute("n0", "hint", [0, 0, 0])) === inputs.fingerprints[0]).toBe(
      features.length === 0,
    );
  });
});

it("chooses features, and says why it leaves some out", () => {
  const nodes = Object.fromEntries(
    [0, 1, 2, 3].map((at) => [
      at,
      { y: at, name: `n${at}`, userId: 7 * at, paid: at, kind: at % 2 ? "a" : "b", same: 1, odd: at || "?" },
    ]),
  );
  const graph = itemsOf(smallGraph([], nodes));
  const warnings = [];
  const { used, leftOut } = chooseFeatures(graph, ["y"], undefined, (message) => warnings.push(message));
  expect(used).toEqual(["kind", "paid"]);
  expect(Object.fromEntries(leftOut.map(({ name, reason }) => [name, reason]))).toEqual({
    name: "it looks like an identifier or free text",
    userId: "it looks like an identifier",
    same: "it is the same for every node",
    odd: expect.stringMatching(/mixed types/),
  });
  expect(warnings).toEqual([expect.stringMatching(/"odd" is not used/)]);
  expect(() => chooseFeatures(graph, ["y"], ["y"], silent)).toThrow(/cannot also be a feature/);
  expect(() => chooseFeatures(graph, ["y"], ["age"], silent)).toThrow(/No node has the attribute "age"/);
});

it("leaves a layout out without a warning", () => {
  expect(chooseFeatures(withValues([{ x: 1 }, { x: 2 }], "viz"), [], undefined, silent)).toEqual({
    used: [],
    leftOut: [{ name: "viz", reason: "it holds how the graph is drawn" }],
  });
});

it("finds the structure of a triangle with a tail and of a lone node", () => {
  const graph = toArrayGraph(smallGraph(["a-b", "b-c", "c-a", "c-d"], { z: {} }));
  const rows = denseRows(structuralFeatures(graph, toCsr(graph)).matrix);
  const column = (at) => rows.map((row) => row[at]);
  const close = (values) => values.map((value) => expect.closeTo(value, 3));
  expect(column(0)).toEqual(close([0, 2, 2, 3, 1].map(Math.log1p)));
  expect(column(1)[4]).toBeCloseTo(Math.log(4));
  expect(column(2)).toEqual(close([0, 1, 1, 1 / 3, 0]));
  // The solution of r = 0.15 + 0.85 A D^-1 r.
  expect(column(3).map(Math.exp)).toEqual(close([0.15, 0.98371, 0.98371, 1.46694, 0.56563]));
  expect(rows.flat().every(Number.isFinite)).toBe(true);
});
