import { seededRandom } from "@graphsure/core";
import { expect, test } from "vitest";
import { namedScore } from "../src/scores/named.ts";
import { shortcutsOf } from "../src/scores/shortcuts.ts";

const ROWS = 41;
const cases = ["lac", "aps", "raps", "saps"].flatMap((name) => [3, 17, 70].map((columns) => [name, columns]));

test.each(cases)("the shortcuts of %s give the bits of its whole matrix, with %d classes", (name, columns) => {
  const random = seededRandom(columns);
  // Few distinct weights, so that there are ties and zeros.
  const rows = Array.from({ length: ROWS }, () => Array.from({ length: columns }, () => Math.floor(6 * random()) ** 2));
  const values = Float64Array.from(rows.flatMap((row) => row.map((one) => one / row.reduce((a, b) => a + b, 1e-3))));
  const probabilities = { rows: ROWS, columns, values };
  const uniforms = new Float64Array(ROWS).map(random);
  const context = { uniforms: () => uniforms };
  for (const randomised of [true, false]) {
    const score = namedScore("classification", name, randomised);
    const { ofClasses, within } = shortcutsOf(score);
    const all = score.scores(probabilities, context).values;
    const places = Int32Array.from(all, (_, at) => at / columns);
    expect(
      ofClasses(
        probabilities,
        context,
        places,
        all.map((_, at) => at % columns),
      ),
    ).toEqual(all);
    for (const threshold of [...all.subarray(0, 20), 1, Number.POSITIVE_INFINITY])
      expect(within(probabilities, context, threshold).join("")).toBe(all.map((one) => +(one <= threshold)).join(""));
  }
});
