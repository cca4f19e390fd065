// Gumbel exits (EEGNN). At each exit a gate reads a unit's state and draws, straight through, whether it goes on. A unit
// that has left is frozen, and its neighbours go on reading it. The loss is the task's, plus a cost on the mean depth.
import {
  type Architecture,
  type Batch,
  type BatchLoss,
  buildReadout,
  carry,
  linearLayer,
  logSizes,
  makePass,
  picker,
  pool,
  repeat,
  type Weights,
} from "@graphsure/gnn";
import { applyFinish, gumbelExit, product, sasStep } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { GATE_WIDTH, sasSettings } from "../ladder.ts";
import { buildSas } from "../sas.ts";

/** The exit logit starts here, or all units would leave at once. */
const FIRST_LOGIT = -5;
/** The noise is drawn against this multiple of the logit, so that training soon comes to resemble prediction, which has none. */
const SHARPNESS = 4;

export interface DepthPrice {
  /** The loss that the whole depth is worth. */
  readonly cost: number;
  /** With a budget, the cost rises while the mean depth is above it, and falls while it is below. */
  readonly budget?: number;
}

/** How fast the cost's logarithm follows the budget: at most this much in one step. */
const ADAPTATION = 0.03;
/** An epoch whose validation depth is above the budget by more than this share of it is all but ruled out. */
const SLACK = 0.02;
/** The most that one validation step moves the eagerness toward the budget. */
const EAGERNESS_STEP = 0.2;

/** From the nodes' states to [units, 2]: the exit logit, and the raw temperature. */
function buildGate(
  { readout }: Architecture,
  width: number,
  weights: Weights,
): (state: tf.Tensor2D, batch: Batch, eagerness: number) => tf.Tensor2D {
  const hidden = linearLayer(weights, "gate.hidden", width, GATE_WIDTH);
  const ofSize = readout.level === "graph" ? weights.matrix("gate.size", 1, GATE_WIDTH) : undefined;
  const output = weights.matrix("gate.weight", GATE_WIDTH, 2, 0.01);
  const bias = weights.vector("gate.bias", 2, 0);
  return (state, batch, eagerness) => {
    const [pass, starts] = [makePass(batch.graph), batch.starts as Int32Array];
    const units = readout.level === "graph" ? pool(state, starts, readout.pooling, readout.typicalNodes) : state;
    const addend =
      readout.level === "graph" && ofSize ? product(logSizes(starts, readout.typicalNodes), ofSize) : undefined;
    const around = { relu: true, addend };
    return product(hidden(units, pass, around), tf.mul(output, [SHARPNESS, 1]), {
      bias: tf.add<tf.Tensor1D>(tf.mul(bias, [SHARPNESS, 1]), [eagerness, 0]),
    });
  };
}

/** The gate's bias once it is switched on. */
export const FIRST_GATE_BIAS: Float32Array = Float32Array.of(FIRST_LOGIT / SHARPNESS, 0);

/** Gives each node its unit's value. */
function spreader({ starts }: Batch): (ofUnits: tf.Tensor2D) => tf.Tensor2D {
  if (!starts) return (ofUnits) => ofUnits;
  const graphOf = new Int32Array(starts[starts.length - 1]);
  for (let graph = 0; graph + 1 < starts.length; graph++) graphOf.fill(graph, starts[graph], starts[graph + 1]);
  const matrix = picker(graphOf, starts.length - 1);
  return (ofUnits) => product(matrix, ofUnits);
}

/** Without a price the gate is off, which is how training starts. */
export function gumbelLoss(
  architecture: Architecture,
  depths: readonly number[],
  price: DepthPrice | undefined,
  weights: Weights,
): BatchLoss {
  const { widths } = architecture;
  const settings = sasSettings(architecture);
  const { width, depth, step } = settings;
  const encode = buildSas(settings, weights, widths.nodes, widths.edgeSums);
  const read = buildReadout(architecture, weights, width);
  const gate = buildGate(architecture, width, weights);
  let [cost, eagerness] = [price?.cost ?? 0, 0];
  carry(weights, {
    save: () => [cost, eagerness],
    load(saved) {
      [cost, eagerness] = saved;
    },
  });

  return (batch, lossOf, random) => {
    const pass = makePass(batch.graph, random);
    const { state: start, adjacency, shared, drive } = encode(batch.features(), pass);
    const advance = (from: tf.Tensor2D, steps: number, gates?: tf.Tensor2D): tf.Tensor2D =>
      repeat(steps, from, (state) => sasStep(adjacency, state, shared, step, drive, gates));
    const lossAt = (end: tf.Tensor2D): tf.Scalar =>
      lossOf(read(applyFinish(end, { dropout: pass.dropout(settings.dropout) }), batch, pass));
    if (!price) return lossAt(advance(start, depth));

    const toNodes = spreader(batch);
    let [state, alive] = [advance(start, depths[0]), tf.ones<tf.Rank.R2>([batch.rows.length, 1])];
    let steps = tf.mul<tf.Tensor2D>(alive, depths[0]);
    for (let exit = 1; exit < depths.length; exit++) {
      const [before, count] = [[state, alive, steps], depths[exit] - depths[exit - 1]];
      [state, alive, steps] = tf.tidy(() => {
        const going = gumbelExit(
          alive,
          gate(state, batch, random ? 0 : eagerness),
          random && Math.floor(random() * 2 ** 32),
        );
        return [
          advance(state, count, toNodes(going)),
          going,
          tf.add<tf.Tensor2D>(steps, count > 1 ? tf.mul(going, count) : going),
        ];
      });
      tf.dispose(before);
    }
    const meanDepth = tf.mean<tf.Scalar>(steps);
    if (price.budget) {
      const over = meanDepth.dataSync()[0] / price.budget - 1;
      const limited = (value: number, most: number): number => Math.max(-most, Math.min(most, value));
      // Validation is judged as prediction will run: without noise, and shifted to meet the budget.
      if (!random) {
        eagerness += limited(over, EAGERNESS_STEP);
        return tf.add(lossAt(state), price.budget * Math.max(0, over - SLACK));
      }
      cost = price.cost * Math.exp(limited(Math.log(cost / price.cost) + ADAPTATION * limited(5 * over, 1), 5) || 0);
    }
    return tf.add(lossAt(state), tf.mul(meanDepth, cost / depth));
  };
}
