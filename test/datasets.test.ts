import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { listDatasets, loadDataset } from "@graphsure/core/node";
import { describe, expect, test, vi } from "vitest";
import { SOURCES } from "../packages/core/src/datasets/sources.ts";
import { checkArrayGraph } from "../packages/core/src/graph/array-graph.ts";
import { sha256 } from "../packages/core/src/node/cache.ts";
import { valuesOf } from "../packages/core/test/read/support.ts";
import { dataRoot, hasData, repositoryRoot } from "./support/shared-data.ts";

vi.stubEnv("GRAPHSURE_DATA", dataRoot);
vi.stubEnv("GRAPHSURE_MIRROR", "none");
vi.stubEnv("GRAPHSURE_CACHE", join(repositoryRoot, "node_modules/.cache/graphsure"));

const sum = (values) => values.reduce((total, value) => total + Number(value), 0);
const manual = readFileSync(join(repositoryRoot, "docs/data-sets.md"), "utf8").split("\n");
const manualRow = (name) =>
  manual
    .find((line) => line.startsWith(`| \`${name.toLowerCase().replaceAll("_", "-")}\``))
    .split(/\s*\|\s*/)
    .slice(2, -1);

/** Also checks the manual's target, metric and splits. */
async function load(name) {
  const graphs = await loadDataset(name, { form: "arrays", many: true, onWarning: (message) => expect.fail(message) });
  const { target, metric, splits = [] } = graphs[0].roles;
  expect(manualRow(name).slice(2, 5)).toEqual([`\`${target}\``, metric, String(splits.length)]);
  return graphs;
}

const sizeOf = (graphs) => [
  graphs.length,
  sum(graphs.map((graph) => graph.nodeCount)),
  sum(graphs.map((graph) => graph.sources.length)),
];
const countParts = (graphs, split) =>
  ["train", "validation", "test"].map((part) => graphs.filter((graph) => graph.attributes.get(split) === part).length);

/**
 * From pandas, NetworkX, PyTorch and RDKit: name, graphs, nodes, edges, features, known targets, and the sum of
 * target x (1 + position mod 7).
 */
const EXPECTED = [
  ["anaheim", 1, 914, 3881, 4, 914, 7423122.85],
  ["chicago", 1, 2176, 15104, 4, 2176, 19209287.2],
  ["chicago_regional", 1, 35436, 187390, 4, 35436, 117048694],
  ["anaheim-edges", 1, 413, 858, 2, 858, 7385655.5],
  ["chicago-edges", 1, 541, 2150, 2, 2150, 19244641.4],
  ["chicago-regional-edges", 1, 10718, 31549, 2, 31549, 116706729],
  ["county-election", 1, 3234, 9483, 6, 3112, 4082.56924],
  ["county-income", 1, 3234, 9483, 6, 3142, 563585812],
  ["county-education", 1, 3234, 9483, 6, 3220, 258951.9],
  ["county-unemployment", 1, 3234, 9483, 6, 3217, 104365],
  ["twitch-ptbr", 1, 1912, 31299, 3170, 1912, 70585.9217],
  ["wikipedia-chameleon", 1, 2277, 36101, 3132, 2277, 69609.6471],
  ["wikipedia-squirrel", 1, 5201, 217073, 3148, 5201, 186251.68],
  ["huangpu", 1, 5268, 12902, 37, 5268, 94710],
  ["pasadena", 1, 12409, 31373, 37, 12409, 223256],
  ["MUTAG", 188, 3371, 3721, 1, 188, 191],
  ["PROTEINS", 1113, 43471, 81044, 2, 1113, 6257],
  ["ENZYMES", 600, 19580, 37282, 19, 600, 8363],
  ["NCI1", 4110, 122747, 132753, 1, 4110, 8233],
  ["NCI109", 4127, 122494, 132604, 1, 4127, 8310],
  ["bace", 1513, 51577, 55768, 6, 1513, 2755],
  ["bbbp", 2050, 49265, 53125, 6, 2050, 6269],
  ["esol", 1128, 14991, 15428, 6, 1128, -13773.252],
  ["lipophilicity", 4200, 113568, 123899, 6, 4200, 36653.08],
];

describe.skipIf(!hasData)("known data sets (need GRAPHSURE_DATA)", () => {
  test.each(EXPECTED)("%s has the published size and targets", async (name, ...expected) => {
    const graphs = await load(name);
    for (const graph of graphs) checkArrayGraph(graph);
    const [{ roles, nodeAttributes, edgeAttributes }] = graphs;
    const targets =
      roles.level === "graph"
        ? graphs.map((graph) => graph.attributes.get(roles.target))
        : valuesOf((roles.level === "edge" ? edgeAttributes : nodeAttributes).get(roles.target));
    const features = sum(
      [...nodeAttributes].map(([key, column]) => (key === roles.target ? 0 : (column.matrix?.columns ?? 1))),
    );
    expect([...sizeOf(graphs), features, targets.filter((value) => value !== undefined).length]).toEqual(
      expected.slice(0, 5),
    );
    expect(sum(targets.map((value, at) => (value ?? 0) * (1 + (at % 7)))) / expected[5]).toBeCloseTo(1, 7);
    expect(graphs.every((graph) => graph.roles === roles)).toBe(true);
  });

  test.each(["minesweeper", "texas", "cora", "ms-academic-cs"])("%s is as the manual says, without a warning", load);

  test("BACE's atoms are RDKit's, and pIC50 is left out", async () => {
    const graphs = await load("bace");
    const total = (name) => sum(graphs.flatMap((graph) => valuesOf(graph.nodeAttributes.get(name))));
    expect(["hydrogens", "ring", "charge"].map(total)).toEqual([46322, 31374, 781]);
    expect([...graphs[0].attributes.keys()]).toEqual(["id", "smiles", "Class"]);
  });

  test("DD is read from its own format, with ten folds", async () => {
    const graphs = await load("DD");
    expect([...sizeOf(graphs), sum(graphs.map((graph) => graph.attributes.get("label")))]).toEqual([
      1178, 334925, 843046, 487,
    ]);
    expect([graphs[0].roles.splits.length, countParts(graphs, "split_9")]).toEqual([10, [944, 117, 117]]);
  });

  test("Peptides-func has its published size, split and labels", async () => {
    const graphs = await load("peptides_func");
    expect([...sizeOf(graphs).slice(0, 2), countParts(graphs, "split_0")]).toEqual([
      15535,
      2344859,
      [10873, 2331, 2331],
    ]);
    const [{ attributes, roles }] = graphs;
    expect([attributes.get("labels").length, roles.labels[attributes.get("labels").indexOf(1)], roles.task]).toEqual([
      10,
      "antimicrobial",
      "multilabel",
    ]);
  }, 300_000);

  test("each checksum is that of the published file", () => {
    for (const [file, source] of Object.entries(SOURCES).filter(([, source]) => source.sha256)) {
      const path = join(dataRoot, file);
      const content = existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`));
      expect([content.length, sha256(content)], file).toEqual([source.bytes, source.sha256]);
    }
  });
});

test("the manual states each set's licence and credit", () => {
  for (const { name, description, level, credit, licence } of listDatasets()) {
    expect(manualRow(name).toSpliced(2, 3), name).toEqual([description, level, credit, licence]);
  }
});
