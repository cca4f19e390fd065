// Temperature and vector scaling (Guo et al. 2017), fitted by cross-entropy. Logits are taken as log p.
import { selectRows } from "@graphsure/core";
import type { Corrector } from "./corrector.ts";
import { crossEntropyOf, fitTerms, storedVector, storeVectors, weightedSum } from "./linear.ts";
import { logarithms, softmaxRows } from "./logits.ts";
import { minimise } from "./minimise.ts";
import { fittingLabels } from "./withheld.ts";

/** The inverse temperature stays positive, so that the classes keep their order. */
const LEAST_SHARPNESS = 1e-3;

/** softmax(log p / T) */
export const temperature: Corrector = {
  async fit(job) {
    const { estimates } = job;
    const { rows, values } = fittingLabels("temperature", job);
    const logits = logarithms(selectRows(estimates, rows).values);
    const [sharpness] = fitTerms([logits], crossEntropyOf(values), [1], 0.01 / rows.length);
    return {
      settings: {},
      weights: storeVectors({ sharpness: Float32Array.of(Math.max(sharpness, LEAST_SHARPNESS)) }),
    };
  },
  apply(correction, { columns, values, scale }) {
    const logits = weightedSum([logarithms(values)], storedVector(correction, "sharpness", 1));
    return { ...softmaxRows(logits, columns), scale };
  },
};

/** `weights` holds a factor for each class, then a bias for each. */
function stretched(logits: Float64Array, weights: ArrayLike<number>): Float64Array {
  const columns = weights.length / 2;
  return logits.map((logit, at) => weights[at % columns] * logit + weights[columns + (at % columns)]);
}

/** softmax(w * log p + b), with w and b for each class. */
export const vector: Corrector = {
  async fit(job) {
    const { estimates } = job;
    const { rows, values } = fittingLabels("vector", job);
    const [{ columns }, lossOf] = [estimates, crossEntropyOf(values)];
    const logits = logarithms(selectRows(estimates, rows).values);
    const loss = (weights: Float64Array, gradient: Float64Array): number => {
      const outputs = stretched(logits, weights);
      const value = lossOf(outputs);
      for (let at = 0; at < outputs.length; at++) {
        gradient[at % columns] += outputs[at] * logits[at];
        gradient[columns + (at % columns)] += outputs[at];
      }
      return value;
    };
    const fitted = minimise(loss, new Float64Array(2 * columns).fill(1, 0, columns), 1 / rows.length);
    return { settings: {}, weights: storeVectors({ stretch: Float32Array.from(fitted) }) };
  },
  apply(correction, { columns, values, scale }) {
    const logits = stretched(logarithms(values), storedVector(correction, "stretch", 2 * columns));
    return { ...softmaxRows(logits, columns), scale };
  },
};
