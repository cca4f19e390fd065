import { InputError, quote } from "../errors.ts";
import { valueAt } from "../graph/columns.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { seededRandom, shuffled } from "../random.ts";

/** The parts into which labelled nodes are split. */
export type Part = "train" | "validation" | "calibration" | "test";

export const PARTS: readonly Part[] = ["train", "validation", "calibration", "test"];

export type Shares = readonly [train: number, validation: number, calibration: number, test: number];

/** Shares in percent, as "20/10/35/35" or as four numbers; or a data set's own split, "public" or "public:3". */
export type SplitOption = string | Shares;

export interface Split {
  /** In words, for a report. */
  readonly description: string;
  readonly isPublic: boolean;
  readonly nodes: Readonly<Record<Part, Int32Array>>;
}

export const DEFAULT_SHARES: Shares = [50, 10, 25, 15];

export function byPart<T>(make: (part: Part, at: number) => T): Record<Part, T> {
  return Object.fromEntries(PARTS.map((part, at) => [part, make(part, at)])) as Record<Part, T>;
}

function parseShares(option: SplitOption): Shares {
  const shares =
    typeof option === "string"
      ? option.split("/").map((text) => (text.trim() === "" ? Number.NaN : Number(text)))
      : option;
  const total = shares.reduce((sum, share) => sum + share, 0);
  const whole = Math.abs(total - 100) < 1e-6 || Math.abs(total - 1) < 1e-8;
  if (shares.length === 4 && whole && shares[0] > 0 && shares.every((share) => share >= 0)) return shares as Shares;
  throw new InputError(
    `split (--split) is ${quote(typeof option === "string" ? option : option.join("/"))}. It must be four shares for training, validation, calibration and test that add up to 100, such as 20/10/35/35, with some training; or "public".`,
  );
}

/** Rounds by largest remainders, but always leaves a node for training. */
function partSizes(count: number, shares: Shares): number[] {
  const total = shares.reduce((sum, share) => sum + share, 0);
  const exact = shares.map((share) => (count * share) / total);
  const sizes = exact.map(Math.floor);
  const shortfall = (at: number): number => (at === 0 && sizes[0] === 0 ? 2 : exact[at] - sizes[at]);
  const byShortfall = [0, 1, 2, 3].sort((a, b) => shortfall(b) - shortfall(a));
  for (const at of byShortfall.slice(0, count - sizes.reduce((sum, size) => sum + size, 0))) sizes[at]++;
  return sizes;
}

/** Uniformly at random and blind to the labels, which is what makes calibration and test nodes exchangeable. */
function splitAtRandom(nodes: Int32Array, shares: Shares, seed: number): Record<Part, Int32Array> {
  const order = shuffled(nodes, seededRandom(seed, "split"));
  const sizes = partSizes(nodes.length, shares);
  let end = 0;
  return byPart((_, at) => {
    end += sizes[at];
    return order.slice(end - sizes[at], end).sort();
  });
}

/** A public split has no calibration part, so its test part is halved at random. */
function publicSplit(graph: ArrayGraph, labelled: Int32Array, index: number, seed: number): Split {
  const names = graph.roles?.splits ?? [];
  const column = graph.nodeAttributes.get(names[index]);
  if (!column) {
    const available = names.length === 0 ? "no public split" : `the public splits 0 to ${names.length - 1}`;
    throw new InputError(
      `split (--split) asks for public split ${index}, but this graph has ${available}. Choose another, or shares such as 20/10/35/35.`,
    );
  }
  const [train, validation, heldOut] = ["train", "validation", "test"].map((part) =>
    labelled.filter((node) => valueAt(column, node) === part),
  );
  if (train.length === 0)
    throw new InputError(
      `Public split ${index} has no labelled training node. Give split (--split) as shares, such as 20/10/35/35.`,
    );
  const { calibration, test } = splitHalves(heldOut, seed);
  return { description: `public split ${index}`, isPublic: true, nodes: { train, validation, calibration, test } };
}

function splitHalves(nodes: Int32Array, seed: number): { calibration: Int32Array; test: Int32Array } {
  const order = shuffled(nodes, seededRandom(seed, "split"));
  const half = Math.ceil(order.length / 2);
  return { calibration: order.slice(0, half).sort(), test: order.slice(half).sort() };
}

/** By default the graph's first public split, if it has one. */
export function splitNodes(
  graph: ArrayGraph,
  labelled: Int32Array,
  given: SplitOption | undefined,
  seed: number,
): Split {
  const option = given ?? (graph.roles?.splits?.length ? "public" : DEFAULT_SHARES);
  const asPublic = typeof option === "string" && /^public(?::(\d+))?$/.exec(option);
  if (asPublic) return publicSplit(graph, labelled, Number(asPublic[1] ?? 0), seed);
  const shares = parseShares(option);
  return {
    description: `random split ${shares.join("/")}`,
    isPublic: false,
    nodes: splitAtRandom(labelled, shares, seed),
  };
}
