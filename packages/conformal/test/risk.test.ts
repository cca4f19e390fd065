import { seededRandom } from "@graphsure/core";
import { expect, it } from "vitest";
import { conformalThreshold, controlMissedShare } from "../src/internal.ts";

const ignore = () => {};
const rowsUpTo = (count) => new Int32Array(count).map((_, row) => row);

it.each([8, 9, 19, 99])("with one true label for each of %i rows, risk control is the rank rule", (count) => {
  const scores = { rows: count, columns: 1, values: Float64Array.from(rowsUpTo(count), (row) => row + 1) };
  const labels = { rows: rowsUpTo(count), values: new Float64Array(count).fill(1) };
  expect(controlMissedShare(scores, labels, 0.1, ignore)).toEqual(
    conformalThreshold(scores.values, 0.1, { onWarning: ignore }),
  );
});

it("takes the least threshold whose bound on the missed share is at most alpha", () => {
  const [random, count, columns] = [seededRandom(0), 30, 4];
  for (let round = 0; round < 50; round++) {
    const values = new Float64Array(count * columns).map(() => Math.round(40 * random()) / 40);
    const truths = values.map(() => Number(random() < 0.4));
    const alpha = 0.05 + 0.4 * random();
    const bound = (threshold) =>
      rowsUpTo(count).reduce((sum, row) => {
        const own = [0, 1, 2, 3].map((at) => row * columns + at).filter((at) => truths[at]);
        return sum + own.filter((at) => values[at] > threshold).length / (own.length || 1);
      }, 1) /
      (count + 1);
    const found = controlMissedShare(
      { rows: count, columns, values },
      { rows: rowsUpTo(count), values: truths },
      alpha,
      ignore,
    );
    expect(found.threshold).toBe(values.toSorted().find((threshold) => bound(threshold) <= alpha));
  }
});
