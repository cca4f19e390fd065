// Trains a head at every exit, with all units running to the end.
import {
  type Architecture,
  type BatchLoss,
  buildReadout,
  makePass,
  repeat,
  type Weights,
  weightsUnder,
} from "@graphsure/gnn";
import { applyFinish, sasStep } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { headPrefix, sasSettings } from "../ladder.ts";
import { buildSas } from "../sas.ts";
import { adaLoss, geometricMean } from "./ada-loss.ts";

export const EXIT_WEIGHTS = ["adaloss", "equal"] as const;

export type ExitWeights = (typeof EXIT_WEIGHTS)[number];

export function lossAtExits(
  architecture: Architecture,
  depths: readonly number[],
  weighing: ExitWeights,
  weights: Weights,
): BatchLoss {
  const { readout, head, widths } = architecture;
  const settings = sasSettings(architecture);
  const encode = buildSas(settings, weights, widths.nodes, widths.edgeSums);
  const readouts = depths.map((depth) =>
    buildReadout(readout, weightsUnder(headPrefix({ isGated: false }, depth), weights), {
      embeddings: settings.width,
      edgeFeatures: 0,
      outputs: head.width,
    }),
  );
  const weigh = weighing === "equal" ? adaLoss(1) : adaLoss();
  return (batch, lossOf, random) => {
    const pass = makePass(batch.graph, random);
    const { state: start, adjacency, shared, drive } = encode(batch.features(), pass);
    let state = start;
    const losses = depths.map((depth, exit) => {
      state = repeat(depth - (depths[exit - 1] ?? 0), state, (own) =>
        sasStep(adjacency, own, shared, settings.step, drive),
      );
      return lossOf(readouts[exit](applyFinish(state, { dropout: pass.dropout(settings.dropout) }), batch, pass));
    });
    const values = losses.map((loss) => loss.dataSync()[0]);
    // The weights change from step to step, so epochs are compared by a measure that does not.
    if (!random)
      return tf.scalar(weighing === "equal" ? values.reduce((a, b) => a + b) / values.length : geometricMean(values));
    const shares = weigh(values);
    const total = shares.reduce((a, b) => a + b);
    return tf.addN(losses.map((loss, exit) => tf.mul<tf.Scalar>(loss, shares[exit] / total)));
  };
}
