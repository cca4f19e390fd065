import { adjacencyOf, InputError, meanOver, seededRandom } from "@graphsure/core";
import { openCompute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, test } from "vitest";
import {
  allRows,
  EDGE_MODELS,
  headFor,
  makeHead,
  runNetwork,
  sage,
  trainNetwork,
  unusedWeights,
  withKnownEdgeValues,
} from "../src/internal.ts";
import { knownEdgeBatchers } from "../src/known-edges.ts";

const compute = await openCompute({ threads: 1 });
const NODES = 60;
const random = seededRandom(0);
const [seen, unseen] = [0, 1].map(() => Float32Array.from({ length: NODES }, () => 2 * random() - 1));
const pairs = Array.from({ length: 6 * NODES }, (_, at) => [at % NODES, (at + 1 + Math.floor(at / NODES)) % NODES]);

/** In a directed graph, edge 2 k + 1 is the way back of edge 2 k. Of the two traits of a node, only `seen` is a feature. */
function inputsOf(directed, edges = directed ? pairs.flatMap((pair) => [pair, pair.toReversed()]) : pairs) {
  const [sources, targets] = [0, 1].map((end) => Int32Array.from(edges, (edge) => edge[end]));
  const graph = { nodeCount: NODES, sources, targets, directed, nodeAttributes: new Map() };
  const features = { rows: NODES, columns: 1, values: seen };
  return {
    graph,
    adjacency: adjacencyOf(graph, undefined, "both"),
    symmetric: true,
    features,
    starts: Int32Array.of(0, NODES),
  };
}

async function fitted(model, inputs, labelOf, { task = "regression", alpha, epochs = 120 } = {}) {
  const { sources, targets, directed } = inputs.graph;
  const chance = seededRandom(1);
  const draws = Array.from(sources, chance);
  const part = (from, to) => {
    const rows = allRows(sources.length).filter((edge) => draws[edge] >= from && draws[edge] < to);
    return { rows, values: Float64Array.from([...rows].flatMap((edge) => labelOf(sources[edge], targets[edge]))) };
  };
  const [train, validation, others] = [part(0, 0.6), part(0.6, 0.8), part(0.8, 1)];
  const architecture = {
    backbone: sage({ width: 16, dropout: 0 }),
    readout: { level: "edge", directed, model },
    head: makeHead(headFor({ task, classes: [0, 1], learntClasses: 2 }, train, alpha)),
    widths: { nodes: 1, edges: 0, edgeSums: 0 },
  };
  const settings = { seed: 0, epochs, patience: 0, lr: 0.01, weightDecay: 0 };
  const { weights } = await trainNetwork(compute, architecture, inputs, { train, validation }, settings);
  const run = (graph = inputs, known = train) =>
    architecture.head.read(runNetwork(compute, architecture, weights, withKnownEdgeValues(graph, known)));
  const { values, columns } = run();
  const count = others.rows.length;
  const error = meanOver(count, (at) => (values[columns * others.rows[at]] - others.values[at]) ** 2);
  const unexplained = error / meanOver(count, (at) => others.values[at] ** 2);
  return { architecture, weights, train, others, run, values, unexplained };
}

test("DiGAE and the line graph fit W_ij != W_ji, and GAE is symmetric", async () => {
  const slope = (source, target) => seen[source] - seen[target];
  for (const model of ["digae", "line"])
    expect((await fitted(model, inputsOf(true), slope)).unexplained).toBeLessThan(0.1);
  const { values } = await fitted("gae", inputsOf(true), slope, { alpha: 0.1, epochs: 10 });
  expect(new Set(values).size).toBeGreaterThan(pairs.length);
  for (let at = 0; at < values.length; at += 6) expect(values.slice(at, at + 3)).toEqual(values.slice(at + 3, at + 6));
});

describe.each(EDGE_MODELS)("%s", (model) => {
  const inputs = inputsOf(false);
  const sum = (source, target) => unseen[source] + unseen[target];

  test("learns from the known values, negative ones too, what holds for the other edges", async () => {
    const before = tf.memory().numTensors;
    const { unexplained, architecture, weights, run, values } = await fitted(model, inputs, sum, { alpha: 0.1 });
    expect(unexplained).toBeLessThan(0.25);
    expect(unusedWeights(compute, architecture, weights)).toEqual([]);
    expect(tf.memory().numTensors).toBe(before);
    const swapped = run(
      inputsOf(
        false,
        pairs.map((pair) => pair.toReversed()),
      ),
    );
    for (const [at, value] of values.entries()) expect(swapped.values[at]).toBeCloseTo(value, 4);
  });

  test("does not learn to copy an edge's own value", async () => {
    // On a matching, an edge's own value is all that its ends know. The labels are noise.
    const matching = inputsOf(
      false,
      Array.from({ length: NODES / 2 }, (_, at) => [2 * at, 2 * at + 1]),
    );
    const blank = { ...matching, features: { rows: NODES, columns: 1, values: new Float32Array(NODES) } };
    const { architecture, train } = await fitted(model, blank, sum, { epochs: 1 });
    const losses = [];
    const labels = { train, validation: { rows: new Int32Array(), values: new Float64Array() } };
    const settings = { seed: 0, epochs: 150, patience: 0, lr: 0.01, weightDecay: 0 };
    await trainNetwork(compute, architecture, blank, labels, settings, {
      onEpoch: ({ trainLoss }) => losses.push(trainLoss),
    });
    expect(meanOver(50, (at) => losses[100 + at])).toBeGreaterThan(0.7);
  });

  test.each(["classification", "multilabel"])("learns a target for %s", async (task) => {
    const side = (source, target) => Number(sum(source, target) > 0);
    const labelOf = task === "multilabel" ? (s, t) => [s % 7 ? 1 - side(s, t) : Number.NaN, side(s, t)] : side;
    const { values, others } = await fitted(model, inputs, labelOf, { task, epochs: 60 });
    const isRight = (edge) => Number(values[2 * edge + 1] > 0.5) === side(...pairs[edge]);
    expect(others.rows.filter(isRight).length / others.rows.length).toBeGreaterThan(0.75);
  });

  test("is fixed by the seed, passes over edges that are gone, and refuses values that do not fit", async () => {
    const { run, train, values, architecture, weights } = await fitted(model, inputs, sum, { epochs: 3 });
    expect((await fitted(model, inputs, sum, { epochs: 3 })).values).toEqual(values);
    expect(run(inputs, { ...train, rows: train.rows.map(() => -1) }).values.every(Number.isFinite)).toBe(true);
    expect(() => run(inputs, { ...train, values: train.values.slice(1) })).toThrow(InputError);
    expect(() => run(inputs, { ...train, values: train.values.with(0, Number.NaN) })).toThrow(InputError);
    expect(() => runNetwork(compute, architecture, weights, inputs)).toThrow(/withKnownEdgeValues/);
  });
});

test("a message weighs its edge's value over the mean, or the least of those where the value is not shown", () => {
  const inputs = inputsOf(false, [
    [0, 1],
    [0, 2],
    [0, 3],
    [0, 4],
  ]);
  const known = { rows: Int32Array.of(0, 1, 2), values: Float64Array.of(1, 4, 7) };
  const batchers = knownEdgeBatchers(
    { directed: false, model: "gae" },
    { kind: "value", mean: 4, deviation: 1 },
    inputs,
    known,
  );
  const weightsOf = (shown) => [...[...batchers(shown)(known.rows)][0].graph.operator("sum").csr.values];
  expect(weightsOf()).toEqual([0.25, 1, 1.75, 0.25, 0.25, 1, 1.75, 0.25]);
  expect(weightsOf(Int32Array.of(0, 1)).slice(0, 4)).toEqual([0.25, 1, 0.25, 0.25]);
});
