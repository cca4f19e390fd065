// EENN-AVCS's draws from its posteriors.
import type { Scene } from "@graphsure/conformal";
import { drawNormal, type Random, seededRandom } from "@graphsure/core";

/** A stream of its own for each unit and exit, whatever the order of the units and whichever others still run. */
export function randomFor(scene: Scene, exit: number, row: number): Random {
  return seededRandom(scene.seed, `avcs:${exit}:${scene.identity(row)}`);
}

/** Gamma(shape, 1) for a finite shape of at least 1 (Marsaglia and Tsang 2000). */
export function drawGamma(shape: number, random: Random): number {
  const d = shape - 1 / 3;
  for (;;) {
    const x = drawNormal(random);
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(1 - random()) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}
