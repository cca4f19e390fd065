// Sampled neighbours and blocks, against the pass over the whole graph.
import { seededRandom, toCsr } from "@graphsure/core";
import {
  allRows,
  batcherFor,
  buildNetwork,
  graphOperators,
  makeHead,
  makePass,
  runNetwork,
  WeightStore,
} from "@graphsure/gnn";
import { openCompute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, test } from "vitest";
import { blockNodes, sizeOf } from "../packages/gnn/src/large/memory.ts";
import { sampledBatcher } from "../packages/gnn/src/large/sampled.ts";
import { samplerFor } from "../packages/gnn/src/large/subgraph.ts";
import { sparseFrom } from "../packages/gnn/test/support.ts";
import { BACKBONES } from "../packages/graphsure/src/backbones.ts";
import { denseRows } from "./support/graphs.ts";

const [NODES, FEATURES] = [120, 5];
const compute = await openCompute({ threads: 1 });

/** Directed and weighted, with a hub, loops, and a last node without edges. */
function inputsOf(isSparse = false) {
  const random = seededRandom(1);
  const draw = (power) => Int32Array.from({ length: 400 }, () => (NODES - 1) * random() ** power);
  const [sources, targets] = [draw(1), draw(2)];
  sources.set(targets.subarray(0, 20));
  const weight = { type: "number", values: Float64Array.from(sources, () => 0.5 + random()) };
  const edgeAttributes = new Map([["weight", weight]]);
  const graph = { nodeCount: NODES, sources, targets, directed: true, nodeAttributes: new Map(), edgeAttributes };
  const values = Float32Array.from({ length: NODES * FEATURES }, () => (random() < 0.4 ? 0 : random() - 0.5));
  const features = isSparse ? sparseFrom(values, NODES).csr : { rows: NODES, columns: FEATURES, values };
  return {
    graph,
    starts: Int32Array.of(0, NODES),
    adjacency: toCsr(graph, { direction: "forward" }),
    symmetric: false,
    features,
  };
}

const architectureOf = (backbone, more) => ({
  backbone,
  readout: { level: "node" },
  head: makeHead({ kind: "softmax", learnt: 3, classes: 3 }),
  widths: { nodes: FEATURES, edges: 0, edgeSums: 2 },
  ...more,
});

function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  const largest = Math.max(...expected.map(Math.abs));
  expect(largest).toBeGreaterThan(0);
  expect(Math.max(...actual.map((value, at) => Math.abs(value - expected[at])))).toBeLessThan(2e-4 * largest);
}

const CASES = Object.keys(BACKBONES).flatMap((name) => [
  [name, { depth: 3, width: 8 }],
  ...(name === "sas" ? [] : [[name, { depth: 2, width: 8, residual: true, norm: "layer" }]]),
]);

describe("sampled operators", () => {
  const { adjacency } = inputsOf();
  const whole = graphOperators(adjacency, false);
  const seeds = Int32Array.of(0, 1, 2, 7, 50, NODES - 1);

  test.each([false, true])("are unbiased for the whole graph's (keeping degrees: %s)", (keepsDegrees) => {
    const [sample, random, draws] = [samplerFor(adjacency, whole, keepsDegrees), seededRandom(2), 2000];
    const names = ["sum", "mean", "gcn", "walk", "loopless"];
    const means = names.map(() => new Float64Array(seeds.length * NODES));
    for (let draw = 0; draw < draws; draw++) {
      // Evenly spread starts leave almost no noise.
      const { nodes, within } = sample(seeds, [3], () => (draw + random()) / draws);
      for (const [at, name] of names.entries()) {
        const { offsets, indices, values } = within(1).operator(name).csr;
        for (let row = 0; row < seeds.length; row++)
          for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
            means[at][row * NODES + nodes[indices[entry]]] += values[entry] / draws;
      }
    }
    for (const [at, name] of names.entries()) {
      const rows = denseRows(whole.operator(name).csr);
      for (const [place, value] of [...seeds].flatMap((seed) => rows[seed]).entries())
        expect(Math.abs(means[at][place] - value)).toBeLessThanOrEqual(0.03 * value);
    }
  });

  test("reach no more nodes than asked, and can keep a row's length", () => {
    const degree = adjacency.offsets[1];
    const { reached, within } = samplerFor(adjacency, whole, true)(Int32Array.of(0), [3, 2], seededRandom(3));
    expect(degree).toBeGreaterThan(15);
    expect(reached.slice(0, 2)).toEqual([1, 4]);
    expect(reached[2]).toBeLessThanOrEqual(10);
    expect(within(2).operator("sum").csr.offsets[1]).toBe(degree);
  });
});

describe.each(CASES)("%s %o", (name, options) => {
  const withStore = (architecture, use) => {
    const store = new WeightStore(seededRandom(4));
    compute.run(() => tf.tidy(() => void use(buildNetwork(architecture, store), store)));
    store.dispose();
  };

  test.each([false, true])(
    "with all neighbours, a batch has the whole graph's loss and gradients (sparse: %s)",
    (isSparse) => {
      const [inputs, backbone] = [inputsOf(isSparse), BACKBONES[name](options)];
      const [architecture, seeds] = [architectureOf(backbone), Int32Array.of(90, 0, 33, NODES - 1)];
      const hops = new Array(name === "mlp" ? 0 : options.depth).fill(NODES);
      const batches = [
        ...sampledBatcher(backbone, inputs, hops)(seeds, 4),
        ...batcherFor("node", inputs)(allRows(NODES)),
      ];
      withStore(architecture, (forward, store) => {
        const [sampled, full] = batches.map((batch) => {
          const loss = architecture.head.loss(
            Float64Array.from(batch.rows, (row) => (seeds.includes(row) ? row % 2 : Number.NaN)),
          );
          const { value, grads } = tf.variableGrads(() => loss(forward(batch, makePass(batch.graph))), store.trainable);
          return [value, ...Object.values(grads)].flatMap((tensor) => [...tensor.dataSync()]);
        });
        expectClose(sampled, full);
      });
    },
  );

  test.each([
    ["dense features", false, undefined],
    ["sparse features and MC dropout", true, { dropoutPasses: 2 }],
    ["input anchors and MC dropout", false, { anchor: { place: "input", count: 2 }, dropoutPasses: 2 }],
  ])("in blocks, it predicts as on the whole graph: %s", (_, isSparse, sampling) => {
    const backbone = BACKBONES[name]({ ...options, dropout: 0.3, inputDropout: 0.2 });
    const [inputs, architecture, memory] = [inputsOf(isSparse), architectureOf(backbone, { sampling }), 1e-5];
    expect(blockNodes(backbone, sizeOf(inputs.adjacency), memory)).toBeLessThan(NODES / 3);
    withStore(architecture, (_forward, store) => {
      const run = (own) => [...runNetwork(compute, own, store.snapshot(), inputs)];
      expectClose(run({ ...architecture, memory }), run(architecture));
    });
  });
});
