import { expect, test } from "vitest";
import { generateDataset, loadDataset } from "../../src/node/index.ts";
import { plain } from "./support.ts";

const SMALL = { graphs: 10, nodes: 11, seed: 3 };

/** Floyd and Warshall's algorithm. */
function allDistances(graph) {
  const keys = graph.nodes();
  const hops = keys.map((a) => keys.map((b) => (a === b ? 0 : graph.areNeighbors(a, b) ? 1 : Infinity)));
  for (const via of keys.keys())
    for (const row of hops) for (const to of keys.keys()) row[to] = Math.min(row[to], row[via] + hops[via][to]);
  return hops;
}
const column = (graph, name) => graph.mapNodes((_, values) => values[name]);

test("eccentricities are exact, and a component lies in one part of the split", () => {
  const graph = generateDataset("eccentricity", SMALL);
  const hops = allDistances(graph).map((row) => row.filter(Number.isFinite));
  expect(hops.map((row) => row.length)).toEqual(Array(110).fill(11));
  expect(column(graph, "eccentricity")).toEqual(hops.map((row) => Math.max(...row)));
  expect(graph.everyEdge((_, __, ___, ____, from, to) => from.split_0 === to.split_0)).toBe(true);
  expect(column(graph, "split_0").filter((part) => part === "train")).toHaveLength(66);
});

test("distances from the marked node are exact", () => {
  const graph = generateDataset("shortest-path", SMALL);
  const marked = column(graph, "marked");
  expect(allDistances(graph).map((row) => row.filter((hops, to) => marked[to] && hops < Infinity))).toEqual(
    column(graph, "distance").map((hops) => [hops]),
  );
});

test("diameters are exact, and vary", () => {
  const graphs = generateDataset("diameter", { ...SMALL, graphs: 60 });
  const diameters = graphs.map((graph) => graph.getAttribute("diameter"));
  expect(diameters).toEqual(graphs.map((graph) => Math.max(...allDistances(graph).flat())));
  expect(new Set(diameters).size).toBeGreaterThan(4);
});

test("a ring's label is the signal half a ring away", () => {
  const graph = generateDataset("ring-transfer", SMALL);
  const [signals, hops] = [column(graph, "signal"), allDistances(graph)];
  const labelled = [...column(graph, "label").entries()].filter(([, label]) => label);
  expect([labelled.length, graph.everyNode((key) => graph.degree(key) === 2)]).toEqual([10, true]);
  for (const [node, label] of labelled) {
    expect(
      signals.flatMap((signal, at) =>
        signal !== "blank" && hops[node][at] < Infinity ? [[signal, hops[node][at]]] : [],
      ),
    ).toEqual([[label, 5]]);
  }
});

test("the seed decides the graphs, and a name gives the defaults", async () => {
  const make = (seed) => generateDataset("diameter", { seed, form: "arrays" }).map(plain);
  expect((await loadDataset("Diameter", { form: "arrays" })).map(plain)).toEqual(make(0));
  expect(make(1)).not.toEqual(make(0));
});

test("unknown names and sizes past the limit are refused", async () => {
  expect(() => generateDataset("radius")).toThrow(/The generators are diameter/);
  expect(() => generateDataset("diameter", { graphs: 100_000 })).toThrow(/limit of 1000000 nodes/);
  await expect(loadDataset("diamter")).rejects.toThrow(/Did you mean "diameter"/);
});
