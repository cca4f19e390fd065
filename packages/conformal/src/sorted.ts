/** The first position below `count` that passes, or `count`. Whatever follows a position that passes must pass too. */
export function firstPassing(count: number, passes: (at: number) => boolean): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The positions of `values`, from the smallest value up. Ties keep their order. */
export function ascendingOrder(values: ArrayLike<number>): Int32Array {
  return new Int32Array(values.length).map((_, at) => at).sort((a, b) => values[a] - values[b] || a - b);
}
