// A gradient attack on one node of a trained model, which spends the whole radius on that node's receptive field.
import { type GraphInputs, seededRandom } from "@graphsure/core";
import { type Batch, buildNetwork, makePass, neighbourhoodBatcher, withStored } from "@graphsure/gnn";
import * as tf from "@tensorflow/tfjs-core";
import type { Network } from "../../packages/graphsure/src/network.ts";
import { withNoise } from "../../packages/graphsure/src/robust/draws.ts";

export interface Attack {
  /** The receptive field, as a batch and as nodes of the whole graph. */
  readonly batch: Batch;
  readonly nodes: Int32Array;
  /** [nodes, features]: the clean features, and what is added to them. Its L2 norm is the radius, or 0 without a gradient. */
  readonly clean: Float32Array;
  readonly change: Float32Array;
}

const STEPS = 3;
const NO_NOISE = { deviation: 0, columns: 0 };

/** Each step goes to the point of the ball that the loss's gradient favours most (Frank and Wolfe). */
export function attacker(
  { compute, architecture, weights }: Network,
  inputs: GraphInputs,
): (node: number, truth: number, radius: number) => Attack {
  const batchOf = neighbourhoodBatcher(architecture, inputs);
  if (!batchOf) throw new Error("The attack needs a built-in backbone and head.");
  return (node, truth, radius) => {
    let [nodes, clean]: [Int32Array, Float32Array] = [new Int32Array(0), new Float32Array(0)];
    const batch = batchOf(node, (own) => {
      const features = withNoise(inputs.features, NO_NOISE, seededRandom(0), own);
      [nodes, clean] = [own, features.values];
      return features;
    });
    const change = new Float32Array(clean.length);
    withStored(compute, weights, (store) => {
      const [forward, loss] = [buildNetwork(architecture, store), architecture.head.loss(Float64Array.of(truth))];
      const gradientAt = tf.grad((x) =>
        loss(forward({ ...batch, features: () => x as tf.Tensor2D }, makePass(batch.graph))),
      );
      for (let step = 0; step < STEPS; step++) {
        const moved = clean.slice();
        for (let at = 0; at < moved.length; at++) moved[at] += change[at];
        const gradient = gradientAt(tf.tensor2d(moved, [nodes.length, inputs.features.columns])).dataSync<"float32">();
        let squares = 0;
        for (let at = 0; at < gradient.length; at++) squares += gradient[at] ** 2;
        const factor = radius / Math.sqrt(squares);
        for (let at = 0; squares > 0 && at < change.length; at++) change[at] = factor * gradient[at];
      }
    });
    return { batch, nodes, clean, change };
  };
}
