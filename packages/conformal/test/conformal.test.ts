import { seededRandom, shuffled } from "@graphsure/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { coverageLaw, distanceFromLaw } from "../../../test/support/coverage-law.ts";
import {
  absoluteResidual,
  calibrateIntervals,
  calibrateSets,
  conformalRank,
  conformalThreshold,
  labelsNeeded,
  lac,
  predictionSets,
} from "../src/internal.ts";

const upTo = (count) => Array.from({ length: count }, (_, at) => count - at);
const silent = (message) => expect.unreachable(message);

describe("the rank rule", () => {
  it("gives the thresholds 18 of 19 and 90 of 99 at alpha 0.1", () => {
    expect(conformalThreshold(upTo(19), 0.1)).toEqual({ alpha: 0.1, count: 19, rank: 18, threshold: 18 });
    expect(conformalThreshold(upTo(99), 0.1).threshold).toBe(90);
  });

  it("equals integer arithmetic for every fraction, however it was rounded", () => {
    const wrong = [];
    for (const denominator of [3, 7, 10, 100, 1000]) {
      for (let numerator = 1; numerator < denominator; numerator++) {
        for (const count of [...upTo(120), 0, 999, 9999, 15_999_999]) {
          const exact = Math.ceil(((count + 1) * (denominator - numerator)) / denominator);
          for (const alpha of [numerator / denominator, 1 - (denominator - numerator) / denominator]) {
            if (conformalRank(count, alpha) !== exact) wrong.push([count, alpha]);
          }
        }
      }
    }
    expect(wrong).toEqual([]);
  });

  it.each([
    [8, 0.1, 9],
    [12, 0.05, 19],
    [0, 0.3, 3],
    [0, 0.9, 1],
  ])("is infinite for %i scores at alpha %f, and asks for %i", (count, alpha, needed) => {
    const warnings = [];
    expect(conformalThreshold(upTo(count), alpha, { onWarning: (message) => warnings.push(message) }).threshold).toBe(
      Number.POSITIVE_INFINITY,
    );
    expect(warnings).toEqual([expect.stringContaining(`at least ${needed} labels but has ${count}`)]);
    expect(conformalThreshold(upTo(labelsNeeded(alpha)), alpha, { onWarning: silent }).threshold).toBe(needed);
  });

  it("refuses a bad alpha or score", () => {
    for (const alpha of [0, 1, 90, Number.NaN, "0.1"])
      expect(() => conformalThreshold([1], alpha)).toThrow(/alpha .* must be above 0 and below 1/);
    expect(() => conformalThreshold([1, Number.NaN], 0.5)).toThrow(/score at row 1 .* is NaN/);
  });
});

describe("coverage", () => {
  it("over all 2,002 splits of 14 scores is the exact law", () => {
    const counts = [0, 0, 0, 0, 0, 0];
    for (let mask = 0; mask < 1 << 14; mask++) {
      const [calibration, test] = [1, 0].map((bit) => upTo(14).filter((score) => ((mask >> (score - 1)) & 1) === bit));
      if (calibration.length !== 9) continue;
      const { threshold } = conformalThreshold(calibration, 0.2);
      counts[test.filter((score) => score <= threshold).length]++;
    }
    expect(counts).toEqual([6, 40, 144, 360, 660, 792]);
    expect(coverageLaw(9, 5, 8).map((chance) => Math.round(2002 * chance))).toEqual(counts);
  });

  const random = seededRandom(3);
  const nodes = Int32Array.from({ length: 2000 }, (_, at) => at);
  const probabilities = {
    rows: 2000,
    columns: 2,
    values: Float64Array.from(Array.from(nodes, random).flatMap((p) => [p, 1 - p])),
  };
  const classes = Float64Array.from(nodes, (node) => Number(random() > probabilities.values[2 * node]));
  const values = { rows: 2000, columns: 1, values: Float64Array.from(nodes, random) };
  const truths = values.values.map((value) => value + Math.tan(3 * random()));
  const labels = (own, all) => ({
    part: "calibration",
    rows: own,
    values: Float64Array.from(own, (node) => all[node]),
  });

  it.each([
    [
      "LAC",
      (own) => {
        const setOf = predictionSets(
          lac,
          probabilities,
          calibrateSets(lac, probabilities, labels(own, classes), 0.05, silent).threshold,
        );
        return (node) => setOf(node).includes(classes[node]);
      },
    ],
    [
      "the absolute residual",
      (own) => {
        const { threshold } = calibrateIntervals(absoluteResidual, values, labels(own, truths), 0.05, silent);
        return (node) => {
          const [lower, upper] = absoluteResidual.interval(values, node, threshold);
          return lower <= truths[node] && truths[node] <= upper;
        };
      },
    ],
  ])("with %s follows the exact law over 2,000 random splits", (_, calibrate) => {
    const covered = Array.from({ length: 2000 }, () => {
      const order = shuffled(nodes, random);
      return order.subarray(1000).filter(calibrate(order.subarray(0, 1000))).length;
    });
    expect(distanceFromLaw(covered, coverageLaw(1000, 1000, 951))).toBeLessThan(1.95);
    expect(distanceFromLaw(covered, coverageLaw(1000, 1000, 949))).toBeGreaterThan(1.95);
    expect(covered.filter((count) => count >= 923 && count <= 973).length).toBeGreaterThan(0.985 * 2000);
  });
});

describe("ties with the threshold", () => {
  it("are in the set, which lists the best class first", () => {
    const setOf = predictionSets(
      lac,
      { rows: 2, columns: 3, values: Float64Array.of(0.3, 0.1, 0.6, 0.4, 0.3, 0.3) },
      1 - 0.3,
    );
    expect([setOf(0), setOf(1)]).toEqual([
      [2, 0],
      [0, 1, 2],
    ]);
  });

  it("are in the interval despite rounding", () => {
    const number = fc.double({ min: -1e9, max: 1e9, noNaN: true });
    const inside = (value, truth) => {
      const outputs = { rows: 1, columns: 1, values: Float64Array.of(value) };
      const [lower, upper] = absoluteResidual.interval(outputs, 0, absoluteResidual.score(outputs, 0, truth));
      expect(lower <= truth && truth <= upper).toBe(true);
    };
    fc.assert(fc.property(number, number, inside), { seed: 1, numRuns: 2000 });
  });
});
