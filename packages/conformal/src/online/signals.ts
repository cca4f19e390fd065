// TCUQ's signals: how an item's outputs and hidden state differ from its own recent past.
import { mixBits } from "@graphsure/core";
import { dot } from "../correctors/minimise.ts";

/** What is kept of an item at one step. */
export interface Frame {
  /** The probability of each class; or a value, a lower and an upper end. */
  readonly outputs: readonly number[];
  /** From `sketchOf`. */
  readonly hidden?: readonly number[];
}

export interface RiskSignals {
  /** The Jensen-Shannon divergence from earlier probabilities; or the value's move m, as m / (m + spread). */
  readonly outputChange: number;
  /** 1 - the mean cosine with earlier hidden states. */
  readonly hiddenChange: number;
  /** The share of the lags at which another class was the most probable. */
  readonly labelChange: number;
  /** The mean of 1 - the top probability and 1 - its lead; or spread / (spread + scale). */
  readonly doubt: number;
}

export const SKETCH_WIDTH = 32;
/** A sketch's largest entry. Whole numbers keep a saved state short. */
export const SKETCH_PEAK = 10_000;
const SMOOTHING = 1e-8;

/** A count sketch, which keeps cosines on average. A vector that is short enough is only scaled. */
export function sketchOf(vector: ArrayLike<number>): number[] {
  const sums = new Array<number>(Math.min(SKETCH_WIDTH, vector.length)).fill(0);
  for (let at = 0; at < vector.length; at++)
    sums[at % SKETCH_WIDTH] += at >= SKETCH_WIDTH && mixBits(at) & 1 ? -vector[at] : vector[at];
  const largest = sums.reduce((most, sum) => Math.max(most, Math.abs(sum)), Number.MIN_VALUE);
  return sums.map((sum) => Math.round(SKETCH_PEAK * (sum / largest)) | 0);
}

/** Two zero vectors are alike, and one is unlike any other. */
function cosine(a: readonly number[], b: readonly number[]): number {
  const [first, second] = [dot(a, a), dot(b, b)];
  return first === 0 || second === 0 ? Number(first === second) : dot(a, b) / Math.sqrt(first * second);
}

function jensenShannon(p: readonly number[], q: readonly number[]): number {
  let sum = 0;
  for (let at = 0; at < p.length; at++) {
    const a = p[at] + SMOOTHING;
    const b = q[at] + SMOOTHING;
    sum += a * Math.log((2 * a) / (a + b)) + b * Math.log((2 * b) / (a + b));
  }
  return Math.max(0, sum / 2);
}

export function topClass(probabilities: readonly number[]): number {
  return probabilities.indexOf(Math.max(...probabilities));
}

/** Half the width of the interval; `scale` for a value alone. */
function spreadOf([, lower, upper]: readonly number[], scale: number): number {
  return (upper - lower) / 2 || scale;
}

/** What the outputs say with no past. `scale` is a usual spread for numbers, and undefined for classes. */
export function plainRisk(outputs: readonly number[], scale: number | undefined): number {
  return scale === undefined ? 1 - Math.max(...outputs) : 1 / (1 + scale / spreadOf(outputs, scale));
}

/** The class is not the top one, or the number is outside the spread. */
export function isWrong(outputs: readonly number[], truth: number, scale: number | undefined): boolean {
  if (scale === undefined) return topClass(outputs) !== truth;
  return Math.abs(truth - (outputs[1] + outputs[2]) / 2) > spreadOf(outputs, scale);
}

/** `past` starts with the latest frame. Only the lags that it reaches count, with weights in proportion to 1 / lag. */
export function signalsOf(
  { outputs, hidden }: Frame,
  past: readonly Frame[],
  lags: readonly number[],
  scale: number | undefined,
): RiskSignals {
  const top = topClass(outputs);
  let [change, weight, flips, frames, turn, states] = [0, 0, 0, 0, 0, 0];
  for (const lag of lags) {
    const before = past[lag - 1];
    if (!before) continue;
    frames++;
    weight += 1 / lag;
    change +=
      (scale === undefined ? jensenShannon(outputs, before.outputs) : Math.abs(outputs[0] - before.outputs[0])) / lag;
    flips += Number(topClass(before.outputs) !== top);
    if (!hidden || !before.hidden) continue;
    states++;
    turn += 1 - cosine(hidden, before.hidden);
  }
  const [outputChange, hiddenChange, doubt] = [
    weight && change / weight,
    states && turn / states,
    plainRisk(outputs, scale),
  ];
  if (scale !== undefined)
    return {
      outputChange: outputChange / (outputChange + spreadOf(outputs, scale)),
      hiddenChange,
      labelChange: 0,
      doubt,
    };
  const second = outputs.reduce((most, value, at) => (at === top ? most : Math.max(most, value)), 0);
  return { outputChange, hiddenChange, labelChange: frames && flips / frames, doubt: doubt + second / 2 };
}
