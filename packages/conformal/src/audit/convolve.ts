// The law of a sum of independent counts, by the fast Fourier transform: a direct sum would be quadratic in the spread.
import type { Law } from "../laws.ts";

/** Masses below this are lost in the transform's rounding. */
const NOISE = 1e-14;

/** In place, for a length that is a power of 2. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const length = real.length;
  for (let at = 1, mirror = 0; at < length; at++) {
    let bit = length >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror ^= bit;
    if (at >= mirror) continue;
    [real[at], real[mirror]] = [real[mirror], real[at]];
    [imaginary[at], imaginary[mirror]] = [imaginary[mirror], imaginary[at]];
  }
  for (let half = 1; half < length; half *= 2) {
    for (let step = 0; step < half; step++) {
      const cos = Math.cos((Math.PI * step) / half);
      const sin = -Math.sin((Math.PI * step) / half);
      for (let at = step; at < length; at += 2 * half) {
        const x = real[at + half] * cos - imaginary[at + half] * sin;
        const y = real[at + half] * sin + imaginary[at + half] * cos;
        real[at + half] = real[at] - x;
        imaginary[at + half] = imaginary[at] - y;
        real[at] += x;
        imaginary[at] += y;
      }
    }
  }
}

function trimmed({ first, masses }: Law): Law {
  const start = masses.findIndex((mass) => mass > NOISE);
  return { first: first + start, masses: masses.subarray(start, masses.findLastIndex((mass) => mass > NOISE) + 1) };
}

/** The imaginary part of (a + ib) convolved with itself is twice a convolved with b. */
function convolve(a: Law, b: Law): Law {
  const length = 2 ** Math.ceil(Math.log2(a.masses.length + b.masses.length));
  const [real, imaginary] = [new Float64Array(length), new Float64Array(length)];
  real.set(a.masses);
  imaginary.set(b.masses);
  transform(real, imaginary);
  for (let at = 0; at < length; at++) {
    const x = real[at];
    real[at] = x * x - imaginary[at] * imaginary[at];
    imaginary[at] *= 2 * x;
  }
  // With the parts exchanged, the transform is its own inverse, times the length.
  transform(imaginary, real);
  return { first: a.first + b.first, masses: imaginary.map((mass) => mass / (2 * length)) };
}

/** For at least one law. Each mass is right to about 1e-14. */
export function lawOfSum(laws: readonly Law[]): Law {
  if (laws.length === 1) return trimmed(laws[0]);
  const half = laws.length >> 1;
  return trimmed(convolve(lawOfSum(laws.slice(0, half)), lawOfSum(laws.slice(half))));
}
