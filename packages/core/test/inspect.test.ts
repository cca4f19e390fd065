import fc from "fast-check";
import { expect, test } from "vitest";
import type { ArrayGraph } from "../src/graph/types.ts";
import { inspectGraphs } from "../src/inspect/inspect.ts";
import { read } from "./read/support.ts";

const NODES =
  'id,topic,size,ok,v\na,x,1.5,true,"[0, 1]"\nb,x,3,false,"[0, 1]"\nc,y,,,"[1, 1]"\nd,y,3,true,\ne,,9,true,"[0, 0]"\n';
const EDGES = "from,to,kind\na,b,p\nb,a,p\nb,c,q\nc,d,p\ne,e,\n";
const example = async () => (await read(NODES, { edges: EDGES })).graph;

test("a graph small enough to count by hand", async () => {
  expect(inspectGraphs(await example(), { target: "topic" })).toEqual({
    ...{ nodes: 5, edges: 5, directed: false, directedEdges: 0 },
    ...{ components: 2, largestComponent: 4, isolated: 1, loops: 1, parallelEdges: 1 },
    attributes: {
      topic: { type: "category", missing: 1, distinct: 2 },
      size: { type: "number", missing: 1, distinct: 3 },
      ok: { type: "boolean", missing: 1, distinct: 2 },
      v: { type: "vector", missing: 1, distinct: 3, width: 2 },
    },
    edgeAttributes: { kind: { type: "category", missing: 1, distinct: 2 } },
    target: {
      ...{ name: "topic", level: "node", task: "classification", labelled: 4 },
      classes: [
        { label: "x", count: 2 },
        { label: "y", count: 2 },
      ],
      homophily: { edge: 2 / 3, adjusted: expect.closeTo(1 / 3) },
    },
  });
});

test("targets of other kinds", async () => {
  const graph = await example();
  expect(inspectGraphs(graph, { target: "size" }).target?.range).toEqual({ min: 1.5, median: 3, max: 9 });
  expect(inspectGraphs(graph, { target: "kind" }).target).toMatchObject({ level: "edge", labelled: 4 });
  expect(inspectGraphs(graph, { target: "v" }).target?.classes).toEqual([
    { label: "1", count: 3 },
    { label: "0", count: 1 },
  ]);
  expect(() => inspectGraphs(graph, { target: "Topic" })).toThrow(/"Topic".*Did you mean "topic"/);
});

test("a collection is summed, and has attributes of graphs", async () => {
  const graph = await example();
  const bare = { ...graph, nodeAttributes: new Map() };
  const graphs = [graph, graph, bare].map((one, at) => ({
    ...one,
    attributes: new Map([["toxic", at > 0]]),
    roles: { target: "toxic" },
  }));
  expect(inspectGraphs(graphs)).toMatchObject({
    ...{ graphs: 3, nodes: 15, components: 6, largestComponent: 4 },
    attributes: { topic: { missing: 7, distinct: 2 } },
    graphAttributes: { toxic: { type: "boolean", missing: 0, distinct: 2 } },
    target: {
      level: "graph",
      classes: [
        { label: true, count: 2 },
        { label: false, count: 1 },
      ],
    },
  });
});

test("components and parallel edges agree with brute force", () => {
  const holds = (edges: [number, number, number][]) => {
    const [sources, targets, flags] = [0, 1, 2].map((at) => Int32Array.from(edges, (edge) => edge[at]));
    const graph: ArrayGraph = {
      nodeCount: 12,
      sources,
      targets,
      directed: new Uint8Array(flags),
      nodeAttributes: new Map(),
    };
    let groups = Array.from({ length: 12 }, (_, node) => node);
    for (const [a, b] of edges) groups = groups.map((group, _, old) => (group === old[a] ? old[b] : group));
    const sizes = [...new Set(groups)].map((group) => groups.filter((other) => other === group).length);
    const names = edges.map(([a, b, directed]) => (directed ? `${a}>${b}` : [a, b].sort().join()));
    expect(inspectGraphs(graph)).toMatchObject({
      components: sizes.length,
      largestComponent: Math.max(...sizes),
      isolated: sizes.filter((size) => size === 1).length,
      parallelEdges: edges.length - new Set(names).size,
    });
  };
  fc.assert(fc.property(fc.array(fc.tuple(fc.nat(11), fc.nat(11), fc.nat(1)), { maxLength: 30, size: "max" }), holds), {
    seed: 1,
  });
});
