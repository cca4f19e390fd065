import { expect, it } from "vitest";
import { communityGraph, denseRows, smallGraph } from "../../../test/support/graphs.ts";
import { returnProbabilities } from "../src/features/walks.ts";
import { averagePrecision, itemsOf, learnInputs, toCsr } from "../src/internal.ts";

it.each([1, 5, 6])("return probabilities of %i steps are the diagonals of the walk matrix's powers", (steps) => {
  const graph = communityGraph({ nodes: 24 });
  graph.updateEachEdgeAttributes((_edge, _attributes, _source, _target, a, b) => ({ weight: a.size + b.size }));
  graph.addNode("alone");
  graph.addEdge("n1", "n1", { weight: 4 });
  const walk = denseRows(toCsr(graph)).map((row) => row.map((entry) => entry / (row.reduce((a, b) => a + b) || 1)));
  const found = denseRows(returnProbabilities(toCsr(graph), steps).matrix);
  for (let step = 0, power = walk; step < steps; step++) {
    for (const [node, row] of power.entries()) expect(found[node][step]).toBeCloseTo(row[node], 6);
    power = power.map((row) => walk.map((_, to) => row.reduce((sum, entry, via) => sum + entry * walk[via][to], 0)));
  }
});

it("sums the features of a node's edges, those in and out apart where edges have a direction", () => {
  const sums = (edges) => {
    const items = itemsOf(smallGraph(edges, { a: { x: 0 }, b: { x: 0 }, c: { x: 0 } }));
    const { encoding, inputs } = learnInputs(items, { features: ["x"], edgeFeatures: ["weight"] }, expect.unreachable);
    const { means, scales } = encoding.features[1];
    return denseRows(inputs.features).map((row) =>
      row.slice(1).map((value, at) => Math.round(value * scales[at] + means[at]) + 0),
    );
  };
  // The weights 2 and 4 are standardised to -1 and 1.
  expect(
    sums([
      ["a-b", 2],
      ["b-c", 4],
    ]),
  ).toEqual([[-1], [0], [1]]);
  expect(
    sums([
      ["a>b", 2],
      ["b>c", 4],
    ]),
  ).toEqual([
    [0, -1],
    [-1, 1],
    [1, 0],
  ]);
});

it("average precision shares a tie's precision, and skips unknown entries and labels that never occur", () => {
  const values = Float64Array.of(0.9, 0.1, 0.8, 0.2, 0.8, 0.3, 0.85, 0.4, 0.1, 0.5);
  const truths = Float64Array.of(1, 0, 1, 0, 0, 0, Number.NaN, 0, 1, 0);
  expect(averagePrecision({ rows: 5, columns: 2, values }, truths)).toBeCloseTo((1 + 2 / 3 + 3 / 4) / 3, 12);
});
