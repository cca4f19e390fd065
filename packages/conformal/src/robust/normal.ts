// The standard normal law, with small chances exact to their last digits.

/** The series cancels beyond this, and the continued fraction is slow within it. */
const TAIL_START = 2;
const TERMS = 120;
/** No float holds the chance of lying beyond this. */
const FARTHEST = 40;

/** Φ(x) */
export function normalCdf(x: number): number {
  const density = Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  if (Math.abs(x) < TAIL_START) {
    // 1/2 + φ(x) (x + x³/3 + x⁵/15 + …)
    let sum = 0;
    for (let odd = 1, term = x; odd < TERMS; odd += 2, term *= (x * x) / odd) sum += term;
    return 0.5 + density * sum;
  }
  // φ(x) / (x + 1/(x + 2/(x + …)))
  let denominator = Math.abs(x);
  for (let term = TERMS; term > 0; term--) denominator = Math.abs(x) + term / denominator;
  return x < 0 ? density / denominator : 1 - density / denominator;
}

/** Φ⁻¹(chance), by bisection. */
export function normalQuantile(chance: number): number {
  if (chance > 0.5) return -normalQuantile(1 - chance);
  let [low, high] = [-FARTHEST, 0];
  while (high - low > 1e-14) {
    const middle = (low + high) / 2;
    if (normalCdf(middle) > chance) high = middle;
    else low = middle;
  }
  return low;
}

/** Φ(Φ⁻¹(chance) + shift): as far as an event's chance can go when normal noise moves by so many deviations. */
export function shiftedChance(chance: number, shift: number): number {
  return shift === 0 ? chance : normalCdf(normalQuantile(chance) + shift);
}
