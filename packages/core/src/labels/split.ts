// Cuts the labelled rows into parts. The guarantee needs calibration and test to be random shares of one pool.
import { InputError, quote } from "../errors.ts";
import { requireAttribute } from "../features/select.ts";
import { valueAt } from "../graph/columns.ts";
import type { Items } from "../graph/items.ts";
import { seededRandom, shuffled } from "../random.ts";
import { SHIFTS, type Shift, shiftKeys } from "./shifts.ts";

/** The parts into which labelled rows are split. */
export type Part = "train" | "validation" | "calibration" | "test";

export const PARTS: readonly Part[] = ["train", "validation", "calibration", "test"];

export type Shares = readonly [train: number, validation: number, calibration: number, test: number];

/**
 * Shares in percent, as "20/10/35/35" or as four numbers, for a random split. Or a kind, with optional shares after a
 * colon: "stratified", "size", "degree" or "community". Or a split that the data hold: "public", "public:3", "column:NAME".
 */
export type SplitOption = string | Shares;

type RowsByPart = Readonly<Record<Part, Int32Array>>;

export interface Split {
  /** In words, for a report. */
  readonly description: string;
  /** Whether calibration and test are halves of a test part that came with the data. */
  readonly isHalved: boolean;
  /** Why the guarantee does not hold, or may not. */
  readonly caveat?: string;
  readonly rows: RowsByPart;
}

export const DEFAULT_SHARES: Shares = [50, 10, 25, 15];

const SPELLINGS: Record<Part, RegExp> = {
  train: /^train(ing)?$/i,
  validation: /^(val|valid|validation|dev)$/i,
  calibration: /^(cal|calib|calibration)$/i,
  test: /^test(ing)?$/i,
};

export function partNamed(word: string): Part | undefined {
  return PARTS.find((part) => SPELLINGS[part].test(word.trim()));
}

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
    `split (--split) is ${quote(typeof option === "string" ? option : option.join("/"))}. It must be four shares for training, validation, calibration and test that add up to 100, such as 20/10/35/35, with some training; or public, column:NAME, stratified, ${SHIFTS.join(", ")}.`,
  );
}

/** Rounds by largest remainders, but always leaves a row for training. */
function partSizes(count: number, shares: Shares): number[] {
  const total = shares.reduce((sum, share) => sum + share, 0);
  const exact = shares.map((share) => (count * share) / total);
  const sizes = exact.map(Math.floor);
  const shortfall = (at: number): number => (at === 0 && sizes[0] === 0 ? 2 : exact[at] - sizes[at]);
  const byShortfall = [0, 1, 2, 3].sort((a, b) => shortfall(b) - shortfall(a));
  for (const at of byShortfall.slice(0, count - sizes.reduce((sum, size) => sum + size, 0))) sizes[at]++;
  return sizes;
}

function cut(order: Int32Array, sizes: readonly number[]): RowsByPart {
  let end = 0;
  return byPart((_, at) => {
    end += sizes[at];
    return order.slice(end - sizes[at], end).sort();
  });
}

/** `count` rows at even steps along `order`, and the others. */
function takeEvenly(order: Int32Array, count: number, start: number): [taken: Int32Array, left: Int32Array] {
  const step = count / order.length;
  const isTaken = (at: number): boolean => Math.floor(start + (at + 1) * step) > Math.floor(start + at * step);
  return [order.filter((_, at) => isTaken(at)), order.filter((_, at) => !isTaken(at))];
}

/** Training and validation get their share of each stratum. What is left is cut blindly, and so stays exchangeable. */
function stratified(order: Int32Array, sizes: number[], stratum: (row: number) => number, seed: number): RowsByPart {
  const random = seededRandom(seed, "strata");
  const sorted = order.toSorted((a, b) => stratum(a) - stratum(b));
  const [train, rest] = takeEvenly(sorted, sizes[0], random());
  const [validation, pool] = takeEvenly(rest, sizes[1], random());
  return {
    ...cut(shuffled(pool, random), [0, 0, sizes[2], sizes[3]]),
    train: train.sort(),
    validation: validation.sort(),
  };
}

/** The test part is the rows with the highest keys; the other parts share the rest at random. */
function shifted(items: Items, kind: Shift, order: Int32Array, shares: Shares, seed: number): RowsByPart {
  const keys = shiftKeys(items, kind, seed);
  const sorted = order.toSorted((a, b) => keys[a] - keys[b]);
  let kept = order.length - partSizes(order.length, shares)[3];
  if (kind === "community" && kept < order.length) {
    // No community is cut in two: the border moves to the nearer end of the one that it falls in.
    const isCut = (row: number): boolean => keys[row] === keys[sorted[kept]];
    const ends = [sorted.findIndex(isCut), sorted.findLastIndex(isCut) + 1].filter((end) => end % order.length > 0);
    if (ends.length === 0)
      throw new InputError(`All labelled ${items.level}s lie in one community. Choose another split (--split).`);
    kept = ends.sort((a, b) => Math.abs(a - kept) - Math.abs(b - kept))[0];
  }
  const rest = shuffled(sorted.subarray(0, kept), seededRandom(seed, "shift"));
  return { ...cut(rest, partSizes(kept, [shares[0], shares[1], shares[2], 0])), test: sorted.slice(kept).sort() };
}

/** Without a calibration part, the test part is halved at random. */
function fromColumn(items: Items, name: string, description: string, labelled: Int32Array, seed: number): Split {
  const column = requireAttribute(items, name, "which was named as the split");
  const found = byPart((): number[] => []);
  for (const row of labelled) {
    const value = valueAt(column, row);
    const part = partNamed(String(value));
    if (part) found[part].push(row);
    else if (value !== undefined)
      throw new InputError(
        `In the split ${quote(name)}, ${items.describe(row)} has ${quote(value)}. It must be ${PARTS.join(", ")} or empty.`,
      );
  }
  const rows = byPart((part) => Int32Array.from(found[part]));
  if (rows.train.length === 0)
    throw new InputError(
      `The ${description} has no labelled training ${items.level}. Give split (--split) as shares, such as 20/10/35/35.`,
    );
  if (rows.calibration.length > 0) {
    const caveat = `The calibration ${items.level}s are your own choice: the guarantee holds only if they were drawn at random from among those that are predicted.`;
    return { description, isHalved: false, caveat, rows };
  }
  const half = Math.ceil(rows.test.length / 2);
  const { calibration, test } = cut(shuffled(rows.test, seededRandom(seed, "split")), [
    0,
    0,
    half,
    rows.test.length - half,
  ]);
  return { description, isHalved: true, rows: { ...rows, calibration, test } };
}

function publicSplit(items: Items, index: number, labelled: Int32Array, seed: number): Split {
  const names = items.roles.splits ?? [];
  if (items.attributes.has(names[index]))
    return fromColumn(items, names[index], `public split ${index}`, labelled, seed);
  const available = names.length === 0 ? "no public split" : `the public splits 0 to ${names.length - 1}`;
  throw new InputError(
    `split (--split) asks for public split ${index}, but this graph has ${available}. Choose another, or shares such as 20/10/35/35.`,
  );
}

/** The split, but with those of its rows that are in `kept` moved to their part there. */
export function keepingParts({ level }: Items, split: Split, kept: RowsByPart): Split {
  const partOf = new Map(PARTS.flatMap((part) => Array.from(kept[part], (row) => [row, part] as const)));
  const found = byPart((): number[] => []);
  for (const part of PARTS) for (const row of split.rows[part]) found[partOf.get(row) ?? part].push(row);
  if (found.train.length === 0)
    throw new InputError(`No training ${level} has a label. Label some of those that were trained on.`);
  return { ...split, rows: byPart((part) => Int32Array.from(found[part]).sort()) };
}

/** The attribute that a split option names, if it names one. */
export function splitColumn(option: SplitOption | undefined): string | undefined {
  return typeof option === "string" ? /^column:(.*)$/s.exec(option)?.[1] : undefined;
}

/** By default the first public split, if there is one. `strata` is called only for a stratified split. */
export function splitRows(
  items: Items,
  labelled: Int32Array,
  { split, seed }: { readonly split?: SplitOption; readonly seed: number },
  strata: () => (row: number) => number,
): Split {
  const option = split ?? (items.roles.splits?.length ? "public" : DEFAULT_SHARES);
  const text = typeof option === "string" ? option : "";
  const [asPublic, column] = [/^public(?::(\d+))?$/.exec(text), splitColumn(text)];
  if (asPublic) return publicSplit(items, Number(asPublic[1] ?? 0), labelled, seed);
  if (column !== undefined) return fromColumn(items, column, `split in ${quote(column)}`, labelled, seed);

  const named = /^(random|stratified|size|degree|community)(?::(.*))?$/.exec(text);
  const [kind, shares] = [named?.[1] ?? "random", parseShares(named ? (named[2] ?? DEFAULT_SHARES) : option)];
  const order = shuffled(labelled, seededRandom(seed, "split"));
  const sizes = partSizes(order.length, shares);
  const common = { description: `${kind} split ${shares.join("/")}`, isHalved: false };
  if (kind === "random") return { ...common, rows: cut(order, sizes) };
  if (kind === "stratified") return { ...common, rows: stratified(order, sizes, strata(), seed) };
  return {
    ...common,
    caveat: `A split by ${kind} makes the test ${items.level}s unlike the calibration ones, so the coverage guarantee does not hold for them.`,
    rows: shifted(items, kind as Shift, order, shares, seed),
  };
}
