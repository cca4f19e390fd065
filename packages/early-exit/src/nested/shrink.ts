// Running intersections: sets and intervals that can only shrink.
import type { Intervals, Sets } from "@graphsure/conformal";
import type { Stage } from "../policy.ts";

export function fullSets(rows: number, columns: number): Sets {
  return { rows, columns, members: new Uint8Array(rows * columns).fill(1) };
}

export function wholeLines(rows: number): Intervals {
  return {
    lower: new Float64Array(rows).fill(Number.NEGATIVE_INFINITY),
    upper: new Float64Array(rows).fill(Number.POSITIVE_INFINITY),
  };
}

/**
 * `allowed` is [stage.rows, columns]. With `neverEmpty`, a set that would lose every class keeps the one of its own
 * that is now most probable: the top class of all might break the nesting.
 */
export function shrinkSets({ columns, members }: Sets, stage: Stage, allowed: Uint8Array, neverEmpty = false): void {
  const { rows } = stage;
  const { values } = stage.outputs;
  for (let place = 0; place < rows.length; place++) {
    const start = rows[place] * columns;
    const end = start + columns;
    const shift = place * columns - start;
    let spared = -1;
    if (neverEmpty) {
      let left = 0;
      for (let at = start; at < end; at++) left |= members[at] & allowed[at + shift];
      for (let at = start; left === 0 && at < end; at++)
        if (members[at] === 1 && (spared < 0 || values[at] > values[spared])) spared = at;
    }
    for (let at = start; at < end; at++) members[at] &= allowed[at + shift];
    if (spared >= 0) members[spared] = 1;
  }
}

/** `allowed` has an interval for each of `rows`. Where the two do not meet, the old one's nearest end stands for the empty interval. */
export function shrinkIntervals({ lower, upper }: Intervals, rows: Int32Array, allowed: Intervals): void {
  for (let place = 0; place < rows.length; place++) {
    const row = rows[place];
    const least = lower[row];
    const most = upper[row];
    lower[row] = Math.min(most, Math.max(least, allowed.lower[place]));
    upper[row] = Math.min(most, Math.max(least, allowed.upper[place]));
  }
}
