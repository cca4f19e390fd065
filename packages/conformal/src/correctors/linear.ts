// Few-weight models whose output is a weighted sum of terms, and how they are stored.
import { InputError, quote } from "@graphsure/core";
import type { Correction } from "./corrector.ts";
import { softmaxRows } from "./logits.ts";
import { dot, minimise } from "./minimise.ts";

/** Gives the mean loss of outputs, and replaces them with its gradient. */
export type OutputLoss = (outputs: Float64Array) => number;

export function crossEntropyOf(truths: Float64Array): OutputLoss {
  return (logits) => {
    const columns = logits.length / truths.length;
    softmaxRows(logits, columns);
    let loss = 0;
    for (let row = 0; row < truths.length; row++) {
      loss -= Math.log(Math.max(logits[row * columns + truths[row]], Number.MIN_VALUE));
      logits[row * columns + truths[row]] -= 1;
    }
    for (let at = 0; at < logits.length; at++) logits[at] /= truths.length;
    return loss / truths.length;
  };
}

/** Terms are taken one at a time, so a generator need hold only one. */
export function weightedSum(terms: Iterable<Float64Array>, weights: ArrayLike<number>): Float64Array {
  let [sum, next] = [undefined as Float64Array | undefined, 0];
  for (const term of terms) {
    sum ??= new Float64Array(term.length);
    const weight = weights[next++];
    for (let at = 0; at < term.length; at++) sum[at] += weight * term[at];
  }
  return sum as Float64Array;
}

/** The weights of the terms, drawn toward `start` with the strength `pull`. Rounded as they will be saved. */
export function fitTerms(
  terms: readonly Float64Array[],
  loss: OutputLoss,
  start: number[],
  pull: number,
): Float32Array {
  const lossAt = (weights: Float64Array, gradient: Float64Array): number => {
    const outputs = weightedSum(terms, weights);
    const value = loss(outputs);
    for (const [at, term] of terms.entries()) gradient[at] = dot(term, outputs);
    return value;
  };
  return Float32Array.from(
    minimise(
      lossAt,
      Float64Array.from(terms, (_, at) => start[at] ?? 0),
      pull,
    ),
  );
}

export function storeVectors(vectors: Readonly<Record<string, Float32Array>>): Correction["weights"] {
  return new Map(Object.entries(vectors).map(([name, values]) => [name, { shape: [values.length], values }]));
}

export function storedVector({ weights }: Correction, name: string, length: number): Float32Array {
  const values = weights.get(name)?.values;
  if (values?.length === length) return values;
  throw new InputError(`It needs ${length} weights named ${quote(name)}, but has ${values?.length ?? 0}.`);
}
