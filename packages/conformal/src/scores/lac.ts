import { InputError, type Outputs } from "@graphsure/core";
import { builtInScore, type ClassScore } from "./score.ts";
import { type Shortcuts, withShortcuts } from "./shortcuts.ts";

/** Keeps the logarithm of a probability finite. */
export const LEAST_PROBABILITY = 1e-12;

const LAC_SHORTCUTS: Shortcuts = {
  ofClasses({ columns, values }, _, rows, classes) {
    const scores = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) scores[at] = 1 - values[rows[at] * columns + (classes[at] | 0)];
    return scores;
  },
  within({ values }, _, threshold) {
    const members = new Uint8Array(values.length);
    let at = 0;
    // Four at a time, since the loop's own checks cost as much as its body.
    for (; at < values.length - 3; at += 4) {
      members[at] = +(1 - values[at] <= threshold);
      members[at + 1] = +(1 - values[at + 1] <= threshold);
      members[at + 2] = +(1 - values[at + 2] <= threshold);
      members[at + 3] = +(1 - values[at + 3] <= threshold);
    }
    for (; at < values.length; at++) members[at] = +(1 - values[at] <= threshold);
    return members;
  },
};

/** Least ambiguous set-valued classifier (Sadinle et al. 2019): 1 - p. It gives the smallest sets on average. */
export function lac(): ClassScore {
  const score = builtInScore<ClassScore>({
    name: "lac",
    scores({ rows, columns, values }): Outputs {
      const scores = new Float64Array(values.length);
      for (let at = 0; at < scores.length; at++) scores[at] = 1 - values[at];
      return { rows, columns, values: scores };
    },
  });
  return withShortcuts(score, LAC_SHORTCUTS);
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
