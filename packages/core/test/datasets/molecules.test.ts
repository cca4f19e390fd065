import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/scratch.ts";
import { checkArrayGraph } from "../../src/graph/array-graph.ts";
import { parseSmilesOnce } from "../../src/node/cache.ts";
import { readGraph } from "../../src/node/index.ts";
import { bytesOf, refusal } from "../read/support.ts";
import { cutOrAltered, plain, RUNS, unlessRefused } from "./support.ts";

afterEach(() => vi.unstubAllEnvs());

async function read(content, options = {}, path = join(scratchFolder(), "m.csv")) {
  writeFileSync(path, content);
  const warnings = [];
  return {
    graphs: await readGraph(path, { form: "arrays", onWarning: (message) => warnings.push(message), ...options }),
    warnings,
  };
}

test("atoms and bonds have their features, and the graph its row's values", async () => {
  const { graphs, warnings } = await read("id,SMILES,logS\n007,CC(=O)[O-].[Na+],1.5\nb,N#Cc1ccco1,\n");
  expect(plain(graphs[0])).toEqual({
    own: { id: "007", SMILES: "CC(=O)[O-].[Na+]", logS: 1.5 },
    pairs: ["0>1", "1>2", "1>3"],
    nodes: {
      element: ["C", "C", "O", "O", "Na"],
      charge: [0, 0, 0, -1, 1],
      hydrogens: [3, 0, 0, 0, 0],
      degree: [1, 3, 1, 1, 0],
      aromatic: Array(5).fill(false),
      ring: Array(5).fill(false),
    },
    edges: { bond: ["single", "double", "single"], ring: [false, false, false] },
  });
  const { own, nodes, edges } = plain(graphs[1]);
  expect(own).toEqual({ id: "b", SMILES: "N#Cc1ccco1" });
  expect(nodes.aromatic).toEqual([false, false, true, true, true, true, true]);
  expect(edges.bond).toEqual(["triple", "single", ...Array(5).fill("aromatic")]);
  expect([graphs[0].roles, warnings]).toEqual([{ level: "graph" }, []]);
});

test.each([
  ["c1ccccc1", "C1=CC=CC=C1"],
  ["CO", "[H]OC"],
  ["C1CC1", "C%12CC%12"],
  ["CC", "CC |$;R1$|"],
  ["*C", "[*]C"],
  ["C1.C1", "CC"],
])("%s and %s have the same atoms", async (first, second) => {
  const [a, b] = (await read(`smiles,y\n${first},1\n${second},2\n`)).graphs.map(plain);
  for (const name of Object.keys(a.nodes)) expect(a.nodes[name].sort()).toEqual(b.nodes[name].sort());
});

test.each([
  "CC(",
  "C(C",
  "CC)",
  "C==C",
  "C1CC",
  "C1C1",
  "C11",
  "C12CC12",
  "C1(C1)",
  "CC O",
  "123",
  "C%",
  "[Xx]",
  "N/A",
  "?",
  "C>>C",
  "",
  "C".repeat(10_001),
])("faulty SMILES %# is reported with its place", async (text) => {
  expect(await refusal(read(`y,smiles\n1,CC\n2,${text}\n3,CC\n4,C=\n`))).toMatch(
    /m\.csv, line 3, column "smiles": .* not valid SMILES.* line 5\.$/,
  );
});

test("repeated names give way to row numbers, but a repeated id is refused", async () => {
  const { graphs, warnings } = await read("name,smiles\na,C\na,N\n");
  expect(plain(graphs[1]).own).toEqual({ id: "1", name: "a", smiles: "N" });
  expect(warnings).toEqual([expect.stringMatching(/line 3.*already on line 2/)]);
  expect(await refusal(read("id,smiles\na,C\na,N\n"))).toMatch(/already on line 2/);
});

test("a table is one graph where its SMILES describe nodes or edges, or its mol column holds none", async () => {
  expect((await read("mol,y\nCC,1\nCO,2\n")).graphs).toHaveLength(2);
  expect((await read("id,mol\na,0.5\nb,2\n")).graphs.nodeCount).toBe(2);
  expect((await read("source,target,smiles\na,b,CC\n")).graphs.nodeCount).toBe(2);
  const edges = join(scratchFolder(), "edges.csv");
  writeFileSync(edges, "source,target\na,b\n");
  expect((await read("id,smiles\na,C\nb,N\n", { edges })).graphs.sources).toHaveLength(1);
});

test("cut and altered tables give sound graphs or an InputError", async () => {
  const path = join(scratchFolder(), "m.csv");
  const table = bytesOf("smiles,y\nC[C@H]([NH3+])C(=O)[O-],1\nClc1cc2C/C=C/CCc2[nH]1.[13CH4],2\n");
  await fc.assert(
    fc.asyncProperty(cutOrAltered(table, "CNc12()[]=#%.+H*"), async (bytes) => {
      for (const graph of [(await unlessRefused(() => read(bytes, {}, path)))?.graphs ?? []].flat())
        checkArrayGraph(graph);
    }),
    RUNS,
  );
});

test("a large table is parsed once, and again if its cache is damaged", async () => {
  const cache = scratchFolder();
  vi.stubEnv("GRAPHSURE_CACHE", cache);
  const texts = Array(1000).fill("[13CH3]".concat("[13CH2]".repeat(71)));
  const parse = async () => Buffer.from((await parseSmilesOnce(texts, {})).buffer);
  const first = await parse();
  const path = join(cache, "parsed", readdirSync(join(cache, "parsed"))[0]);
  const { ino } = statSync(path);
  expect([first.equals(await parse()), statSync(path).ino]).toEqual([true, ino]);
  writeFileSync(path, readFileSync(path).subarray(0, -9));
  expect(first.equals(await parse())).toBe(true);
});
