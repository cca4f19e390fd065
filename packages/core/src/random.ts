/** Gives numbers from 0 up to, but not including, 1, as Math.random does. */
export type Random = () => number;

/** Spreads every bit of a 32-bit integer over all bits of the result. */
export function mixBits(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A 32-bit hash. Saved models depend on it, so it must never change. */
export function hashText(text: string, seed = 0): number {
  let hash = mixBits(seed + 0x9e3779b9);
  for (let at = 0; at < text.length; at++) hash = mixBits(hash + text.charCodeAt(at) + 1);
  return hash;
}

/** A source of chance that can be put back to where it once stood. */
export interface RandomStream {
  readonly random: Random;
  save(): number[];
  load(saved: readonly number[]): void;
}

/** The sfc32 generator. Each `purpose` has a stream of its own, so that one use of chance never shifts another. */
export function randomStream(seed: number, purpose: string): RandomStream {
  let [a, b, c, counter] = [0, 1, 2, 3].map((word) => hashText(`${seed}:${purpose}`, word));
  const random: Random = () => {
    const result = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return (result >>> 0) / 2 ** 32;
  };
  return {
    random,
    save: () => [a, b, c, counter],
    load(saved) {
      [a, b, c, counter] = saved;
    },
  };
}

export function seededRandom(seed: number, purpose = ""): Random {
  return randomStream(seed, purpose).random;
}

/** A standard normal number (Box and Muller). */
export function drawNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** A copy in uniformly random order. */
export function shuffled(items: Int32Array, random: Random): Int32Array {
  const result = items.slice();
  for (let last = result.length - 1; last > 0; last--) {
    const chosen = Math.floor(random() * (last + 1));
    const item = result[chosen];
    result[chosen] = result[last];
    result[last] = item;
  }
  return result;
}
