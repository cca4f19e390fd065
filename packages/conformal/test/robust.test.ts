import { drawNormal, seededRandom } from "@graphsure/core";
import { describe, expect, test } from "vitest";
import { conformalThreshold, medianBounds, robustAlpha } from "../src/index.ts";
import { largestRadius } from "../src/robust/level.ts";
import { normalCdf, normalQuantile, shiftedChance } from "../src/robust/normal.ts";

const range = (count) => Array.from({ length: count }, (_, at) => at);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const bitsOf = (word, count) => range(count).map((at) => (word >> at) & 1);

test("the normal law agrees with tables, far into the tail", () => {
  const table = [
    [0, 0.5],
    [1, 0.8413447460685429],
    [-1.96, 0.024997895148220435],
    [-2, 0.022750131948179195],
    [-5, 2.866515718791933e-7],
    [-10, 7.61985302416047e-24],
  ];
  for (const [x, chance] of table) {
    expect(normalCdf(x) / chance).toBeCloseTo(1, 11);
    expect(normalQuantile(chance)).toBeCloseTo(x, 11);
  }
  expect([normalCdf(-Infinity), normalCdf(Infinity)]).toEqual([0, 1]);
});

describe("robustAlpha", () => {
  test("gives the exact values", () => {
    expect(1 - robustAlpha(0.1, { noise: 0.5, radius: 0.25 })).toBeCloseTo(0.962589, 6);
    expect(shiftedChance(0.9, -0.5)).toBeCloseTo(0.782761, 6);
    for (const kind of ["gaussian", "laplace", "uniform"]) {
      expect(robustAlpha(0.1, { kind, noise: 1, radius: 0 })).toBe(0.1);
      expect(robustAlpha(0.1, { kind, noise: 0, radius: 1 })).toBe(0);
    }
    const deleting = { kind: "flips", addChance: 0, deleteChance: 0.7, additions: 0, deletions: 3 };
    expect(robustAlpha(0.1, deleting)).toBeCloseTo(0.1 * 0.7 ** 3, 14);
  });

  const DENSITIES = {
    gaussian: (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI),
    laplace: (x) => Math.exp(-Math.abs(x)) / 2,
    uniform: (x) => Number(Math.abs(x) < 1) / 2,
  };
  test.each(Object.keys(DENSITIES))("under %s noise, it is the worst event on a fine grid", (kind) => {
    const step = 0.002;
    for (const [alpha, radius] of [
      [0.1, 0.1],
      [0.3, 0.5],
      [0.8, 0.4],
    ]) {
      const cells = range(12_000)
        .map((at) => (at - 5999.5) * step)
        .map((x) => [step * DENSITIES[kind](x), step * DENSITIES[kind](x - radius)])
        .filter(([, moved]) => moved > 0)
        .sort((a, b) => a[0] / a[1] - b[0] / b[1]);
      let [clean, left] = [0, alpha];
      for (const [own, moved] of cells) {
        const share = Math.min(1, left / moved);
        [clean, left] = [clean + share * own, left - share * moved];
      }
      expect(robustAlpha(alpha, { kind, noise: 3, radius: 3 * radius })).toBeCloseTo(clean, 4);
    }
  });

  test("under flips, it is the worst of all events, inputs and perturbations of three bits", () => {
    const worstOf = (alpha, { addChance, deleteChance, additions, deletions }) => {
      const ones = (bit) => (bit ? 1 - deleteChance : addChance);
      const chanceOf = (from, to) =>
        bitsOf(from, 3).reduce((chance, bit, at) => chance * ((to >> at) & 1 ? ones(bit) : 1 - ones(bit)), 1);
      const events = range(8).map((from) =>
        range(256).map((event) => sum(bitsOf(event, 8).map((isIn, to) => isIn * chanceOf(from, to)))),
      );
      let worst = 1;
      for (const [clean, moved] of range(64).map((pair) => [pair >> 3, pair & 7])) {
        if (sum(bitsOf(moved & ~clean, 3)) > additions || sum(bitsOf(clean & ~moved, 3)) > deletions) continue;
        const [before, after] = [events[clean], events[moved]];
        // An event may hold one more outcome by the toss of a coin.
        for (let event = 0; event < 256; event++) {
          for (let more = 1; more < 256; more *= 2) {
            const share = (alpha - after[event]) / (after[event | more] - after[event]);
            if (share >= 0 && share <= 1)
              worst = Math.min(worst, before[event] + share * (before[event | more] - before[event]));
          }
        }
      }
      return worst;
    };
    for (const [addChance, deleteChance, additions, deletions] of [
      [0.2, 0.6, 1, 2],
      [0.05, 0.8, 2, 0],
      [0.3, 0.3, 0, 0],
      [0, 0.95, 1, 1],
      [0, 0.5, 1, 0],
      [0.7, 0.6, 2, 1],
    ]) {
      const threat = { kind: "flips", addChance, deleteChance, additions, deletions };
      for (const alpha of [0.11, 0.43]) expect(robustAlpha(alpha, threat)).toBeCloseTo(worstOf(alpha, threat), 12);
    }
  });

  test("the threshold is finite up to the largest radius, and no further", () => {
    const thresholdAt = (radius) =>
      conformalThreshold(range(200), robustAlpha(0.1, { noise: 0.5, radius }), { onWarning() {} }).threshold;
    const largest = largestRadius(200, 0.1, 0.5);
    expect([0.9999, 1.0001].map((factor) => thresholdAt(factor * largest))).toEqual([199, Infinity]);
    expect(largestRadius(5, 0.1, 0.5)).toBe(0);
  });

  /** Clean and worst-case coverage of a linear score that is all noise, of which a community shares this much. */
  function coverages(shared, draws) {
    const [random, alpha] = [seededRandom(1, draws), robustAlpha(0.1, { noise: 1, radius: 0.5 })];
    const score = (common) => Math.sqrt(shared) * common + Math.sqrt(1 - shared) * drawNormal(random);
    const pass = () => range(4).map(() => drawNormal(random));
    const tests = range(600).flatMap(() => {
      const first = pass();
      const scores = range(200).map((node) => score(draws === "own" ? drawNormal(random) : first[node % 4]));
      const { threshold } = conformalThreshold(scores, alpha);
      return range(10).flatMap(() => (draws === "same" ? first : pass()).map((common) => score(common) - threshold));
    });
    return [0, 0.5].map((shift) => tests.filter((excess) => excess + shift <= 0).length / tests.length);
  }

  test("a linear score attains the bound, and in dense communities only a draw for each node keeps it", () => {
    for (const [clean, attacked] of [coverages(0, "one"), coverages(0.98, "own")]) {
      expect(Math.abs(clean - 0.965)).toBeLessThan(0.01);
      expect(Math.abs(attacked - 0.907)).toBeLessThan(0.012);
    }
    const [[fresh, freshAttacked], [same, sameAttacked]] = ["one", "same"].map((draws) => coverages(0.98, draws));
    expect(Math.abs(fresh - 0.84)).toBeLessThan(0.04);
    expect(Math.abs(freshAttacked - 0.71)).toBeLessThan(0.04);
    expect(same).toBeGreaterThan(0.955);
    expect(Math.abs(sameAttacked - 0.67)).toBeLessThan(0.05);
  });

  test("refuses a threat that is incomplete or mixed", () => {
    expect(() => robustAlpha(0.1, { noise: 1 })).toThrow("robustAlpha needs radius");
    expect(() => robustAlpha(0.1, { noise: 1, radius: -1 })).toThrow("radius (--radius) is -1");
    expect(() => robustAlpha(0.1, { kind: "flips", noise: 1 })).toThrow('no option "noise"');
    expect(() => robustAlpha(0.1)).toThrow("must be an object");
  });
});

describe("medianBounds", () => {
  const ranksOf = (count, options) => {
    const { lower, upper } = medianBounds(
      range(count).map((at) => count - at),
      options,
    );
    return [lower, upper];
  };

  test("takes the exact ranks", () => {
    expect(ranksOf(1000, { radius: 0, noise: 2 })).toEqual([459, 542]);
    expect(ranksOf(1000, { radius: 2, noise: 2 })).toEqual([130, 871]);
    expect(ranksOf(100, { radius: 4, noise: 2 })).toEqual([-Infinity, Infinity]);
    expect(medianBounds([7, 7], { radius: 0, noise: 0 })).toEqual({ median: 7, lower: -Infinity, upper: Infinity });
    expect(medianBounds([9, 1, 4, 2], { radius: 1, noise: 1 }).median).toBe(3);
  });

  test("its lower rank is the largest that fails seldom enough, over all outcomes of twelve draws", () => {
    for (const [radius, failure] of [
      [0, 0.1],
      [0.3, 0.2],
      [0.6, 0.5],
    ]) {
      const below = normalCdf(-radius);
      const counts = range(4096).map((outcome) => sum(bitsOf(outcome, 12)));
      const fails = (rank) => sum(counts.map((count) => (count < rank) * below ** count * (1 - below) ** (12 - count)));
      const rank = range(13).findLast((one) => fails(one) <= failure / 2);
      expect(ranksOf(12, { radius, noise: 1, failure })).toEqual([rank, 13 - rank]);
    }
  });

  test("a linear score's bounds hold its whole range as often as promised, and little more", () => {
    const random = seededRandom(2);
    const held = range(500).filter(() => {
      // w x = 3 and |w| = 2.
      const scores = range(200).map(() => 3 + 2 * 0.5 * drawNormal(random));
      const { lower, upper } = medianBounds(scores, { radius: 0.25, noise: 0.5, failure: 0.2 });
      return lower <= 2.5 && upper >= 3.5;
    });
    expect(held.length / 500).toBeGreaterThan(0.78);
    expect(held.length / 500).toBeLessThan(0.9);
  });

  test("refuses scores that are missing or not finite", () => {
    expect(() => medianBounds([], { radius: 1, noise: 1 })).toThrow("has no scores");
    expect(() => medianBounds([1, Number.NaN], { radius: 1, noise: 1 })).toThrow("row 1");
    expect(() => medianBounds([1], { radius: 1 })).toThrow("needs noise");
  });
});
