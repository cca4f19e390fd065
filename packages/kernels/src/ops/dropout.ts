import * as tf from "@tensorflow/tfjs-core";
import { hashed, type Indices, primitives } from "../stock/primitives.ts";

/** Zeroes a share `rate` of entries and scales up the rest. The same `seed` (a 32-bit integer) gives the same mask. */
export interface Dropout {
  readonly rate: number;
  readonly seed: number;
  /** Whether all rows share one mask, so that a row's result does not depend on its place. */
  readonly shared?: boolean;
}

/** A dropout as the kernels take it. */
export function dropoutOperands(dropout?: Dropout): [rate: number, seed: number] {
  return [dropout?.rate ?? 0, dropout?.seed ?? 0];
}

/** What the entry at a row-major position is multiplied by. */
export function dropoutFactor({ rate, seed }: Dropout, position: number): number {
  return hashed(position + seed) >>> 8 >= Math.floor(rate * 2 ** 24) ? 1 / (1 - rate) : 0;
}

/** `dropoutFactor` at each of the positions, or at 0, 1, 2, ... if they are given as a count. */
export function dropoutFactors({ rate, seed }: Dropout, positions: Indices | number): tf.Tensor1D {
  return tf.tidy(() => {
    // Whole numbers, which are at least 1 where the entry is kept.
    const margins = tf.sub(primitives().hashes(positions, seed, 8), Math.floor(rate * 2 ** 24) - 1);
    return tf.mul(tf.clipByValue(margins, 0, 1), 1 / (1 - rate));
  });
}

export function stockDropout<T extends tf.Tensor>(x: T, dropout?: Dropout): T {
  if (!dropout?.rate) return x;
  const shape = dropout.shared ? x.shape.slice(-1) : x.shape;
  return tf.mul(x, tf.reshape(dropoutFactors(dropout, tf.util.sizeFromShape(shape)), shape));
}
