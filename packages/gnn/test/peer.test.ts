// The fixtures come from benchmarks/peer/layer_fixtures.py.
import { toCsr } from "@graphsure/core";
import { sas } from "@graphsure/early-exit";
import { crossEntropy } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { computes, relativeError } from "../../kernels/test/support.ts";
import {
  appnp,
  gat,
  gcn,
  gin,
  graphOperators,
  linearLayer,
  makePass,
  pna,
  sage,
  sgc,
  train,
  WeightStore,
} from "../src/internal.ts";
import peer from "./fixtures/pytorch-geometric.json" with { type: "json" };
import { runBackbone, sparseFrom } from "./support.ts";

const { nodes, sources, targets, weights } = peer.graph;
const arrays = {
  nodeCount: nodes,
  sources: Int32Array.from(sources),
  targets: Int32Array.from(targets),
  directed: true,
  nodeAttributes: new Map(),
  edgeAttributes: new Map([["weight", { type: "number", values: Float64Array.from(weights) }]]),
};
const graphOf = (weighted) =>
  graphOperators(toCsr(arrays, { direction: "forward", weight: weighted ? "weight" : null }), false);
const snapshotOf = (stored) =>
  new Map(
    Object.entries(stored).map(([name, { shape, values }]) => [name, { shape, values: Float32Array.from(values) }]),
  );
const dense = () => tf.tensor2d(peer.features, [nodes, peer.features.length / nodes]);
const BACKBONES = { gcn, sage, gat, gin, pna, sgc, appnp, sas };
const stock = { backend: "stock", instructionSet: "operations", run: (work) => work() };

describe.each([...computes, stock])("$backend $instructionSet", (compute) => {
  it.each(peer.cases)(
    "has $model (norm $options.norm) match PyTorch Geometric, on dense and on sparse features",
    (expected) => {
      const backbone = BACKBONES[expected.model]({ ...expected.options, dropout: 0, inputDropout: 0 });
      for (const features of [dense, () => sparseFrom(peer.features, nodes)]) {
        const given = { weights: snapshotOf(expected.weights), upstream: peer.upstream };
        const { output, gradients, after } = compute.run(() =>
          runBackbone(backbone, graphOf(expected.weighted), features(), given),
        );
        const wanted = { ...expected.gradients, ...(features === dense && { features: expected.featureGradient }) };
        expect(relativeError(output, expected.output)).toBeLessThan(2e-5);
        expect([...gradients.keys()].sort()).toEqual(Object.keys(wanted).sort());
        for (const [name, gradient] of gradients)
          expect(relativeError(gradient, wanted[name]), name).toBeLessThan(1e-4);
        for (const [name, state] of Object.entries(expected.stateAfter))
          expect(relativeError(after.get(name).values, state), name).toBeLessThan(1e-5);
      }
    },
  );

  it("has the losses of 20 epochs of Adam match PyTorch's", async () => {
    const { classes, losses, lr, weightDecay } = peer.training;
    const store = new WeightStore(snapshotOf(peer.training.weights));
    const [network, head] = compute.run(() => [
      gcn({ width: 6, dropout: 0 }).build(store, 5),
      linearLayer(store, "head", 6, 3),
    ]);
    const pass = makePass(graphOf(true));
    const trainLoss = () => crossEntropy(head(network.forward(dense(), pass), pass), Int32Array.from(classes));
    const seen = [];
    await train(
      compute,
      store,
      { training: () => [{ loss: trainLoss, weight: 1 }], validation: [] },
      { epochs: 20, patience: 0, lr, weightDecay },
      { onEpoch: (epoch) => seen.push(epoch.trainLoss) },
    );
    expect(relativeError(seen, losses)).toBeLessThan(1e-4);
  });
});
