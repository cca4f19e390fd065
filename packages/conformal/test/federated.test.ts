import { seededRandom } from "@graphsure/core";
import { describe, expect, it } from "vitest";
import { quantileCoverages } from "../src/federated/coverage.ts";
import { pooledThreshold, scoreHistogram, weightedMeanThreshold } from "../src/federated/pooling.ts";
import { planQuantiles } from "../src/federated/quantile-plan.ts";
import { conformalRank, conformalThreshold } from "../src/rank.ts";

const alike = (parts, count, rank) => quantileCoverages(new Array(parts).fill({ count, rank }));

describe("the coverage of a quantile of quantiles", () => {
  it("has the known values", () => {
    expect(alike(2, 2, 1)[1]).toBeCloseTo(7 / 15, 11);
    expect(alike(2, 2, 2)[0]).toBeCloseTo(8 / 15, 11);
    expect(alike(5, 19, 18)[2]).toBeCloseTo(0.9093, 4);
    expect(alike(22, 45, 42)[7]).toBeCloseTo(0.9012, 4);
    expect(alike(22, 45, 42)[4]).toBeCloseTo(0.8816, 4);
  });

  it.each([
    [1, 1],
    [19, 18],
    [19, 20],
    [1_000_000, 1],
    [1_000_000, 900_001],
    [1_000_000, 1_000_000],
  ])("is the rank rule's for one part of %i at rank %i", (count, rank) => {
    expect(alike(1, count, rank)[0]).toBeCloseTo(rank / (count + 1), 10);
  });

  it("equals a count over every order of the scores of unequal parts", () => {
    const parts = [
      { count: 1, rank: 2 },
      { count: 2, rank: 1 },
      { count: 3, rank: 3 },
      { count: 4, rank: 2 },
    ];
    // The chance of each number of parts below the new score, as the scores are drawn from the lowest up.
    const law = [0, 0, 0, 0, 0];
    (function draw(left, chance) {
      const share = chance / left.reduce((sum, count) => sum + count, 1);
      law[parts.filter(({ count, rank }, at) => count - left[at] >= rank).length] += share;
      for (const [at, count] of left.entries()) if (count > 0) draw(left.with(at, count - 1), share * count);
    })([1, 2, 3, 4], 1);
    for (const [at, coverage] of quantileCoverages(parts).entries())
      expect(coverage).toBeCloseTo(
        law.slice(0, at + 1).reduce((a, b) => a + b),
        11,
      );
  });

  it("is planned as a search of every pair of ranks would", () => {
    for (const [sites, count, alpha] of [
      [5, 19, 0.1],
      [3, 30, 0.25],
      [8, 4, 0.1],
      [1, 19, 0.1],
      [2, 2, 0.1],
    ]) {
      const all = Array.from({ length: count + 1 }, (_, at) => [...alike(sites, count, at + 1)]).flat();
      const { siteAlpha, rank, coverage } = planQuantiles(new Array(sites).fill(count), alpha);
      expect(coverage).toBeCloseTo(Math.min(...all.filter((one) => one >= 1 - alpha - 1e-9)), 10);
      expect(alike(sites, count, conformalRank(count, siteAlpha))[rank - 1]).toBe(coverage);
    }
    expect(planQuantiles([5, 80, 20], 0.1)).toEqual(planQuantiles([80, 20, 5], 0.1));
  });
});

it("FedWQ-CP weighs thresholds by size, and keeps an infinite one", () => {
  expect(weightedMeanThreshold([0.2, 0.6], [100, 300])).toBeCloseTo(0.5, 15);
  expect(weightedMeanThreshold([0.2, Infinity], [100, 3])).toBe(Infinity);
});

it.each([false, true])("pooling (tight: %s) is at most one bin above the exact score, in any order", (tight) => {
  const [random, grid] = [seededRandom(1), { range: [0.1, 0.8], bins: 7 }];
  let finite = 0;
  for (let trial = 0; trial < 300; trial++) {
    // Many scores lie on an edge, and some outside the range.
    const sites = [9, 14, 2].map((length) => Array.from({ length }, () => Math.floor(20 * random()) / 20));
    const [alpha, sorted] = [0.05 + 0.9 * random(), sites.flat().sort((a, b) => a - b)];
    const [a, b, c] = sites.map((scores) => scoreHistogram(scores, grid));
    const exact = sorted[tight ? Math.ceil((1 - alpha) * 25) : Math.ceil((1 - alpha) * 28) - 1] ?? Infinity;
    const threshold = pooledThreshold([a, b, c], grid, alpha, tight);
    expect(threshold).toBeGreaterThanOrEqual(exact);
    if (exact <= 0.8) expect(threshold).toBeLessThanOrEqual(Math.max(exact, 0.1) + 0.1 + 1e-12);
    finite += Number(exact <= 0.8);
    expect(pooledThreshold([c, a, b], grid, alpha, tight)).toBe(threshold);
    const joined = scoreHistogram([...sites[0], ...sites[1]], grid);
    expect(joined).toEqual(a.map((count, bin) => count + b[bin]));
  }
  expect(finite).toBeGreaterThan(150);
});

it("pooling covers on average over every choice of the sites' new scores, where the central rank does not", () => {
  const [random, grid] = [seededRandom(2), { range: [0, 64], bins: 64 }];
  const least = { pooled: 1, tight: 1, central: 1 };
  for (let trial = 0; trial < 150; trial++) {
    // Each site has a bag of scores, any one of which is the new one. The bags overlap more or less.
    const bags = [6, 3, 2].map((length) => {
      const start = 30 * random();
      return Array.from({ length }, () => Math.ceil(start + 30 * random()));
    });
    const [alpha, covered] = [0.13 + 0.6 * random(), { pooled: 0, tight: 0, central: 0 }];
    for (let choice = 0; choice < 36; choice++) {
      const picks = [choice % 6, Math.floor(choice / 6) % 3, Math.floor(choice / 18)];
      const sites = bags.map((bag, at) => bag.toSpliced(picks[at], 1));
      const histograms = sites.map((scores) => scoreHistogram(scores, grid));
      const [pooled, tight] = [false, true].map((isTight) => pooledThreshold(histograms, grid, alpha, isTight));
      const central = conformalThreshold(sites.flat(), alpha).threshold;
      for (const [name, threshold] of Object.entries({ pooled, tight, central }))
        for (const [at, bag] of bags.entries())
          if (bag[picks[at]] <= threshold)
            covered[name] += (name === "pooled" ? bag.length / 11 : sites[at].length / 8) / 36;
    }
    for (const name of Object.keys(least)) least[name] = Math.min(least[name], covered[name] - (1 - alpha));
  }
  expect(Math.min(least.pooled, least.tight)).toBeGreaterThanOrEqual(0);
  expect(least.central).toBeLessThan(-0.01);
});
