import * as tf from "@tensorflow/tfjs-core";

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

/** A 32-bit hash; c/kernels/finish.h has the same. */
export function hashed(bits: number): number {
  const mixed = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
}

/** What the entry at a row-major position is multiplied by. */
export function dropoutFactor({ rate, seed }: Dropout, position: number): number {
  return hashed(position + seed) >>> 8 >= Math.floor(rate * 2 ** 24) ? 1 / (1 - rate) : 0;
}

export function stockDropout<T extends tf.Tensor>(x: T, dropout?: Dropout): T {
  if (!dropout?.rate) return x;
  const shape = dropout.shared ? x.shape.slice(-1) : x.shape;
  const factors = new Float32Array(tf.util.sizeFromShape(shape)).map((_, position) => dropoutFactor(dropout, position));
  return tf.mul(x, tf.tensor(factors, shape));
}
