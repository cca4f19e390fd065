// How far a central interval of a distribution reaches, if it is to miss a share alpha.
import { logGamma } from "./gamma.ts";

/** The regularised incomplete beta function, by Lentz's continued fraction. `rest` is 1 - x. */
function incompleteBeta(x: number, rest: number, a: number, b: number): number {
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(rest, x, b, a);
  let [value, numerator, denominator] = [1, 1, 0];
  for (let term = 1; term < 10_000; term++) {
    const m = term >> 1;
    const coefficient = (x * (term % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + term - 1) * (a + term));
    denominator = 1 / (1 + coefficient * denominator || 1e-300);
    numerator = 1 + coefficient / numerator || 1e-300;
    value *= numerator * denominator;
    if (term % 2 && Math.abs(numerator * denominator - 1) < 1e-14) break;
  }
  return Math.exp(a * Math.log(x) + b * Math.log(rest) + logGamma(a + b) - logGamma(a) - logGamma(b)) / (a * value);
}

/** ln t for the t with P(|T| > t) = alpha, by bisection. */
function logReach(alpha: number, freedom: number): number {
  let [low, high] = [-40, 300];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    const square = Math.exp(2 * middle);
    const beyond = incompleteBeta(freedom / (freedom + square), square / (freedom + square), freedom / 2, 0.5);
    if (beyond > alpha) low = middle;
    else high = middle;
  }
  return low;
}

/** With this many degrees of freedom, Student's t is normal to six digits. */
const ALL_BUT_NORMAL = 1e7;
const KNOTS = 256;

export function normalReach(alpha: number): number {
  return Math.exp(logReach(alpha, ALL_BUT_NORMAL));
}

/** For Student's t with at least 1 degree of freedom, to five digits: ln t is nearly linear in their inverse. */
export function studentReach(alpha: number): (freedom: number) => number {
  const knots: number[] = [];
  const knot = (at: number): number => {
    knots[at] ??= logReach(alpha, Math.min(ALL_BUT_NORMAL, KNOTS / at));
    return knots[at];
  };
  return (freedom) => {
    const place = KNOTS / freedom;
    const below = Math.min(KNOTS - 1, Math.floor(place));
    return Number.isNaN(place) ? place : Math.exp(knot(below) + (place - below) * (knot(below + 1) - knot(below)));
  };
}
