import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/scratch.ts";
import { checkArrayGraph } from "../../src/graph/array-graph.ts";
import { readGraph } from "../../src/node/index.ts";
import { readTuCollection } from "../../src/read/tu/collection.ts";
import { bytesOf, refusal } from "../read/support.ts";
import { cutOrAltered, plain, RUNS, unlessRefused } from "./support.ts";

/** The nodes of the two graphs are interleaved. */
const FILES = {
  "_A.txt": "2, 4\n4, 2\n1, 3\n3, 1\n3, 5\n5, 3\n",
  "_graph_indicator.txt": "1\n2\n1\n2\n1\n",
  "_graph_labels.txt": "-1\n1\n",
  "_node_labels.txt": "10\n2\n2\n7\n10\n",
  "_node_attributes.txt": "0.5, 1\n2, 3\n4, 5\n6, 7\n 8,-1.5e1\n",
  "_edge_labels.txt": "0\n0\n1\n1\n2\n2\n",
  "_splits.json": '[{"test": [1], "model_selection": [{"train": [0], "validation": []}]}]',
};

async function read(changes = {}, settings = {}) {
  const files = { ...FILES, ...changes };
  const warnings = [];
  const open = async (ending) =>
    files[ending] === undefined ? undefined : { name: `T${ending}`, bytes: bytesOf(files[ending]) };
  return {
    graphs: await readTuCollection("T", open, { ...settings, warn: (message) => warnings.push(message) }),
    warnings,
  };
}

test("each graph has its own nodes, each edge once, and its label", async () => {
  const { graphs, warnings } = await read();
  expect(graphs.map(plain)).toEqual([
    {
      own: { id: "1", label: "-1", split_0: "train" },
      pairs: ["0>1", "1>2"],
      nodes: {
        type: ["10", "2", "10"],
        features: [
          [0.5, 1],
          [4, 5],
          [8, -15],
        ],
      },
      edges: { type: ["1", "2"] },
    },
    {
      own: { id: "2", label: "1", split_0: "test" },
      pairs: ["0>1"],
      nodes: {
        type: ["2", "7"],
        features: [
          [2, 3],
          [6, 7],
        ],
      },
      edges: { type: ["0"] },
    },
  ]);
  expect(graphs[0].roles).toEqual({
    target: "label",
    level: "graph",
    task: "classification",
    metric: "accuracy",
    splits: ["split_0"],
  });
  expect(graphs[1].roles).toBe(graphs[0].roles);
  expect(graphs[1].nodeAttributes.get("type").categories).toBe(graphs[0].nodeAttributes.get("type").categories);
  expect(warnings).toEqual([]);
});

test("graph attributes alone are a target for regression", async () => {
  const { graphs } = await read({ "_graph_labels.txt": undefined, "_graph_attributes.txt": "0.25\n3\n" });
  expect([graphs[0].attributes.get("value"), graphs[0].roles.target, graphs[0].roles.task]).toEqual([
    0.25,
    "value",
    "regression",
  ]);
});

test.each([
  ["a byte-order mark and CR LF", `\ufeff${FILES["_A.txt"].replaceAll("\n", "\r\n")}\r\n`],
  ["tabs", FILES["_A.txt"].replaceAll(", ", "\t")],
  ["spaces", FILES["_A.txt"].replaceAll(", ", "  ")],
  ["UTF-16", new Uint8Array(Buffer.from(`\ufeff${FILES["_A.txt"]}`, "utf16le"))],
])("a file with %s gives the same graphs", async (_, content) => {
  expect((await read({ "_A.txt": content })).graphs.map(plain)).toEqual((await read()).graphs.map(plain));
});

test("what an undirected reading loses is told, and directed keeps it", async () => {
  const changes = { "_A.txt": "2, 4\n4, 2\n1, 3\n", "_edge_labels.txt": "0\n1\n2\n" };
  expect((await read(changes)).warnings).toEqual([
    expect.stringMatching(/line 3.*no reverse/),
    expect.stringMatching(/line 2.*values differ/),
  ]);
  const { graphs, warnings } = await read(changes, { directed: true });
  expect([plain(graphs[1]).pairs, graphs[1].directed, warnings]).toEqual([["0>1", "1>0"], true, []]);
});

test.each([
  [{ "_A.txt": undefined }, /no file NAME_A\.txt/],
  [{ "_A.txt": FILES["_A.txt"].replace("1, 3", "0, 3") }, /T_A.txt, line 3, column 1: there is no node 0/],
  [{ "_A.txt": FILES["_A.txt"].replace("1, 3", "1, 2") }, /line 3, column 2: the edge joins graph 1 to graph 2/],
  [{ "_A.txt": FILES["_A.txt"].slice(0, -3) }, /line 6: the row ends at column 1/],
  [{ "_node_labels.txt": "1\n2\n" }, /has 2 rows, but T_graph_indicator.txt has 5/],
  [{ "_node_labels.txt": "1\nC\n" }, /line 2, column 1: "C" is not a number/],
  [{ "_node_attributes.txt": "1\n1e999\n1\n1\n1\n" }, /line 2, column 1: "1e999" is not a number/],
  [{ "_graph_labels.txt": "1\n" }, /there is no graph 2/],
  [{ "_graph_labels.txt": "1\n1\n1\n" }, /the last graph/],
  [{ "_splits.json": FILES["_splits.json"].replace("[1]", "[0]") }, /lists the graph 0 twice/],
  [{ "_splits.json": "{}" }, /not a list of/],
])("%j is refused", async (changes, message) => {
  expect(await refusal(read(changes))).toMatch(message);
});

test("cut and altered files give sound graphs or an InputError", async () => {
  const change = fc
    .constantFrom(...Object.keys(FILES))
    .chain((ending) => cutOrAltered(bytesOf(FILES[ending]), "0129,\n-. ").map((bytes) => ({ [ending]: bytes })));
  await fc.assert(
    fc.asyncProperty(change, async (changes) => {
      for (const graph of (await unlessRefused(() => read(changes)))?.graphs ?? []) checkArrayGraph(graph);
    }),
    RUNS,
  );
});

test("readGraph gives what the source holds, unless many says otherwise", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "raw"));
  for (const [ending, text] of Object.entries(FILES)) writeFileSync(join(folder, `raw/T${ending}.gz`), gzipSync(text));
  const graphs = await readGraph(folder);
  expect(graphs.map((graph) => [graph.order, graph.size, graph.getAttribute("label")])).toEqual([
    [3, 2, "-1"],
    [2, 1, "1"],
  ]);
  expect(await refusal(readGraph(folder, { many: false }))).toMatch(/collection of 2 graphs/);
  writeFileSync(join(folder, "edges.csv"), "source,target\na,b\n");
  expect(await readGraph(join(folder, "edges.csv"), { many: true, form: "arrays" })).toMatchObject([{ nodeCount: 2 }]);
});

test("an emptied file is named", async () => {
  expect(await refusal(read({ "_graph_labels.txt": "" }))).toMatch(/T_graph_labels.txt has no rows/);
  for (const rows of ["", "1, 3\n3, 1\n"]) {
    const { warnings } = await read({ "_A.txt": rows, "_edge_labels.txt": undefined });
    expect(warnings).toEqual([expect.stringMatching(/T_A.txt has no edge in the last graph, 2/)]);
  }
});
