import { gzipSync } from "node:zlib";
import fc from "fast-check";
import Graph from "graphology";
import { expect, test } from "vitest";
import { toArrayGraph } from "../../src/graph/graphology.ts";
import { contentOf, tableOf } from "./graph-support.ts";
import { pairsOf, read, refusal } from "./support.ts";

const readJson = (content) => read(content, { name: "g.json" });
const linked = (nodes: string, links = "", more = "") => `{${more}"nodes":[\n${nodes}],\n"links":[${links}]}`;

test.each(["mixed", "directed", "undirected"])("graphology's export of a %s graph is that graph", async (type) => {
  const graph = new Graph({ type, multi: true });
  graph.replaceAttributes({ name: "g", graphsure: { target: "topic" } });
  graph.addNode("b", { topic: "ml", vector: [1, 2], nested: { a: [null] } });
  graph.addNode("007", { ok: false });
  graph.addEdgeWithKey("second", "b", "007", { weight: 2 });
  graph[type === "directed" ? "addEdgeWithKey" : "addUndirectedEdgeWithKey"]("first", "007", "b");
  const { graph: copy, warnings } = await read(gzipSync(JSON.stringify(graph.export())), { name: "download" });
  expect([contentOf(copy), warnings]).toEqual([contentOf(toArrayGraph(graph)), []]);
});

test.each(["links", "edges"])("node-link JSON with %s, in any order of members", async (name) => {
  const { graph } =
    await readJson(`{"${name}":[{"source":1.0,"target":[0,"a"],"weight":Infinity},{"target":1,"source":9007199254740993}],
    "nodes":[{"id":1,"age":NaN},{"id":9007199254740993,"age":3},{"id":[0, "a"],"age":"-Infinity"}],"graph":{"name":"g"},"directed":true}`);
  expect(pairsOf(graph)).toEqual(['1>[0,"a"]', "9007199254740993>1"]);
  expect(tableOf(graph.nodeAttributes)).toEqual({ age: [undefined, 3, -Infinity] });
  expect(tableOf(graph.edgeAttributes)).toEqual({ weight: [Infinity, undefined] });
  expect(graph).toMatchObject({ directed: true, attributes: new Map([["name", "g"]]) });
});

test.each([
  ['{"name":"a"},{"name":"b"}', "1>0"],
  ['{"id":"a"},{"id":"b"}', "b>a"],
])("edges by position, between %s, are read with a warning", async (nodes, pair) => {
  const { graph, warnings } = await readJson(linked(nodes, '{"source":1,"target":0}'));
  expect([pairsOf(graph), warnings]).toEqual([[pair], [expect.stringMatching(/positions/)]]);
});

test("a word for a missing value is missing among numbers", async () => {
  const { graph } = await readJson(linked('{"id":1,"v":"n/a"},{"id":2,"v":3}'));
  expect(tableOf(graph.nodeAttributes)).toEqual({ v: [undefined, 3] });
});

test("__proto__ is plain data", async () => {
  const { graph } = await readJson(linked('{"id":"a","__proto__":{"__proto__":{"admin":true}}}'));
  const [value] = graph.nodeAttributes.get("__proto__").values;
  expect([Object.keys(value), value.admin, {}.admin]).toEqual([["__proto__"], undefined, undefined]);
});

test("values are those of JSON.parse", async () => {
  const holds = async (text: string) => {
    const { graph } = await readJson(linked("", "", `"graph":{"value":${text}},`));
    const asDouble = (_: string, value: unknown) => (typeof value === "bigint" ? Number(value) : value);
    expect(JSON.stringify(graph.attributes.get("value"), asDouble)).toBe(JSON.stringify(JSON.parse(text)));
  };
  await fc.assert(fc.asyncProperty(fc.json({ stringUnit: "binary" }), holds), { seed: 1, numRuns: 300 });
});

test.each([
  [
    /line 2, column 47: node "3" has "ten" for "v", where others have a number/,
    linked('{"id":1,"v":1},{"id":2,"v":2},   {"id":3,"v": "ten"}'),
  ],
  [/line 2, column 31: in "v", "ML" differs only/, linked('{"id":1,"v":"ml"},{"id":2,"v":"ML"}')],
  [/line 2, column 13: "v" holds numbers such as "1.5" as text/, linked('{"id":1,"v":"1.5"}')],
  [/"x", "y" may only say how the graph is drawn/, linked('{"id":1,"x":1,"y":2}')],
  [/"key" only numbers the edges/, linked('{"id":1}', '{"source":1,"target":1,"key":0}', '"multigraph":true,')],
  [/type is not stated, so edges are directed/, '{"nodes":[{"key":"a"}],"edges":[{"source":"a","target":"a"}]}'],
])("a doubt is reported: %s", async (message, content) => {
  expect((await readJson(content)).warnings).toEqual([expect.stringMatching(message)]);
});

test.each([
  [/^g\.json, line 3, column 10: an edge names the node "2"/, linked('{"id":1}', '{"source":1,"target":2}')],
  [/line 2, column 10: the node "1" is repeated from line 2, column 1/, linked('{"id":1},{"id":"1"}')],
  [/line 2, column 9: "id" is repeated in one object/, linked('{"id":1,"id":2}')],
  [/only some nodes have an "id"/, linked('{"id":1},{"name":2}')],
  [/a key is null/, linked('{"id":null}')],
  [/this edge has no "source"/, linked('{"id":1}', '{"from":1,"to":1}')],
  [/"directed" is "no"/, linked("", "", '"directed":"no",')],
  [/both "links" and "edges"/, linked("", "", '"edges":[],')],
  [/splits cannot be "a"/, linked("", "", '"graph":{"graphsure":{"splits":"a"}},')],
  [/line 2, column 10: JSON needs a value here/, linked('{"id":1},')],
  [/may be cut off/, linked('{"id":1}').slice(0, -1)],
  [/needs nothing more/, linked("") + linked("")],
  [/not a graph that can be read.* has "nodes", "adjacency"/, '{"nodes":[],"adjacency":[]}'],
  [/not a graph that can be read/, '[{"id":1}]'],
  [/nested deeper than the limit of 200/, linked("[".repeat(100_000))],
  [/longer than the limit of 10000000/, linked(`{"id":"${"a".repeat(10_000_001)}"}`)],
])("a faulty file is refused: %s", async (message, content) => {
  expect(await refusal(readJson(content))).toMatch(message);
});
