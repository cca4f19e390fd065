// Coverage and size over parts of the test rows.
import type { Labels } from "@graphsure/core";
import { type Answers, areSets, type Sets } from "../answers.ts";
import { mergedCommunities } from "../calibrators/communities.ts";
import type { Scene } from "../scene.ts";
import { firstPassing } from "../sorted.ts";
import type { Slice } from "./types.ts";

/** For each test row: how much of its truth was covered, from 0 to 1, and its set's size or its interval's width. */
export interface Outcomes {
  readonly covered: Float64Array;
  readonly sizes: Float64Array;
}

const MOST_SINGLE_VALUES = 8;
const RANGES = 5;
const COMMUNITIES = { most: 12, leastRows: 50, mostEdges: 500_000 };

/** A row without any true label misses none, as in risk control. */
function coveredShare({ columns, members }: Sets, row: number, truths: Float64Array, start: number): number {
  let wanted = 0;
  let held = 0;
  for (let label = 0; label < columns; label++) {
    if (truths[start + label] !== 1) continue;
    wanted++;
    held += members[row * columns + label];
  }
  return wanted > 0 ? held / wanted : 1;
}

export function outcomesOf(answers: Answers, { rows, values }: Labels<"test">, manyLabels: boolean): Outcomes {
  const [covered, sizes] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (areSets(answers)) {
      const { columns, members } = answers;
      for (let label = 0; label < columns; label++) sizes[at] += members[row * columns + label];
      covered[at] = manyLabels ? coveredShare(answers, row, values, at * columns) : members[row * columns + values[at]];
    } else {
      const { lower, upper } = answers;
      sizes[at] = upper[row] > lower[row] ? upper[row] - lower[row] : 0;
      covered[at] = Number(lower[row] <= values[at] && values[at] <= upper[row]);
    }
  }
  return { covered, sizes };
}

/** `sliceOf` gives each test row's position in `names`, or -1. Slices without a row are left out. */
export function slicesOf(
  { covered, sizes }: Outcomes,
  names: readonly string[],
  sliceOf: (at: number) => number,
): Slice[] {
  const sums = names.map((name) => ({ name, count: 0, covered: 0, size: 0 }));
  for (let at = 0; at < covered.length; at++) {
    const slice = sliceOf(at);
    if (slice < 0) continue;
    sums[slice].count++;
    sums[slice].covered += covered[at];
    sums[slice].size += sizes[at];
  }
  return sums
    .filter(({ count }) => count > 0)
    .map(({ name, count, covered, size }) => ({ name, count, coverage: covered / count, meanSize: size / count }));
}

export function byLabel(
  sets: Sets,
  { rows, values }: Labels<"test">,
  sizes: Float64Array,
  names: readonly string[],
): Slice[] {
  const { columns, members } = sets;
  return names.flatMap((name, label) => {
    const covered = sizes.map((_, at) => members[rows[at] * columns + label]);
    return slicesOf({ covered, sizes }, [name], (at) => (values[at * columns + label] === 1 ? 0 : -1));
  });
}

/** Four significant digits, so that widths which differ only by rounding are one value. */
function rounded(value: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const unit = 10 ** (Math.floor(Math.log10(value)) - 3);
  return unit > 0 ? Math.round(value / unit) * unit : 0;
}

/** One slice for each of a few values, or else ranges of about equal count. Equal values stay together. */
export function byRange(outcomes: Outcomes, exact: Float64Array): Slice[] {
  const values = exact.map(rounded);
  const sorted = values.slice().sort();
  const distinct = sorted.filter((value, at) => value !== sorted[at + 1]);
  const quantile = (range: number): number => sorted[Math.ceil(((range + 1) * sorted.length) / RANGES) - 1];
  const tops = [
    ...new Set(
      distinct.length <= MOST_SINGLE_VALUES ? distinct : Array.from({ length: RANGES }, (_, range) => quantile(range)),
    ),
  ];
  const text = (value: number): string => String(Number(value.toPrecision(12)));
  const names = tops.map((top, range) => {
    const bottom = distinct[range === 0 ? 0 : distinct.indexOf(tops[range - 1]) + 1];
    return bottom === top ? text(top) : `${text(bottom)} to ${text(top)}`;
  });
  return slicesOf(outcomes, names, (at) => firstPassing(tops.length, (range) => tops[range] >= values[at]));
}

/** The largest communities, and one slice for all others. Past the limit, Louvain would cost more than all the rest. */
export function byCommunity(outcomes: Outcomes, scene: Scene, rows: Int32Array): Slice[] {
  const edges = scene.items.graph.sources.length;
  if (scene.items.level === "graph" || edges === 0 || edges > COMMUNITIES.mostEdges) return [];
  const groups = mergedCommunities(scene, rows, COMMUNITIES.leastRows);
  const names = Array.from({ length: COMMUNITIES.most }, (_, group) => `community ${group + 1}`);
  return slicesOf(outcomes, [...names, "all others"], (at) => Math.min(groups[rows[at]], names.length));
}
