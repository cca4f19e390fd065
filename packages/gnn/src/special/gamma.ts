// lnΓ and its derivatives for x > 0: x is raised to 10 by the recurrence, where the asymptotic series holds to 1e-12.

const SERIES_FROM = 10;
export const LOG_TWO_PI: number = Math.log(2 * Math.PI);

export function logGamma(start: number): number {
  let [x, product] = [start, 1];
  for (; x < SERIES_FROM; x++) product *= x;
  const s = 1 / (x * x);
  const tail = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s / 1680))) / x;
  return (x - 0.5) * Math.log(x) - x + LOG_TWO_PI / 2 + tail - Math.log(product);
}

/** ψ(x) - ln x, which keeps its precision where the two nearly cancel. */
export function digammaExcess(start: number): number {
  let [x, sum] = [start, 0];
  for (; x < SERIES_FROM; x++) sum -= 1 / x;
  const s = 1 / (x * x);
  const tail = s * (1 / 12 - s * (1 / 120 - s * (1 / 252 - s / 240)));
  return sum + (x === start ? 0 : Math.log(x / start)) - 0.5 / x - tail;
}

export function digamma(x: number): number {
  return Math.log(x) + digammaExcess(x);
}

export function trigamma(start: number): number {
  let [x, sum] = [start, 0];
  for (; x < SERIES_FROM; x++) sum += 1 / (x * x);
  const s = 1 / (x * x);
  return sum + (1 + 0.5 / x + s * (1 / 6 - s * (1 / 30 - s * (1 / 42 - s / 30)))) / x;
}

const CANCELS_FROM = 1e4;

/** lnΓ(x) - (x - k) ψ(x) + x, of which the entropies of the Dirichlet, gamma and normal-inverse-gamma are made. */
export function entropyTerm(x: number, k: number): number {
  if (x < CANCELS_FROM) return logGamma(x) - (x - k) * digamma(x) + x;
  return (LOG_TWO_PI + 1) / 2 + (k - 0.5) * Math.log(x) + (1 / 6 - k / 2) / x;
}

export function entropyTermSlope(x: number, k: number): number {
  return x < CANCELS_FROM ? 1 - (x - k) * trigamma(x) : (k - 0.5 - (1 / 6 - k / 2) / x) / x;
}
