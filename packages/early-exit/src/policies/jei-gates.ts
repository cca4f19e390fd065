// JEI-DNN's gates g_t = sigmoid(w_t . cues + b_t): what they mean, and how they are fitted while the heads are fixed.
import { minimise } from "@graphsure/conformal";
import { type DenseMatrix, meanOf } from "@graphsure/core";
import { CUES, standardised } from "./cues.ts";

/** A gate is its weights, then its bias. */
export const GATE_SIZE: number = CUES + 1;
/** Well within the reach of eagerness, which can thus open or shut any gate. */
const LARGEST_LOGIT = 25;
const WEIGHT_DECAY = 5e-4;
const OFFSETS = Array.from({ length: 49 }, (_, at) => (at % 2 ? at + 1 : -at) / 6);

export function gateValue(gate: ArrayLike<number>, cues: Float32Array, row: number, shift: number): number {
  let logit = gate[CUES];
  for (let cue = 0; cue < CUES; cue++) logit += gate[cue] * cues[row * CUES + cue];
  return 1 / (1 + Math.exp(-shift - Math.min(Math.max(logit, -LARGEST_LOGIT), LARGEST_LOGIT)));
}

/** P_t = min(g_t, rest_t), where rest_t = max(0, 1 - spent) and `spent` sums the earlier gates. */
export function exitShare(gate: number, spent: number): number {
  return Math.min(gate, Math.max(0, 1 - spent));
}

/** P_t / rest_t > 1 / 2. */
export function leaves(gate: number, spent: number): boolean {
  return 2 * gate > 1 - spent;
}

/** For each unit, the first exit of least cost. `costs` is [exit][unit]. */
export function cheapestExits(costs: readonly Float64Array[]): Int32Array {
  return Int32Array.from(costs[0], (_, row) =>
    costs.reduce((best, own, exit) => (own[row] < costs[best][row] ? exit : best), 0),
  );
}

/** loss + lambda * the share of the whole depth. */
export function exitCosts(losses: readonly Float64Array[], depths: readonly number[], lambda: number): Float64Array[] {
  return losses.map((own, exit) => own.map((loss) => loss + (lambda * depths[exit]) / depths[depths.length - 1]));
}

/** The first exit at which `stops`, for each unit. */
export function walkGates(
  gates: readonly Float32Array[],
  cues: readonly DenseMatrix[],
  shift: number,
  stops: (gate: number, spent: number, row: number) => boolean = leaves,
): Int32Array {
  return new Int32Array(cues[0].rows).map((_, row) => {
    for (let exit = 0, spent = 0; exit < gates.length; exit++) {
      const gate = gateValue(gates[exit], cues[exit].values, row, shift);
      if (stops(gate, spent, row)) return exit;
      spent += gate;
    }
    return gates.length;
  });
}

/** Logistic regression in which the two targets weigh the same. */
function fitGate(cues: DenseMatrix, targets: Int32Array): Float32Array {
  const open = targets.reduce((sum, target) => sum + target, 0);
  if (open === 0 || open === targets.length)
    return new Float32Array(GATE_SIZE).fill(open ? LARGEST_LOGIT : -LARGEST_LOGIT, CUES);
  const { inputs, onPlain } = standardised(cues);
  const shares = [0.5 / (targets.length - open), 0.5 / open];
  const crossEntropy = (gate: Float64Array, gradient: Float64Array): number => {
    let loss = 0;
    for (let row = 0; row < targets.length; row++) {
      const value = gateValue(gate, inputs.values, row, 0);
      const slope = shares[targets[row]] * (value - targets[row]);
      loss -= shares[targets[row]] * Math.log(targets[row] ? value : 1 - value);
      for (let cue = 0; cue < CUES; cue++) gradient[cue] += slope * inputs.values[row * CUES + cue];
      gradient[CUES] += slope;
    }
    return loss;
  };
  const gate = Float32Array.from(minimise(crossEntropy, new Float64Array(GATE_SIZE), WEIGHT_DECAY));
  const { weights, bias } = onPlain({ weights: gate.subarray(0, CUES), bias: gate.subarray(CUES), relu: false });
  return Float32Array.of(...weights, ...bias);
}

export interface Gates {
  readonly gates: readonly Float32Array[];
  /** Where the units that they were fitted on leave, and the mean cost of that. */
  readonly exits: Int32Array;
  readonly cost: number;
}

/**
 * Gate t learns whether the cheapest exit is t or earlier. Balanced targets hide how many units should leave, and the
 * rule sums gates that were taught to be cumulative, so all biases then move by the one offset of least mean cost.
 */
export function fitGates(cues: readonly DenseMatrix[], costs: readonly Float64Array[]): Gates {
  const cheapest = cheapestExits(costs);
  const balanced = costs.slice(0, -1).map((_, exit) =>
    fitGate(
      cues[exit],
      cheapest.map((best) => Number(best <= exit)),
    ),
  );
  return OFFSETS.map((offset): Gates => {
    const gates = balanced.map((gate) => gate.with(CUES, gate[CUES] + offset));
    const exits = walkGates(gates, cues, 0);
    return { gates, exits, cost: meanOf(new Float64Array(exits).map((exit, row) => costs[exit][row])) };
  }).reduce((best, next) => (next.cost < best.cost ? next : best));
}
