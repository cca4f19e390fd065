import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Graph from "graphology";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/scratch.ts";
import { hasPythonModule, python } from "../../../../test/support/tools.ts";
import { toArrayGraph } from "../../src/graph/graphology.ts";
import { writeGraph } from "../../src/node/write-graph.ts";
import { graphText } from "../../src/write/formats.ts";
import { contentOf, tableOf } from "../read/graph-support.ts";
import { read, refusal } from "../read/support.ts";

const textOf = (name: string, graph) => [...graphText(name, graph)].join("");
const copyOf = async (name: string, graph) => (await read(textOf(name, graph), { name })).graph;

function graphOf(records, predictions = undefined) {
  const graph = new Graph({ type: "undirected" });
  for (const [at, record] of records.entries()) graph.addNode(`n${at}`, record);
  if (predictions) graph.setAttribute("graphsure", { predictions });
  return graph;
}

const text = fc.string({ unit: fc.constantFrom(..."aB07 \t\n\r<>&\"'|\\?]é😀\u0085\u2028\ufeff"), maxLength: 5 });
const name = fc.oneof(text, fc.constantFrom("label", "weight", "viz", "x", "id", "parent", "__proto__"));
const number = fc.double().map((value) => value + 0);
const single = fc.float().map((value) => value + 0);
const KINDS = [
  text,
  number,
  fc.integer(),
  fc.boolean(),
  fc.tuple(single, single),
  fc.record({ length: fc.constant(9), indices: fc.tuple(fc.nat(8)), values: fc.tuple(single) }),
  fc.oneof(fc.array(text, { minLength: 1 }), fc.integer()).filter((value) => value[0] !== ""),
  fc.record({ x: fc.integer(), y: fc.integer(), size: fc.nat(), shape: text }, { requiredKeys: ["x"] }),
];
const records = (count: number) =>
  fc
    .uniqueArray(fc.tuple(name, fc.constantFrom(...KINDS)), { selector: ([own]) => own, maxLength: 4 })
    .chain((columns) => {
      const entries = columns.map(([own, kind]) => fc.tuple(fc.constant(own), fc.option(kind, { nil: undefined })));
      return fc.array(fc.tuple(...entries).map(Object.fromEntries), { minLength: count, maxLength: count });
    });
const graphs = fc
  .record({
    keys: fc.uniqueArray(text, { minLength: 3, maxLength: 3 }),
    edgeKeys: fc.option(fc.uniqueArray(text, { minLength: 4, maxLength: 4 })),
    ends: fc.array(fc.tuple(fc.nat(2), fc.nat(2), fc.boolean()), { maxLength: 4 }),
    nodes: records(3),
    edges: records(4),
    own: fc.dictionary(name, fc.oneof(text, fc.integer(), fc.boolean(), fc.array(text)), { maxKeys: 3 }),
    target: text,
  })
  .map(({ keys, edgeKeys, ends, nodes, edges, own, target }) => {
    const graph = Graph.from({
      options: { multi: true },
      nodes: keys.map((key, at) => ({ key, attributes: nodes[at] })),
      edges: ends.map(([from, to, undirected], at) => ({
        source: keys[from],
        target: keys[to],
        undirected,
        attributes: edges[at],
      })),
    });
    return {
      ...toArrayGraph(graph),
      edgeKeys: ends.length > 0 ? edgeKeys?.slice(0, ends.length) : undefined,
      attributes: new Map(Object.entries(own)),
      roles: { target },
    };
  });

test.each(["g.gexf", "g.graphml", "g.json"])("any graph reads back the same from %s", async (file) => {
  const holds = async (graph) => expect(contentOf(await copyOf(file, graph))).toEqual(contentOf(graph));
  await fc.assert(
    fc.asyncProperty(graphs, async (graph) => void (await holds(graph))),
    { seed: 1, numRuns: 300 },
  );
});

test("graphology imports the JSON, with parallel edges or without", () => {
  const holds = (graph) => {
    const { keys, pairs, directed } = contentOf(graph);
    expect(contentOf(toArrayGraph(Graph.from(JSON.parse(textOf("g.json", graph)))))).toMatchObject({
      keys,
      pairs,
      directed,
    });
  };
  fc.assert(fc.property(graphs, holds), { seed: 1, numRuns: 200 });
});

const CLASSES = [
  { label: "a|b", set: ["a|b", "c\\"], probabilities: { "a|b": 0.75, "c\\": 0.25 } },
  { label: "c\\", set: [], probabilities: { "a|b": 0.5, "c\\": 0.5 } },
];
const FIELDS = ["label", "set", "probabilities"];

describe.each(["g.gexf", "g.graphml"])("in %s", (file) => {
  test("predictions are plain columns, and none is the display label", async () => {
    const copy = await copyOf(file, graphOf(CLASSES, FIELDS));
    const table = {
      predicted_label: ["a|b", "c\\"],
      set: ["a\\|b|c\\\\", undefined],
      "p_a|b": [0.75, 0.5],
      "p_c\\": [0.25, 0.5],
    };
    expect(tableOf(copy.nodeAttributes)).toEqual(table);
    expect(copy.roles.predictions).toEqual(Object.keys(table));
  });

  test("a prefix is kept, earlier predictions are replaced, and data is not", async () => {
    const record = {
      my_p_true: "mine",
      my_p_false: 0.9,
      my_set: [true],
      my_probabilities: { true: 0.75, false: 0.25 },
    };
    const copy = await copyOf(file, graphOf([record], ["my_p_false", "my_set", "my_probabilities"]));
    expect(tableOf(copy.nodeAttributes)).toEqual({
      my_p_true: ["mine"],
      my_p_false: [0.25],
      predicted_my_p_true: [0.75],
      my_set: ["true"],
    });
  });

  test("the predictions of edges are written like those of nodes", async () => {
    const graph = graphOf([{ label: "Shown" }], ["label", "set"]);
    graph.setAttribute("graphsure", { level: "edge", predictions: ["label", "set"] });
    graph.addEdge("n0", "n0", { label: 2, set: [2, 1] });
    const copy = await copyOf(file, graph);
    expect(tableOf(copy.edgeAttributes)).toEqual({ predicted_label: [2], set: ["2|1"] });
    expect(tableOf(copy.nodeAttributes)).toEqual({ label: ["Shown"] });
  });

  test("a character that XML forbids is refused, and the file stays as it was", async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, file), "before");
    const message = await refusal(writeGraph(join(folder, file), graphOf([{ note: "a" }, { note: "a\u0001" }])));
    expect(message).toMatch(/^Cannot write .*: the attribute "note" of node "n1" has the character U\+0001/);
    expect([readdirSync(folder), readFileSync(join(folder, file), "utf8")]).toEqual([[file], "before"]);
  });
});

test("in GEXF, a label that is the target is both shown and an attribute to colour by", async () => {
  const graph = graphOf([{ label: "ml" }]);
  graph.setAttribute("graphsure", { target: "label" });
  expect(textOf("g.gexf", graph)).toMatch(/title="label".*label="ml".*value="ml"/s);
  expect(tableOf((await copyOf("g.gexf", graph)).nodeAttributes)).toEqual({ label: ["ml"] });
});

test.each(["g.gexf", "g.graphml", "g.json"])("a value too long to read back is not written to %s", (file) => {
  expect(() => textOf(file, graphOf([{ note: "a".repeat(10_000_001) }]))).toThrow(/"note" of node "n0" is longer than/);
});

test("JSON keeps sets, probabilities and every character", async () => {
  const record = { label: 1, set: [1], probabilities: { 1: 1 }, note: "\u0000\ud800" };
  expect(tableOf((await copyOf("g.json", graphOf([record], FIELDS))).nodeAttributes)).toEqual({
    label: [1],
    set: [[1]],
    probabilities: [{ 1: 1 }],
    note: [record.note],
  });
});

test("what no file can hold, and a name without a format, are refused", async () => {
  const loop = [];
  loop.push(loop);
  const write = (file: string, value: unknown) =>
    refusal(writeGraph(join(scratchFolder(), file), graphOf([{ value }])));
  expect(await write("g.json", loop)).toMatch(/"value" of node "n0" holds itself/);
  expect(await write("g.gexf", new Map())).toMatch(/holds a Map/);
  expect(await write("g.csv", 1)).toMatch(/must end in \.gexf, \.graphml or \.json/);
});

const hasNetworkx = hasPythonModule("networkx");

test.skipIf(!hasNetworkx).each(["gexf", "graphml"])("NetworkX reads the values in %s", async (format) => {
  const graph = graphOf(
    [{ ...CLASSES[0], upper: Infinity, ok: true, count: 3, note: " <é>\r\n", vector: [0.1, 2] }],
    FIELDS,
  );
  graph.addEdge("n0", "n0", { weight: 2.5 });
  const path = join(scratchFolder(), `g.${format}`);
  await writeGraph(path, graph);
  const script = `import json, sys, networkx; g = networkx.read_${format}(sys.argv[1]); print(json.dumps([g.nodes["n0"], g.edges["n0", "n0"]]))`;
  const { stdout } = spawnSync(python, ["-c", script, path], { encoding: "utf8" });
  expect(JSON.parse(stdout.replace("Infinity", "1e999"))).toMatchObject([
    { predicted_label: "a|b", "p_a|b": 0.75, upper: Infinity, ok: true, count: 3, note: " <é>\r\n", vector: "[0.1,2]" },
    { weight: 2.5 },
  ]);
});
