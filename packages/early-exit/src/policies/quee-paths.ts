// QuEE's paths. A path lists the bit width of each block that is run before leaving.
export type Path = readonly number[];

/** The empty path, and every path of up to `blocks` blocks whose widths never rise. `widths` descend. */
export function fallingPaths(blocks: number, widths: readonly number[]): Path[] {
  if (blocks === 0) return [[]];
  return [[], ...widths.flatMap((bits, at) => fallingPaths(blocks - 1, widths.slice(at)).map((on) => [bits, ...on]))];
}

/** The work of a path from block `first` on, as a share of all blocks in full. `price` is 1 at the top width. */
export function pathCost(path: Path, work: readonly number[], price: (bits: number) => number, first = 0): number {
  const whole = work.reduce((sum, own) => sum + own, 0);
  return path.reduce((sum, bits, at) => sum + work[first + at] * price(bits), 0) / whole;
}

/** Of `candidates`, the first with the least errors[start + path] + charges[path]. List the cheaper ones first. */
export function bestPath(candidates: Int32Array, charges: Float64Array, errors: Float32Array, start: number): number {
  let best = candidates[0];
  let least = errors[start + best] + charges[best];
  for (let at = 1; at < candidates.length; at++) {
    const loss = errors[start + candidates[at]] + charges[candidates[at]];
    if (loss < least) {
      best = candidates[at];
      least = loss;
    }
  }
  return best;
}
