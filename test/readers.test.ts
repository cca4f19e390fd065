import { join } from "node:path";
import { readGraph } from "@graphsure/core/node";
import { describe, expect, test } from "vitest";
import { forEachInRow } from "../packages/core/src/graph/csr.ts";
import type { CategoryColumn, VectorColumn } from "../packages/core/src/graph/types.ts";
import { dataRoot, hasData } from "./support/shared-data.ts";

const onWarning = (): void => {};

/**
 * From NumPy and SciPy: name, nodes, edges, directed, the sum of source + 2 target, feature width, the sum of
 * value x ((row + 2 column) mod 7), the sum of label x node, and the sum of the training nodes of split 3.
 */
const DATASETS: [string, number, number, boolean, number, number, number, number, number][] = [
  ["actor", 7600, 26659, false, 334057663, 932, 122916, 68006357, 13912288],
  ["chameleon_filtered", 890, 8854, false, 13463400, 2325, 29679, 744644, 179719],
  ["cornell", 183, 277, false, 79098, 1703, 51804, 36511, 8128],
  ["minesweeper", 10000, 39402, false, 592450947, 7, 29945, 10125360, 24962669],
  ["squirrel_filtered", 2223, 46998, false, 201109696, 2089, 97893, 4056328, 1197614],
  ["texas", 183, 279, false, 76575, 1703, 45711, 42374, 7931],
  ["tolokers", 11758, 519000, false, 10219145958, 10, 134792, 15354590, 34543185],
  ["wisconsin", 251, 450, false, 179316, 1703, 72770, 61376, 14902],
  ["amazon_electronics_computers", 13752, 287209, true, 5885266884, 767, 11021284, 394005553, 0],
  ["amazon_electronics_photo", 7650, 143663, true, 1646602243, 745, 5936303, 104690936, 0],
  ["citeseer", 4230, 5358, true, 27305237, 602, 25689, 19552659, 0],
  ["citeseer_3312", 3312, 4715, true, 23554910, 3703, 316325, 15161399, 0],
  ["cora", 2708, 5429, true, 22905545, 1433, 147370, 9744011, 0],
  ["cora_ml", 2995, 8416, true, 36016563, 2879, 53747, 12529433, 0],
  ["dblp", 17716, 52867, false, 997190473, 1639, 116572, 190577792, 0],
  ["ms_academic_cs", 18333, 81894, false, 2482721468, 6805, 5218070, 1335866392, 0],
  ["ms_academic_phy", 34493, 247962, false, 13997375899, 8415, 5788031, 1059644059, 0],
  ["pubmed_nofeatures", 19717, 44324, false, 1463928220, 0, 0, 230468081, 0],
];

describe.skipIf(!hasData)("real data (needs GRAPHSURE_DATA)", () => {
  test.each(DATASETS)("%s is read as NumPy reads it", async (name, ...expected) => {
    process.env.GRAPHSURE_DATA = dataRoot;
    process.env.GRAPHSURE_MIRROR = "none";
    const { nodeCount, sources, targets, directed, nodeAttributes } = await readGraph(name, {
      form: "arrays",
      onWarning,
    });
    const matrix = (nodeAttributes.get("features") as VectorColumn | undefined)?.matrix;
    let featureSum = 0;
    for (let row = 0; matrix && row < nodeCount; row++) {
      forEachInRow(matrix, row, (column, value) => {
        featureSum += value * ((row + 2 * column) % 7);
      });
    }
    const codesOf = (key: string): number[] => [...((nodeAttributes.get(key) as CategoryColumn)?.codes ?? [])];
    expect([
      nodeCount,
      sources.length,
      directed,
      sources.reduce((sum, source, edge) => sum + source + 2 * targets[edge], 0),
      matrix?.columns ?? 0,
      Math.round(featureSum),
      codesOf("label").reduce((sum, code, node) => sum + code * node, 0),
      codesOf("split_3").reduce((sum, code, node) => (code === 0 ? sum + node : sum), 0),
    ]).toEqual(expected);
  });

  test("cora has its own node and class names", async () => {
    const graph = await readGraph(join(dataRoot, "citation/cora/cora.npz"));
    expect(graph.getNodeAttribute("31336", "label")).toBe("Neural_Networks");
  });

  test.each([
    [
      "polbooks-gephi-csv",
      "political-books-nodes.csv",
      "political-books-edges.csv",
      105,
      441,
      "2",
      "Label",
      "Charlie Wilson's War",
    ],
    ["quakers-gephi-csv", "quaker-nodes.csv", "quaker-edges.csv", 96, 162, "George Keith", "birthdate", 1638],
    [
      "air-routes-csv",
      "air-routes-latest-nodes.csv",
      "air-routes-latest-edges.csv.gz",
      3749,
      57645,
      "1",
      "elev:int",
      1026,
    ],
    [
      "transport-neo4j-csv",
      "transport-nodes.csv",
      "transport-relationships.csv",
      12,
      15,
      "Utrecht",
      "latitude",
      52.092876,
    ],
  ])("the tables of %s are read", async (folder, nodes, edges, order, size, key, attribute, value) => {
    const path = (file: string): string => join(dataRoot, "wild", folder, file);
    const graph = await readGraph(path(nodes), { edges: path(edges), onWarning });
    expect([graph.order, graph.size, graph.getNodeAttribute(key, attribute)]).toEqual([order, size, value]);
  });
});
