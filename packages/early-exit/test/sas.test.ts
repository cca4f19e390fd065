import { inputWidths, itemsOf, learnInputs, readTarget } from "@graphsure/core";
import { makeHead, trainNetwork, WeightStore } from "@graphsure/gnn";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { communityGraph, smallGraph } from "../../../test/support/graphs.ts";
import { operatorsOf, runBackbone } from "../../gnn/test/support.ts";
import { computes, randomValues, relativeError } from "../../kernels/test/support.ts";
import { sas, stepWeights } from "../src/sas.ts";

const graph = communityGraph({ nodes: 45 });
const hints = (own) => tf.tensor2d(own.mapNodes((_, { hint }) => hint));

it("keeps both symmetries through training", async () => {
  const [compute] = computes;
  const arrays = itemsOf(graph);
  const { encoding, inputs } = learnInputs(arrays, { features: ["hint"] }, expect.unreachable);
  const { labels } = readTarget(arrays, { target: "topic", seed: 0 }, expect.unreachable);
  const architecture = {
    backbone: sas({ depth: 4, width: 6 }),
    readout: { level: "node" },
    widths: inputWidths(encoding),
    head: makeHead({ kind: "softmax", learnt: 3, classes: 3 }),
  };
  const { weights } = await trainNetwork(compute, architecture, inputs, labels, {
    epochs: 30,
    patience: 0,
    lr: 0.05,
    weightDecay: 0,
    seed: 0,
  });
  const rows = compute.run(() => stepWeights(new WeightStore(weights), 6)().arraySync());
  for (const [i, row] of rows.entries()) {
    expect(row[6 + i]).not.toBe(0);
    for (let j = 0; j < 6; j++) expect([row[j] + rows[j][i], row[6 + j] - rows[j][6 + i]]).toEqual([0, 0]);
  }
});

it("has as many weights at depth 50 as at depth 5", () => {
  const count = (depth) =>
    [...runBackbone(sas({ depth, width: 4 }), operatorsOf(graph), hints(graph)).after.values()].reduce(
      (sum, { values }) => sum + values.length,
      0,
    );
  expect([count(5), count(50)]).toEqual([56, 56]);
});

describe.each(computes)("$backend $instructionSet", (compute) => {
  const allFinite = ({ output, gradients }) =>
    [output, ...gradients.values()].every((values) => values.every(Number.isFinite));

  it("has finite outputs and gradients at depth 500, and on a lone node", () => {
    expect(allFinite(compute.run(() => runBackbone(sas({ depth: 500 }), operatorsOf(graph), hints(graph))))).toBe(true);
    expect(
      allFinite(
        compute.run(() =>
          runBackbone(sas(), operatorsOf(smallGraph([], { a: {} })), tf.tensor2d(randomValues(3, 1), [1, 3])),
        ),
      ),
    ).toBe(true);
  });

  it("permutes its output when the nodes are relabelled", () => {
    const { nodes, edges } = graph.export();
    const reversed = graph.nullCopy().import({ nodes: nodes.toReversed(), edges });
    const [forward, backward] = [graph, reversed].map((own) =>
      compute.run(() => runBackbone(sas({ width: 8 }), operatorsOf(own), hints(own)).output),
    );
    expect(
      relativeError(
        forward.map((_, at) => backward[(44 - (at >> 3)) * 8 + (at % 8)]),
        forward,
      ),
    ).toBeLessThan(1e-5);
  });
});
