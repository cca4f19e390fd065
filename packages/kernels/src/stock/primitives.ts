// What the definitions from stock operations need beyond tfjs-core. A device has its own versions, which never touch the host.
import * as tf from "@tensorflow/tfjs-core";

/** A vector of whole numbers, in a form that only the primitives that made it can read. */
export type Indices = tf.Tensor;

/** None of these has a gradient. */
export interface Primitives {
  /** The tensor that `make` gives, which may be kept from an earlier call with the same owner and name. */
  kept<T extends tf.Tensor>(owner: object, name: string, make: () => T): T;
  indices(values: Int32Array): Indices;
  /** `count` of the ids from `first` on, each less `offset`. */
  part(ids: Indices, first: number, count: number, offset: number): Indices;
  /** result[e] = x[ids[e]] */
  gather(x: tf.Tensor2D, ids: Indices): tf.Tensor2D;
  /** result[r] = the sum of x[e] over all e with ids[e] = r */
  sums(x: tf.Tensor2D, ids: Indices, rows: number): tf.Tensor2D;
  /** The same with the greatest, which is unspecified for a row without any. */
  maxima(x: tf.Tensor2D, ids: Indices, rows: number): tf.Tensor2D;
  /** hashed(position + seed) >>> shift, as floats. A count stands for the positions 0, 1, 2, ... */
  hashes(positions: Indices | number, seed: number, shift: number): tf.Tensor1D;
}

/** The shift and the factor of each round. */
export const HASH_ROUNDS = [
  [16, 0x7feb352d],
  [15, 0x846ca68b],
] as const;

/** A 32-bit hash; c/kernels/finish.h has the same. */
export function hashed(bits: number): number {
  let mixed = bits;
  for (const round of HASH_ROUNDS) mixed = Math.imul(mixed ^ (mixed >>> round[0]), round[1]);
  return mixed;
}

function combined(x: tf.Tensor2D, ids: Indices, rows: number, start: number, join: typeof Math.max): tf.Tensor2D {
  const [values, places, width] = [x.dataSync(), ids.dataSync(), x.shape[1]];
  const result = new Float32Array(rows * width).fill(start);
  for (let position = 0; position < values.length; position++) {
    const at = places[Math.floor(position / width)] * width + (position % width);
    result[at] = join(result[at], values[position]);
  }
  return tf.tensor2d(result, [rows, width]);
}

const ON_HOST: Primitives = {
  kept: (_owner, _name, make) => make(),
  indices: (values) => tf.tensor1d(values, "int32"),
  part: (ids, first, count, offset) =>
    tf.tensor1d(
      ids
        .dataSync<"int32">()
        .subarray(first, first + count)
        .map((id) => id - offset),
      "int32",
    ),
  gather: (x, ids) => tf.gather(x, ids),
  sums: (x, ids, rows) => combined(x, ids, rows, 0, (sum, value) => sum + value),
  maxima: (x, ids, rows) => combined(x, ids, rows, Number.NEGATIVE_INFINITY, Math.max),
  hashes(positions, seed, shift) {
    const given = typeof positions === "number" ? undefined : positions.dataSync();
    const result = new Float32Array(given?.length ?? (positions as number));
    return tf.tensor1d(result.map((_, at) => hashed((given?.[at] ?? at) + seed) >>> shift));
  },
};

export const devicePrimitives: WeakMap<tf.KernelBackend, Primitives> = new WeakMap();

/** Those of the active backend. */
export function primitives(): Primitives {
  return devicePrimitives.get(tf.backend()) ?? ON_HOST;
}

/** Whether reading a tensor's values, or making a tensor from values, may copy them between two memories. */
export function isOnDevice(): boolean {
  return devicePrimitives.has(tf.backend());
}

/** For values that stay the same as long as their `owner` lives. A device makes the tensor once for many steps. */
export function keptTensor<T extends tf.Tensor>(owner: object, name: string, make: () => T): T {
  return primitives().kept(owner, name, make);
}

/** The same storage, as a constant through which no gradient flows. */
export function detached<T extends tf.Tensor>({ dataId, shape, dtype }: T): T {
  tf.backend().incRef(dataId);
  return tf.engine().makeTensorFromTensorInfo({ dataId, shape, dtype }) as T;
}
