// Tests of whether two samples, neither empty, come from one law. Ties make neither more likely to say no.
import { chanceBetween, hypergeometric } from "../laws.ts";

export interface Difference {
  readonly pValue: number;
  /** The largest gap between the two samples' shares. */
  readonly statistic: number;
}

/** Kolmogorov-Smirnov, with the gap taken only between distinct values, and the tail 2 exp(-2 gap^2 nm / (n + m)). */
export function compareNumbers(first: Float64Array, second: Float64Array): Difference {
  const [a, b] = [first.slice().sort(), second.slice().sort()];
  let statistic = 0;
  for (let inA = 0, inB = 0; inA < a.length && inB < b.length; ) {
    const value = Math.min(a[inA], b[inB]);
    if (Number.isNaN(value)) throw new Error("A sample holds NaN.");
    while (a[inA] === value) inA++;
    while (b[inB] === value) inB++;
    statistic = Math.max(statistic, Math.abs(inA / a.length - inB / b.length));
  }
  const size = (a.length * b.length) / (a.length + b.length);
  return { pValue: Math.min(1, 2 * Math.exp(-2 * size * statistic ** 2)), statistic };
}

/** Fisher's exact test of each category against the rest, with Bonferroni's correction. It holds for rare ones too. */
export function compareCategories(first: Float64Array, second: Float64Array): Difference {
  const counts = new Map<number, [number, number]>();
  for (const [side, sample] of [first, second].entries()) {
    for (const category of sample) {
      const both = counts.get(category) ?? [0, 0];
      both[side]++;
      counts.set(category, both);
    }
  }
  let [tail, statistic] = [1, 0];
  for (const [inFirst, inSecond] of counts.values()) {
    const law = hypergeometric(first.length + second.length, inFirst + inSecond, first.length);
    tail = Math.min(tail, chanceBetween(law, 0, inFirst), chanceBetween(law, inFirst, first.length));
    statistic = Math.max(statistic, Math.abs(inFirst / first.length - inSecond / second.length));
  }
  return { pValue: Math.min(1, 2 * counts.size * tail), statistic };
}
