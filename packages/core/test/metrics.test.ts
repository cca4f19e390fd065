import fc from "fast-check";
import { expect, it } from "vitest";
import { accuracy, expectedCalibrationError, median, rocAuc, rootMeanSquaredError, rSquared } from "../src/metrics.ts";

const outputs = (rows) => ({
  rows: rows.length,
  columns: rows[0]?.length ?? 2,
  values: Float64Array.from(rows.flat()),
});

it("gives the AUC that counting pairs gives, ties included", () => {
  const agrees = (points) => {
    const [negatives, positives] = [0, 1].map((label) =>
      points.filter((point) => point[1] === label).map(([score]) => score),
    );
    const wins = positives.flatMap((positive) => negatives.map((negative) => (Math.sign(positive - negative) + 1) / 2));
    const auc = rocAuc(
      outputs(points.map(([score]) => [1 - score / 5, score / 5])),
      Float64Array.from(points, (point) => point[1]),
    );
    expect(auc).toEqual(wins.length ? expect.closeTo(wins.reduce((a, b) => a + b) / wins.length, 12) : undefined);
  };
  fc.assert(fc.property(fc.array(fc.tuple(fc.nat(5), fc.nat(1)), { maxLength: 30 }), agrees), { seed: 1 });
});

it("gives hand-computed figures", () => {
  const probabilities = outputs([
    [0.9, 0.1],
    [0.1, 0.9],
    [0.7, 0.3],
    [0.3, 0.7],
  ]);
  const classes = Float64Array.of(0, 0, 0, 1);
  expect(accuracy(probabilities, classes)).toBe(0.75);
  expect(expectedCalibrationError(probabilities, classes)).toBeCloseTo(0.5 * 0.4 + 0.5 * 0.3, 12);
  expect(rootMeanSquaredError(outputs([[1], [5]]), Float64Array.of(0, 4))).toBe(1);
  expect(rSquared(outputs([[1], [5]]), Float64Array.of(0, 4))).toBe(0.75);
  expect([median([10, 2, 9]), median([10, 2, 9, 1])]).toEqual([9, 5.5]);
});

it("gives nothing, not NaN, where there is nothing to measure", () => {
  for (const metric of [accuracy, rocAuc, expectedCalibrationError, rootMeanSquaredError, rSquared]) {
    expect(metric(outputs([]), new Float64Array())).toBeUndefined();
  }
  expect(rSquared(outputs([[1], [2]]), Float64Array.of(3, 3))).toBeUndefined();
});
