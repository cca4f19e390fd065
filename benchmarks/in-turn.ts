import { median, seededRandom, shuffled } from "@graphsure/core";

/**
 * Each pass's median milliseconds. They take turns, so that a drift in the machine's speed falls on all alike, and in a new
 * order each round, so that garbage collection does too.
 */
export function timeInTurn(passes: readonly (() => unknown)[], rounds: number): number[] {
  const [times, random] = [passes.map((): number[] => []), seededRandom(0, "turns")];
  for (let round = 0; round < rounds; round++) {
    for (const at of shuffled(Int32Array.from(passes.keys()), random)) {
      const start = performance.now();
      passes[at]();
      times[at].push(performance.now() - start);
    }
  }
  return times.map((own) => median(own));
}
