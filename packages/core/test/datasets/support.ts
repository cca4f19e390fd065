import fc from "fast-check";
import { InputError } from "../../src/errors.ts";
import type { ArrayGraph } from "../../src/graph/types.ts";
import { bytesOf, pairsOf, valuesOf } from "../read/support.ts";

export const RUNS = { seed: 1, numRuns: 400 };

/** The bytes cut short, or with a few of them replaced, often by one of `likely`. */
export function cutOrAltered(bytes: Uint8Array, likely: string): fc.Arbitrary<Uint8Array> {
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const changes = fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf(likely)))), {
    minLength: 1,
    maxLength: 3,
  });
  const altered = changes.map((list) => list.reduce((copy, [at, byte]) => copy.with(at, byte), bytes));
  return fc.oneof({ arbitrary: altered, weight: 4 }, { arbitrary: place.map((end) => bytes.slice(0, end)), weight: 1 });
}

/** Undefined after an InputError; any other error fails the test. */
export async function unlessRefused<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function plain(graph: ArrayGraph) {
  const record = (columns = new Map()) =>
    Object.fromEntries([...columns].map(([name, column]) => [name, valuesOf(column)]));
  return {
    own: Object.fromEntries(graph.attributes ?? []),
    pairs: pairsOf(graph),
    nodes: record(graph.nodeAttributes),
    edges: record(graph.edgeAttributes),
  };
}
