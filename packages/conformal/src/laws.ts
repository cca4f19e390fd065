// Exact laws of counts. Each is built outward from its mean by the ratio of neighbouring masses, so no factorial
// overflows and the work follows the spread, not the range.

/** `masses[i]` is the probability of the count `first + i`. All others are too unlikely for a float. */
export interface Law {
  readonly first: number;
  readonly masses: Float64Array;
}

const NEGLIGIBLE = 1e-300;

/** A log-concave law on `least` to `most`, where `ratio(x)` is P(x + 1) / P(x). */
function lawOfRatios(least: number, most: number, mean: number, ratio: (count: number) => number): Law {
  const start = Math.min(most, Math.max(least, Math.round(mean)));
  const [down, up] = [[] as number[], [1]];
  for (let count = start, mass = 1; count > least && mass > NEGLIGIBLE; count--) {
    mass /= ratio(count - 1);
    down.push(mass);
  }
  for (let count = start, mass = 1; count < most && mass > NEGLIGIBLE; count++) {
    mass *= ratio(count);
    up.push(mass);
  }
  const masses = Float64Array.from(down.reverse().concat(up));
  const total = masses.reduce((sum, mass) => sum + mass);
  return { first: start - down.length, masses: masses.map((mass) => mass / total) };
}

export function binomial(trials: number, chance: number): Law {
  return lawOfRatios(0, trials, trials * chance, (x) => ((trials - x) * chance) / ((x + 1) * (1 - chance)));
}

/** For a and b of at least 1. */
export function betaBinomial(trials: number, a: number, b: number): Law {
  const ratio = (x: number): number => ((trials - x) * (x + a)) / ((x + 1) * (trials - x - 1 + b));
  return lawOfRatios(0, trials, (trials * a) / (a + b), ratio);
}

/** The marked items among those drawn without replacement. */
export function hypergeometric(population: number, marked: number, drawn: number): Law {
  const spare = population - marked - drawn;
  const ratio = (x: number): number => ((marked - x) * (drawn - x)) / ((x + 1) * (spare + x + 1));
  return lawOfRatios(Math.max(0, -spare), Math.min(marked, drawn), (drawn * marked) / population, ratio);
}

/** The probability of a count from `least` to `most`. */
export function chanceBetween({ first, masses }: Law, least: number, most: number): number {
  const within = masses.subarray(Math.max(0, least - first), Math.max(0, most - first + 1));
  const chance = within.reduce((sum, mass) => sum + mass, 0);
  return within.length === masses.length ? 1 : Math.min(1, chance);
}
