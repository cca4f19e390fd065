// Worst-slab coverage (Cauchois et al. 2021). A slab is {x : from <= v . x <= to} for a direction v. It is chosen on
// some rows and measured on the others, since the worst of many slabs looks bad by chance on those that chose it.
import {
  type Csr,
  type DenseMatrix,
  drawNormal,
  forEachInRow,
  isCsr,
  type Outputs,
  seededRandom,
  shuffled,
} from "@graphsure/core";
import { ascendingOrder } from "../sorted.ts";
import { type Outcomes, slicesOf } from "./slices.ts";
import type { Slice } from "./types.ts";

const DIRECTIONS = 1000;
const CHOOSING_SHARE = 0.25;
/** A slab holds at least this share of the rows that choose it. */
const LEAST_MASS = 0.1;
const LEAST_ROWS = 40;
/** Bounds on the rows that choose, and on their entries. */
const MOST = { rows: 1000, entries: 200_000 };

interface Slab {
  readonly coverage: number;
  readonly from: number;
  readonly to: number;
}

/** The slab of least coverage along one direction, if that is below `bar`. It never parts rows that lie together. */
function slabBelow(bar: number, positions: Float64Array, covered: Float64Array): Slab | undefined {
  const order = ascendingOrder(positions);
  const count = order.length;
  const least = Math.ceil(LEAST_MASS * count);
  const sums = new Float64Array(count + 1);
  for (let at = 0; at < count; at++) sums[at + 1] = sums[at] + covered[order[at]];
  const isCut = (at: number): boolean => at === 0 || at === count || positions[order[at - 1]] < positions[order[at]];
  // Dinkelbach's method: find the run with the least sum of (covered - mean), take its mean, and repeat.
  for (let found: Slab | undefined; ; ) {
    const mean = found?.coverage ?? bar;
    const excess = (at: number): number => sums[at] - mean * at;
    let [start, lowest, first, last] = [0, -1e-9, 0, 0];
    for (let end = least; end <= count; end++) {
      if (isCut(end - least) && excess(end - least) > excess(start)) start = end - least;
      if (isCut(end) && excess(end) - excess(start) < lowest)
        [lowest, first, last] = [excess(end) - excess(start), start, end];
    }
    if (last === 0) return found;
    const coverage = (sums[last] - sums[first]) / (last - first);
    found = { coverage, from: positions[order[first]], to: positions[order[last - 1]] };
  }
}

/** `rows` are the test rows' positions in `points`. Undefined if they are too few, or the slab holds no other row. */
export function worstSlab(
  outcomes: Outcomes,
  points: Csr | DenseMatrix | Outputs,
  rows: Int32Array,
  seed: number,
): Slice | undefined {
  if (rows.length < LEAST_ROWS) return undefined;
  const matrix = points as Csr | DenseMatrix;
  const random = seededRandom(seed, "worst slab");
  const perRow = isCsr(matrix) ? matrix.indices.length / matrix.rows : matrix.columns;
  const affordable = Math.min(MOST.rows, Math.max(LEAST_ROWS, MOST.entries / perRow));
  const choosing = shuffled(
    rows.map((_, at) => at),
    random,
  ).subarray(0, Math.min(CHOOSING_SHARE * rows.length, affordable));

  // Direction d is the run of these normal numbers that starts at d: each is uniform, and all cost no more than one.
  const normals = new Float64Array(matrix.columns + DIRECTIONS).map(() => drawNormal(random));
  const project = (at: number, first: number, into: Float64Array): Float64Array => {
    into.fill(0);
    forEachInRow(matrix, rows[at], (column, value) => {
      for (let next = 0; next < into.length; next++) into[next] += value * normals[first + next + column];
    });
    return into;
  };

  const projected = Array.from(choosing, (at) => project(at, 0, new Float64Array(DIRECTIONS)));
  const covered = Float64Array.from(choosing, (at) => outcomes.covered[at]);
  // Above any coverage, so that the first direction gives a slab.
  let worst = { coverage: 2, from: 0, to: 0, direction: 0 };
  for (let direction = 0; direction < DIRECTIONS && worst.coverage > 0; direction++) {
    const slab = slabBelow(
      worst.coverage,
      covered.map((_, at) => projected[at][direction]),
      covered,
    );
    if (slab) worst = { ...slab, direction };
  }

  const [used, scratch] = [new Set(choosing), new Float64Array(1)];
  return slicesOf(outcomes, ["worst slab"], (at) => {
    const position = project(at, worst.direction, scratch)[0];
    return position >= worst.from && position <= worst.to && !used.has(at) ? 0 : -1;
  })[0];
}
