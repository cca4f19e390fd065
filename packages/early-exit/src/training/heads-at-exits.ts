// Trains a head at every exit.
import {
  type Architecture,
  type BatchLoss,
  buildReadout,
  carry,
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
import { rehearsal } from "./rehearsal.ts";

export const EXIT_WEIGHTS = ["adaloss", "equal"] as const;

export type ExitWeights = (typeof EXIT_WEIGHTS)[number];

export interface ExitLoss {
  readonly exitWeights: ExitWeights;
  /** The share of running nodes that is frozen at each exit; 0 lets all run to the end. */
  readonly leavingShare: number;
  /** BoostNet: each exit trains on its logits plus this multiple of those before, through which no gradient passes. */
  readonly boost?: number;
}

/** A row that has left keeps its outputs. The masks are spread here, since the quick kernels do not broadcast columns. */
function keptOrNew(running: tf.Tensor2D, kept: tf.Tensor2D, own: tf.Tensor2D): tf.Tensor2D {
  const [goes, width] = [running.dataSync(), own.shape[1]];
  const mask = tf.tensor2d(
    new Float32Array(own.size).map((_, at) => goes[Math.floor(at / width)]),
    own.shape,
  );
  return tf.add(kept, tf.mul(mask, tf.sub(own, kept)));
}

function boosted(own: tf.Tensor2D, before: tf.Tensor2D, boost: number): tf.Tensor2D {
  const carried = before.dataSync<"float32">().map((logit) => boost * logit);
  return tf.add(own, tf.tensor2d(carried, own.shape));
}

export function lossAtExits(
  architecture: Architecture,
  depths: readonly number[],
  { exitWeights: weighing, leavingShare: share, boost }: ExitLoss,
  weights: Weights,
): BatchLoss {
  const { head, widths } = architecture;
  const settings = sasSettings(architecture);
  const encode = buildSas(settings, weights, widths.nodes, widths.edgeSums);
  const readouts = depths.map((depth) =>
    buildReadout(architecture, weightsUnder(headPrefix({ isGated: false }, depth), weights), settings.width),
  );
  const weigh = weighing === "equal" ? adaLoss(1) : adaLoss();
  carry(weights, weigh);
  return (batch, lossOf, random) => {
    const pass = makePass(batch.graph, random);
    const { state: start, adjacency, shared, drive } = encode(batch.features(), pass);
    // Training meets every share from none to twice the usual, so that the network also serves other budgets.
    const goingOn = share > 0 ? rehearsal(head, random ? Math.min(0.9, 2 * random() * share) : share) : undefined;
    let [state, raw, running]: [tf.Tensor2D, tf.Tensor2D?, tf.Tensor2D?] = [start];
    const losses = depths.map((depth, exit) => {
      running = raw && goingOn && tf.tensor2d(goingOn(raw.dataSync<"float32">()), [batch.rows.length, 1]);
      const steps = depth - (depths[exit - 1] ?? 0);
      state = repeat(steps, state, (own) => sasStep(adjacency, own, shared, settings.step, drive, running));
      const plain = readouts[exit](applyFinish(state, { dropout: pass.dropout(settings.dropout) }), batch, pass);
      const own = raw && boost ? boosted(plain, raw, boost) : plain;
      raw = raw && running ? keptOrNew(running, raw, own) : own;
      return lossOf(raw);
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
