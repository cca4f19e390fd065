import { InputError, type Outputs } from "@graphsure/core";
import { builtInScore, type ClassScore } from "./score.ts";

/** Keeps the logarithm of a probability finite. */
export const LEAST_PROBABILITY = 1e-12;

/** Least ambiguous set-valued classifier (Sadinle et al. 2019): 1 - p. It gives the smallest sets on average. */
export function lac(): ClassScore {
  return builtInScore({
    name: "lac",
    scores({ rows, columns, values }): Outputs {
      const scores = new Float64Array(values.length);
      for (let at = 0; at < scores.length; at++) scores[at] = 1 - values[at];
      return { rows, columns, values: scores };
    },
  });
}

/** -log p / scale: a row's set reaches further down where a large error is expected. A constant scale gives LAC's sets. */
export function scaledSurprise(): ClassScore {
  return builtInScore({
    name: "scaled",
    scores({ rows, columns, values, scale }): Outputs {
      if (!scale)
        throw new InputError(
          "For classes, the score scaled needs each row's expected error. Set method (--method) to rr-gnn, or choose another score.",
        );
      const surprise = (probability: number, at: number): number =>
        -Math.log(Math.max(probability, LEAST_PROBABILITY)) / scale[Math.floor(at / columns)];
      return { rows, columns, values: values.map(surprise) };
    },
  });
}
