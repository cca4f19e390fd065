// A trained network's raw outputs under noise.
import type { Random } from "@graphsure/core";
import {
  type Batch,
  type NetworkInputs,
  neighbourhoodBatcher,
  readerOf,
  runBatches,
  runNetwork,
  yieldToEventLoop,
} from "@graphsure/gnn";
import { checkDenseSize, withNoise } from "./draws.ts";
import type { NoisyJob } from "./narrow.ts";

const NEIGHBOURHOODS_BETWEEN_YIELDS = 16;

/** Of all rows, under one draw. */
export function sharedPass({ network, inputs, noise }: NoisyJob, random: Random): Float32Array {
  checkDenseSize(inputs.features);
  const noisy: NetworkInputs = { ...inputs, features: withNoise(inputs.features, noise, random) };
  return runNetwork(network.compute, network.architecture, network.weights, noisy);
}

/**
 * The outputs of a shared pass, but each of these rows has a draw of its own. Under one draw, messages would make their
 * scores move together, and they would not be exchangeable with a score from a fresh one.
 */
export async function separatePasses(
  job: NoisyJob,
  shared: Float32Array,
  rows: Int32Array,
  random: Random,
  signal?: AbortSignal,
): Promise<Float32Array> {
  const { network, inputs, noise } = job;
  const { compute, architecture, weights } = network;
  const raw = shared.slice();
  // Whole graphs share no noise.
  if (architecture.readout.level === "graph") return raw;
  const [batchOf, { width }] = [neighbourhoodBatcher(architecture, inputs), readerOf(architecture)];
  function* batches(some: Int32Array): Generator<Batch> {
    for (const row of some)
      if (batchOf) yield batchOf(row, (nodes) => withNoise(inputs.features, noise, random, nodes));
  }
  for (let at = 0, step = batchOf ? NEIGHBOURHOODS_BETWEEN_YIELDS : 1; at < rows.length; at += step) {
    await yieldToEventLoop();
    signal?.throwIfAborted();
    if (batchOf) runBatches(compute, architecture, weights, batches(rows.subarray(at, at + step)), raw);
    else raw.set(sharedPass(job, random).subarray(rows[at] * width, (rows[at] + 1) * width), rows[at] * width);
  }
  return raw;
}
