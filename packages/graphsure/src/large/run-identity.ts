// Tells whether a checkpoint belongs to this run. Only training and validation labels are read.
import { type Csr, type DenseMatrix, type GraphInputs, isCsr } from "@graphsure/core";
import type { Design } from "../design.ts";

export interface RunIdentity {
  readonly data: string;
  /** Each as JSON, by name. */
  readonly options: Readonly<Record<string, string>>;
}

type Words = Int32Array | Float32Array | Float64Array;

/** Two 32-bit lanes over all bits, in order: unlike a graph's fingerprint, since the order of the nodes changes a training. */
function hashOf(arrays: readonly Words[]): string {
  let [low, high] = [0, 0];
  for (const { buffer, byteOffset, byteLength } of arrays) {
    const words = new Int32Array(buffer, byteOffset, byteLength / 4);
    low ^= words.length;
    for (let at = 0; at < words.length; at++) {
      low = Math.imul(low ^ words[at], 0x85ebca6b);
      low ^= low >>> 15;
      high = (Math.imul(high, 0xc2b2ae35) + low) | 0;
    }
  }
  return `${low >>> 0}-${high >>> 0}`;
}

function arraysOf(matrix: Csr | DenseMatrix | undefined): Words[] {
  if (!matrix) return [];
  return isCsr(matrix) ? [matrix.offsets, matrix.indices, matrix.values] : [matrix.values];
}

export function identityOf(
  inputs: GraphInputs,
  { architecture, settings, labels, exitPlan, frozen }: Design,
): RunIdentity {
  const { backbone, readout, head, sampling } = architecture;
  const { adjacency, features, edgeFeatures, starts, graph } = inputs;
  const data = hashOf([
    ...[adjacency, features, edgeFeatures].flatMap(arraysOf),
    starts,
    ...(readout.level === "edge" ? [graph.sources, graph.targets] : []),
    ...[labels.train, labels.validation].flatMap(({ rows, values }) => [rows, values]),
  ]);
  const options = {
    model: backbone.name,
    ...backbone.options,
    ...settings,
    ...sampling,
    ...exitPlan,
    ensemble: sampling?.members,
    readout,
    head: head.settings,
    frozen: frozen && hashOf(Array.from(frozen.values(), ({ values }) => values)),
  };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { data, options: Object.fromEntries(given.map(([name, value]) => [name, JSON.stringify(value)])) };
}

/** How a saved run differs from this one, if it does. */
export function differenceOf(saved: RunIdentity, own: RunIdentity): string | undefined {
  const name = Object.keys({ ...own.options, ...saved.options }).find((one) => saved.options[one] !== own.options[one]);
  // The seed also draws the split, and the head's settings follow from the labels.
  if (saved.data !== own.data && name !== "seed") return "other data, features or split";
  return (
    name &&
    `other options (${name} was ${saved.options[name] ?? "not set"}, and is now ${own.options[name] ?? "not set"})`
  );
}
