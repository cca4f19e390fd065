// Intervals for the unemployment of US counties, from the rates of others. Run it with `npx tsx examples/counties.ts`.
// The rates are the Bureau of Labor Statistics', and the map the Census Bureau's, as vega-datasets ships them.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Graph from "graphology";
import { fit, writeReport } from "graphsure";
import { feature, neighbors } from "topojson-client";

const main = createRequire(import.meta.url).resolve("vega-datasets");
const read = (name: string): string => readFileSync(join(main, "../../data", name), "utf8");
const lines = read("unemployment.tsv").trim().split("\n").slice(1);
const rates = new Map(lines.map((line) => line.split("\t").map(Number) as [number, number]));
const map = JSON.parse(read("us-10m.json"));

// The 48 adjoining states. A county's key is its FIPS code, whose thousands name its state.
const stateOf = (id: number): number => Math.floor(id / 1000);
const shapes = map.objects.counties.geometries.filter(
  ({ id, arcs }: { id: number; arcs?: unknown[] }) => arcs?.length && id < 57_000 && ![2, 15].includes(stateOf(id)),
);
const graph = new Graph({ type: "undirected" });
for (const shape of shapes) {
  const { geometry } = feature(map, shape) as unknown as { geometry: { coordinates: number[][][][] } };
  const outline = geometry.coordinates.flat(3);
  const [longitude, latitude] = [0, 1].map(
    (axis) => (2 * outline.reduce((sum, value, at) => sum + (at % 2 === axis ? value : 0), 0)) / outline.length,
  );
  // About a fifth of the rates are kept back, to be predicted. The report draws the nodes at x and y.
  const rate = rates.has(shape.id) && shape.id % 10 !== 9 ? 100 * (rates.get(shape.id) as number) : undefined;
  graph.mergeNode(shape.id, { rate, state: `state ${stateOf(shape.id)}`, x: 0.78 * longitude, y: latitude });
}
for (const [at, others] of neighbors(shapes).entries())
  for (const other of others) if (shapes[at].id !== shapes[other].id) graph.mergeEdge(shapes[at].id, shapes[other].id);

const model = await fit(graph, { target: "rate", depth: 2, width: 32, epochs: 300 });
const { coverage = 0, meanWidth = 0 } = model.report.test;
console.log(
  `${graph.order} counties: coverage ${(100 * coverage).toFixed(1)}%, mean width ${meanWidth.toFixed(1)} points.`,
);

const unknown = [...model.predict(graph)].filter(([id, { split }]) => !split && rates.has(Number(id)));
for (const [id, { lower = 0, upper = 0 }] of unknown.slice(0, 5)) {
  const truth = 100 * (rates.get(Number(id)) as number);
  console.log(`County ${id}: ${lower.toFixed(1)}% to ${upper.toFixed(1)}%, and in truth ${truth.toFixed(1)}%`);
}
await writeReport("counties.html", model, graph, { title: "Unemployment in US counties, %" });
console.log("The report is in counties.html.");
