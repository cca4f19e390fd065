// The coverage of a quantile of quantiles (Humbert et al. 2023). Part i gives the l-th smallest of its n scores, and the
// threshold is the j-th smallest of those. For scores that are all exchangeable, and without ties, a new one is covered with
//   C = integral over t in [0, 1] of P(fewer than j parts give a value below t),
// where a part does so, independently of the others, with the chance P(Binomial(n, t) >= l).
// Only arithmetic and square roots are used, so that every machine gets the same bits.

export interface RankedPart {
  readonly count: number;
  /** Above `count`, the part gives Infinity. */
  readonly rank: number;
}

/** The error allowed in one piece of the integral. */
const TOLERANCE = 1e-12;
const NEGLIGIBLE = 1e-17;

/** Gauss-Lobatto's seven points on [-1, 1], with their weights. It reads the ends, so no step of a falling curve is missed. */
const POINTS = [-1, 1]
  .flatMap((side) => [
    [side, 1 / 21],
    [side * Math.sqrt((5 + 2 * Math.sqrt(5 / 3)) / 11), (124 - 7 * Math.sqrt(15)) / 350],
    [side * Math.sqrt((5 - 2 * Math.sqrt(5 / 3)) / 11), (124 + 7 * Math.sqrt(15)) / 350],
  ])
  .concat([[0, 256 / 525]]);

/** P(Binomial(count, chance) >= rank), summed outward from the mode. A search needs millions, so no law is stored. */
function chanceOfReaching({ count, rank }: RankedPart, chance: number): number {
  const [mode, odds] = [Math.min(count, Math.floor((count + 1) * chance)), chance / (1 - chance)];
  let [total, tail] = [1, Number(mode >= rank)];
  for (let x = mode + 1, mass = 1; x <= count && mass > NEGLIGIBLE; x++) {
    mass *= ((count - x + 1) * odds) / x;
    total += mass;
    if (x >= rank) tail += mass;
  }
  for (let x = mode - 1, mass = 1; x >= 0 && mass > NEGLIGIBLE; x--) {
    mass *= (x + 1) / ((count - x) * odds);
    total += mass;
    if (x >= rank) tail += mass;
  }
  return tail / total;
}

/** The Poisson-binomial law of the number of parts below t. */
function lawBelow(parts: readonly RankedPart[], t: number): Float64Array {
  const masses = new Float64Array(parts.length + 1);
  masses[0] = 1;
  for (const [at, part] of parts.entries()) {
    const chance = chanceOfReaching(part, t);
    for (let below = at + 1; below > 0; below--) masses[below] += chance * (masses[below - 1] - masses[below]);
    masses[0] *= 1 - chance;
  }
  return masses;
}

function estimate(parts: readonly RankedPart[], from: number, to: number): Float64Array {
  const [sums, half] = [new Float64Array(parts.length), (to - from) / 2];
  for (const [point, weight] of POINTS) {
    const masses = lawBelow(parts, from + half * (1 + point));
    for (let at = 0, fewer = 0; at < sums.length; at++) {
      fewer += masses[at];
      sums[at] += half * weight * fewer;
    }
  }
  return sums;
}

function integral(parts: readonly RankedPart[], from: number, to: number, rough: Float64Array): Float64Array {
  const middle = (from + to) / 2;
  let [left, right] = [estimate(parts, from, middle), estimate(parts, middle, to)];
  if (rough.some((value, at) => Math.abs(left[at] + right[at] - value) > TOLERANCE))
    [left, right] = [integral(parts, from, middle, left), integral(parts, middle, to, right)];
  return left.map((value, at) => value + right[at]);
}

/** C for j = 1, 2, … up to the number of parts. */
export function quantileCoverages(parts: readonly RankedPart[]): Float64Array {
  return integral(parts, 0, 1, estimate(parts, 0, 1));
}

/** The integral's rounding must not cost a rank where C is exactly 1 - alpha. */
export function coversEnough(coverage: number, alpha: number): boolean {
  return coverage >= 1 - alpha - 100 * TOLERANCE;
}
