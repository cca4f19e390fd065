import { describe, expect, it } from "vitest";
import { coverageLaw } from "../../../test/support/coverage-law.ts";
import { conformalRank, conformalThreshold, labelsNeeded } from "../src/rank.ts";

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
});
