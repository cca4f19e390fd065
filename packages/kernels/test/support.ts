import { CsrBuilder, seededRandom } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect } from "vitest";
import { findTensorflow, hasTensorflow } from "../../../test/support/tools.ts";
import { openCompute, SparseMatrix } from "../src/index.ts";
import { loadAddon } from "../src/node/binaries.ts";

const nativeSets = Object.keys(loadAddon().sets);

/** Each instruction set that this machine has, with more threads than tasks divide into, and WebAssembly. */
export const computes = await Promise.all([
  ...nativeSets.map((instructionSet) => openCompute({ backend: "native", instructionSet, threads: 3 })),
  openCompute({ backend: "wasm" }),
]);

// Outside `compute.run`, operations use their definitions from stock operations on the stock backend.
await tf.setBackend("cpu");
Object.assign(tf.backend(), { firstUse: false });

/** Seconds of loading, so only the files that need it ask. Undefined where its binding is not built. */
export async function openTensorflow() {
  if (!hasTensorflow) return undefined;
  findTensorflow();
  return openCompute({ backend: "tensorflow" });
}

/** Declares a suite for each of `computes`, and for TensorFlow. */
export async function onEveryBackend(suite) {
  const tensorflow = await openTensorflow();
  describe.each(computes)("$backend $instructionSet", suite);
  describe.skipIf(!tensorflow)("tensorflow", () => suite(tensorflow));
}

export function randomValues(length, seed, scale = 1) {
  const random = seededRandom(seed);
  return Float32Array.from({ length }, () => (2 * random() - 1) * scale);
}

/** `degree(row)` entries in each row, in distinct columns. */
export function randomSparse(rows, columns, degree, seed = 0) {
  const random = seededRandom(seed, "sparse");
  const degrees = Array.from({ length: rows }, (_, row) => Math.min(columns, degree(row)));
  const builder = new CsrBuilder(
    rows,
    columns,
    degrees.reduce((sum, count) => sum + count, 0),
  );
  for (const count of degrees) {
    for (let entry = 0; entry < count; entry++) {
      const [start, end] = [entry, entry + 1].map((at) => Math.floor((at * columns) / count));
      builder.add(start + Math.floor(random() * (end - start)), (random() + 0.1) / Math.sqrt(count));
    }
    builder.endRow();
  }
  return new SparseMatrix(builder.finish());
}

/** The largest difference, as a share of the largest expected magnitude (or of 1). NaN anywhere gives NaN. */
export function relativeError(actual, expected) {
  expect(actual.length).toBe(expected.length);
  let [difference, magnitude] = [0, 1];
  for (let at = 0; at < expected.length; at++) {
    difference = Math.max(difference, Math.abs(actual[at] - expected[at]));
    magnitude = Math.max(magnitude, Math.abs(expected[at]));
  }
  return difference / magnitude;
}
