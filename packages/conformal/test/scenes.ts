// Small scenes for the tests of scores, calibrators and the audit.
import { adjacencyOf, itemsOf } from "@graphsure/core";
import { sceneOf } from "../src/scene.ts";

export const upTo = (count) => new Int32Array(count).map((_, at) => at);

export const outputsOf = (rows) => ({
  rows: rows.length,
  columns: rows[0].length,
  values: Float64Array.from(rows.flat()),
});

export const denseOf = (rows) => ({ ...outputsOf(rows), values: Float32Array.from(rows.flat()) });

export const listsOf = ({ rows, columns, values }) =>
  Array.from({ length: rows }, (_, row) => [...values.subarray(row * columns, (row + 1) * columns)]);

export function graphOf(nodeCount, edges = [], more = {}) {
  const [sources, targets] = [0, 1].map((end) => Int32Array.from(edges, (edge) => edge[end]));
  return { nodeCount, sources, targets, directed: false, nodeAttributes: new Map(), ...more };
}

export function sceneFor(graph, { level = "node", features = undefined, weights = undefined, seed = 0 } = {}) {
  const items = itemsOf(graph, { level });
  return sceneOf({
    items,
    seed,
    adjacency: () => adjacencyOf(items.graph, weights, "both"),
    features: () => features ?? { rows: items.count, columns: 0, values: new Float32Array(0) },
  });
}

export const randomEdges = (nodes, count, random) =>
  Array.from({ length: count }, () => [Math.floor(random() * nodes), Math.floor(random() * nodes)]);

export function randomProbabilities(rows, columns, random) {
  return outputsOf(
    Array.from({ length: rows }, () => {
      const masses = Array.from({ length: columns }, () => Math.exp(4 * random()));
      const total = masses.reduce((sum, mass) => sum + mass);
      return masses.map((mass) => mass / total);
    }),
  );
}

export function largestGap(found, expected) {
  if (found.length !== expected.length) return Number.POSITIVE_INFINITY;
  return Array.from(found).reduce(
    (most, one, at) => Math.max(most, one === expected[at] ? 0 : Math.abs(one - expected[at])),
    0,
  );
}
