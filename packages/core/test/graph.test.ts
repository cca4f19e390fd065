import fc from "fast-check";
import Graph from "graphology";
import { describe, expect, it } from "vitest";
import { denseRows, smallGraph } from "../../../test/support/graphs.ts";
import { toArrayGraph, toCsr, toGraphology } from "../src/index.ts";

const node = fc.integer({ min: 0, max: 5 });
const edgeLists = fc.array(
  fc.record({
    source: node,
    target: node,
    directed: fc.boolean(),
    weight: fc.option(fc.integer({ min: 0, max: 4 }), { nil: undefined }),
  }),
  { maxLength: 14 },
);
const sixNodes = () => Object.fromEntries([0, 1, 2, 3, 4, 5].map((key) => [key, {}]));
const graphOf = (edges) =>
  smallGraph(
    edges.map(({ source, target, directed, weight }) => [`${source}${directed ? ">" : "-"}${target}`, weight]),
    sixNodes(),
  );
const edgesOf = (graph) =>
  graph.mapEdges((_key, attributes, source, target, _a, _b, undirected) => ({
    attributes,
    source,
    target,
    undirected,
  }));

describe("toCsr", () => {
  it("equals a dense matrix filled edge by edge, for mixed, multi and weighted graphs", () => {
    const agrees = (edges, direction) => {
      const forward = Array.from({ length: 6 }, () => new Array(6).fill(0));
      for (const { source, target, directed, weight = 1 } of edges) {
        forward[target][source] += weight;
        if (!directed && source !== target) forward[source][target] += weight;
      }
      const expected =
        direction === "forward"
          ? forward
          : forward.map((row, i) => row.map((value, j) => Math.max(value, forward[j][i])));
      const csr = toCsr(graphOf(edges), { direction });
      expect(denseRows(csr)).toEqual(expected);
      expect([...csr.indices]).toEqual(
        expected.flatMap((row) => row.flatMap((value, column) => (value ? [column] : []))),
      );
    };
    fc.assert(fc.property(edgeLists, fc.constantFrom("both", "forward"), agrees), { seed: 1, numRuns: 300 });
  });

  it("names an edge with a negative, infinite or non-numeric weight", () => {
    const withWeight = (weight) =>
      smallGraph([
        ["a-b", 1],
        ["b-c", weight],
      ]);
    expect(() => toCsr(withWeight(-3))).toThrow(/edge "b-c" has the weight -3/);
    expect(() => toCsr(withWeight(1e39))).toThrow(/edge "b-c" has the weight 1e\+39/);
    expect(() => toCsr(withWeight("heavy"))).toThrow(/edge "b-c" has "heavy"/);
    expect([...toCsr(withWeight(-3), { weight: null }).values]).toEqual([1, 1, 1, 1]);
    expect(() => toCsr(withWeight(2), { weight: "cost" })).toThrow(/No edge has the weight attribute "cost"/);
  });
});

describe("the array form", () => {
  it("gives back the same nodes and edges, in the same order", () => {
    const comesBack = (edges) => {
      const graph = graphOf(edges);
      const back = toGraphology(toArrayGraph(graph));
      expect(back.nodes()).toEqual(graph.nodes());
      expect(edgesOf(back)).toEqual(edgesOf(graph));
    };
    fc.assert(fc.property(edgeLists, comesBack), { seed: 2, numRuns: 200 });
  });

  it("keeps each type of attribute, and leaves missing values out", () => {
    const own = {
      age: 0.1,
      member: false,
      town: "Ely",
      embedding: Float32Array.of(1, 0.5),
      tags: ["x"],
      words: { length: 900, indices: Int32Array.of(3, 800), values: Float32Array.of(2, 1) },
    };
    const arrays = toArrayGraph(smallGraph([], { a: own, b: { age: Number.NaN, member: null, town: "" } }));
    expect([...arrays.nodeAttributes.values()].map(({ type }) => type)).toEqual([
      "number",
      "boolean",
      "category",
      "vector",
      "other",
      "vector",
    ]);
    expect(toGraphology(arrays).mapNodes((_, attributes) => attributes)).toEqual([own, {}]);
  });

  it("sorts a sparse vector's entries and adds up repeats", () => {
    const { matrix } = toArrayGraph(
      smallGraph([], { a: { v: { length: 4, indices: [3, 0, 3], values: [1, 5, 2] } }, b: { v: [0, 7, 0, 0] } }),
    ).nodeAttributes.get("v");
    expect([[...matrix.indices], [...matrix.values]]).toEqual([
      [0, 3, 1],
      [5, 3, 7],
    ]);
  });

  it.each([
    [3, "three", /node "a" has 3 but node "b" has "three"/],
    [[1, 2], [1], /node "a" has 2 entries but node "b" has 1/],
    [[1, 2], { length: 2, indices: [2], values: [1] }, /node "b" has the index 2/],
  ])("says why %j and %j are of no use", (a, b, reason) => {
    expect(toArrayGraph(smallGraph([], { a: { x: a }, b: { x: b } })).nodeAttributes.get("x").reason).toMatch(reason);
  });

  it("keeps an attribute named __proto__ as data", () => {
    const graph = new Graph();
    graph.addNode("a", JSON.parse('{"__proto__": 4}'));
    expect(Object.entries(toGraphology(toArrayGraph(graph)).getNodeAttributes("a"))).toEqual([["__proto__", 4]]);
  });

  const valid = {
    nodeCount: 2,
    sources: Int32Array.of(0),
    targets: Int32Array.of(1),
    directed: false,
    nodeAttributes: new Map(),
  };
  const withColumn = (column) => ({ nodeAttributes: new Map([["x", column]]) });
  it.each([
    [{ targets: Int32Array.of(2) }, /edge 0 names node 2 of 2/],
    [{ sources: [0] }, /must be Int32Arrays/],
    [{ keys: ["a", "a"] }, /key "a" is repeated/],
    [{ directed: undefined }, /directed must be/],
    [{ nodeCount: 1e9 }, /the limits are/],
    [withColumn({ type: "number", values: new Float64Array(3) }), /"x", there are 3 values where 2/],
    [withColumn({ type: "category", codes: Int32Array.of(0, 1), categories: ["a"] }), /code 1 has no category/],
    [
      withColumn({
        type: "vector",
        matrix: {
          rows: 2,
          columns: 1,
          offsets: Int32Array.of(0, 1, 1),
          indices: Int32Array.of(1),
          values: Float32Array.of(1),
        },
      }),
      /column index 1/,
    ],
  ])("refuses arrays that do not fit together (%#)", (change, message) => {
    expect(toArrayGraph(valid)).toBe(valid);
    expect(() => toArrayGraph({ ...valid, ...change })).toThrow(message);
  });

  it("says what to do with a path or a promise", () => {
    expect(() => toArrayGraph("graph.csv")).toThrow(/use readGraph/);
    expect(() => toArrayGraph(Promise.resolve(valid))).toThrow(/Await it/);
  });
});
