// A piecewise-linear estimate of a score's distribution function, which puts the scores of all exits on one scale.

/** Knots: at least two, rising strictly in both lists. */
export interface Cdf {
  readonly scores: readonly number[];
  readonly shares: readonly number[];
}

export const IDENTITY: Cdf = { scores: [0, 1], shares: [0, 1] };

const FEWEST_SCORES = 30;
/** Thresholds lie in the upper tail, so each knot has this share of the last one's scores above it. */
const TAIL_RATIO = Math.SQRT1_2;

/** About 2 log2(n) knots. There is no estimate from too few scores, or from scores that are all the same. */
export function estimateCdf(sample: Float64Array): Cdf | undefined {
  const count = sample.length;
  if (count < FEWEST_SCORES) return undefined;
  const sorted = sample.toSorted();
  const scores: number[] = [];
  const shares: number[] = [];
  for (let tail = count; tail >= 1; tail = Math.floor(tail * TAIL_RATIO)) {
    let rank = count - tail + 1;
    const score = sorted[rank - 1];
    if (score === scores.at(-1)) continue;
    while (sorted[rank] === score) rank++;
    scores.push(score);
    shares.push(rank / (count + 1));
  }
  return scores.length > 1 ? { scores, shares } : undefined;
}

/** F(score). Past the end knots it goes on at the mean slope, so it makes no ties. Rounding never makes it fall. */
export function shareBelow({ scores, shares }: Cdf, score: number): number {
  const last = scores.length - 1;
  const along = (start: number, from: number, to: number): number =>
    shares[start] + ((score - scores[start]) / (scores[to] - scores[from])) * (shares[to] - shares[from]);
  if (score < scores[0]) return along(0, 0, last);
  if (score >= scores[last]) return along(last, 0, last);
  let knot = 0;
  while (scores[knot + 1] <= score) knot++;
  return Math.min(shares[knot + 1], along(knot, knot, knot + 1));
}

/** The largest float s with F(s) <= share. It is found by bisection, as the inverse's formula would round differently. */
export function largestScoreWithin(cdf: Cdf, share: number): number {
  const isWithin = (score: number): boolean => shareBelow(cdf, score) <= share;
  if (isWithin(Number.MAX_VALUE)) return Number.POSITIVE_INFINITY;
  if (!isWithin(-Number.MAX_VALUE)) return Number.NEGATIVE_INFINITY;
  let [low, high] = [-1, 1];
  while (!isWithin(low)) low = Math.max(2 * low, -Number.MAX_VALUE);
  while (isWithin(high)) high = Math.min(2 * high, Number.MAX_VALUE);
  for (let middle = low / 2 + high / 2; low < middle && middle < high; middle = low / 2 + high / 2) {
    if (isWithin(middle)) low = middle;
    else high = middle;
  }
  return low;
}
