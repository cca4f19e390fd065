import { InputError, seededRandom, shuffled } from "@graphsure/core";
import { describe, expect, it } from "vitest";
import { communityGroups } from "../src/calibrators/communities.ts";
import { napsThresholds } from "../src/calibrators/naps.ts";
import { weightedThresholds } from "../src/calibrators/weighted.ts";
import { certifyRisk } from "../src/certify.ts";
import { conformalPValues } from "../src/p-values.ts";
import { conformalThreshold } from "../src/rank.ts";
import { graphOf, randomEdges, sceneFor, upTo } from "./scenes.ts";

const sum = (values) => values.reduce((total, one) => total + one, 0);

/** For whole weights and a whole percentage, so nothing is rounded. */
function leastCovering(scores, weights, own, percent) {
  const mass = (limit) => sum(weights.filter((_, at) => scores[at] <= limit));
  return (
    scores.toSorted((a, b) => a - b).find((t) => 100 * mass(t) >= (100 - percent) * (sum(weights) + own)) ?? Infinity
  );
}

describe("weighted thresholds", () => {
  it("give 3 for a light new row and Infinity for a heavy one", () => {
    expect([1, 10, 1e308].map(weightedThresholds([1, 2, 3], [10, 10, 10], 0.1))).toEqual([3, Infinity, Infinity]);
    expect([0, 1].map(weightedThresholds([], [], 0.1))).toEqual([Infinity, Infinity]);
  });

  it.each([1, 0.1, 1 / 3, 1e308, 1e-320])("are the rank rule when every weight is %d", (weight) => {
    for (const alpha of [0.01, 0.05, 0.1, 1 - 0.9, 0.29, 0.3, 1 / 3, 0.7, 0.999]) {
      for (let count = 0; count < 130; count++) {
        const found = weightedThresholds(upTo(count), new Array(count).fill(weight), alpha)(weight);
        expect(found).toBe(conformalThreshold(upTo(count), alpha, { onWarning() {} }).threshold);
      }
    }
  });

  it("agree with brute force, with ties and weights of 0", () => {
    const random = seededRandom(0);
    const below = (most) => Math.floor(random() * most);
    for (let round = 0; round < 2000; round++) {
      const [scores, weights] = [12, 7].map((most) => Array.from({ length: 15 }, () => below(most)));
      const [own, percent] = [below(8), 5 + 5 * below(15)];
      expect(weightedThresholds(scores, weights, percent / 100)(own)).toBe(
        leastCovering(scores, weights, own, percent),
      );
    }
  });
});

describe("NAPS", () => {
  it.each([
    ["none", [12, 12, 12]],
    ["inverse", [12, 6, 4]],
    ["halving", [12, 6, 3]],
  ])("with decay %s agrees with brute force", (decay, twelfths) => {
    const random = seededRandom(1);
    const edges = randomEdges(70, 150, random);
    const rows = shuffled(upTo(70), random).slice(0, 40);
    const scores = Array.from(rows, () => Math.floor(30 * random()));
    for (const hops of [1, 2, 3]) {
      const expected = Array.from(upTo(70), (node) => {
        const distances = new Map([[node, 0]]);
        for (let hop = 0; hop < hops; hop++)
          for (const [a, b] of edges.flatMap((ends) => [ends, ends.toReversed()]))
            if (distances.get(a) === hop && !distances.has(b)) distances.set(b, hop + 1);
        return leastCovering(
          scores,
          Array.from(rows, (row) => twelfths[distances.get(row) - 1] ?? 0),
          12,
          25,
        );
      });
      expect(expected.some(Number.isFinite) && expected.includes(Infinity)).toBe(true);
      expect([
        ...napsThresholds(sceneFor(graphOf(70, edges)).neighbours(), rows, scores, 0.25, { hops, decay }),
      ]).toEqual(expected);
    }
  });

  it("refuses a hub that would make it quadratic, unless it stays within one hop", () => {
    const star = sceneFor(
      graphOf(
        50_001,
        Array.from(upTo(50_000), (leaf) => [50_000, leaf]),
      ),
    ).neighbours();
    expect(() => napsThresholds(star, upTo(99), upTo(99), 0.1)).toThrow(/limit is 2e\+9. Lower hops/);
    expect(napsThresholds(star, upTo(99), upTo(99), 0.1, { hops: 1 })[50_000]).toBe(89);
  });
});

describe("community groups", () => {
  /** Communities of the given sizes, with edges between their first nodes. */
  function planted(sizes, links) {
    const communities = Int32Array.from(sizes.flatMap((size, at) => new Array(size).fill(at)));
    const edges = links.map((ends) => ends.map((end) => communities.indexOf(end)));
    const groups = communityGroups(
      { ...sceneFor(graphOf(communities.length, edges)), communities: () => communities },
      upTo(communities.length),
      0.5,
      0.5,
    );
    return sizes.map((_, at) => groups[communities.indexOf(at)]);
  }

  it("merge a small community into the neighbour with most shared edges, smallest first", () => {
    expect(
      planted(
        [20, 30, 5],
        [
          [2, 0],
          [2, 0],
          [2, 1],
        ],
      ),
    ).toEqual([1, 0, 1]);
    expect(
      planted(
        [40, 15, 6],
        [
          [1, 0],
          [1, 0],
          [2, 1],
        ],
      ),
    ).toEqual([0, 1, 1]);
    // Together, 2 and 3 share four edges with 1 and three with 0.
    const links = [
      [2, 3, 5],
      [2, 1, 2],
      [3, 1, 2],
      [3, 0, 3],
    ].flatMap(([a, b, times]) => new Array(times).fill([a, b]));
    expect(planted([40, 20, 2, 3], links)).toEqual([0, 1, 1, 1]);
  });

  it("gather isolated leftovers, and merge them too if they are few", () => {
    expect(planted([30, 10, 9, 1], [])).toEqual([0, 1, 1, 1]);
    expect(planted([30, 21, 2, 1], [])).toEqual([0, 1, 1, 1]);
    expect(planted([3, 2], [])).toEqual([0, 0]);
  });

  it("give edges their source's community, or the shared one and one more for those that cross", () => {
    const edges = [
      [0, 1, 14],
      [2, 3, 12],
      [1, 2, 10],
    ].flatMap(([a, b, times]) => new Array(times).fill([a, b]));
    const groupsOf = (directed) => {
      const scene = {
        ...sceneFor(graphOf(4, edges, { directed }), { level: "edge" }),
        communities: () => Int32Array.of(0, 0, 1, 1),
      };
      const groups = communityGroups(scene, upTo(36), 1, 0.5);
      return [groups[0], groups[14], groups[26]];
    };
    expect([groupsOf(false), groupsOf(true)]).toEqual([
      [0, 1, 2],
      [0, 1, 0],
    ]);
  });

  it("are large enough and do not depend on the order of the pool, from Louvain's communities", () => {
    const random = seededRandom(2);
    const blocks = [0, 400, 800, 1200, 1600].flatMap((first) =>
      randomEdges(400, 450, random).map((ends) => ends.map((end) => first + end)),
    );
    const scene = sceneFor(graphOf(2000, [...blocks, ...randomEdges(2000, 10, random)]));
    const pool = shuffled(upTo(2000), random).slice(0, 1400);
    const groups = communityGroups(scene, pool, 0.5, 0.1);
    const sizes = Array.from(
      upTo(Math.max(...groups) + 1),
      (group) => pool.filter((row) => groups[row] === group).length,
    );
    expect(sizes.length).toBeGreaterThan(3);
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(100);
    expect(communityGroups(scene, pool.toSorted(), 0.5, 0.1)).toEqual(groups);
  });

  it.each([100_000, 300])(
    "merge 100,000 communities of one node, %i of them in the pool",
    (count) => {
      const graph = graphOf(100_000, randomEdges(100_000, 150_000, seededRandom(3)));
      const groups = communityGroups({ ...sceneFor(graph), communities: () => upTo(100_000) }, upTo(count), 0.5, 0.1);
      const sizes = new Int32Array(new Set(groups).size);
      for (const group of groups.subarray(0, count)) sizes[group]++;
      expect(Math.min(...sizes)).toBeGreaterThanOrEqual(100);
    },
    60_000,
  );
});

describe("p-values", () => {
  it("count the calibration scores that are at least as large", () => {
    expect([...conformalPValues([3, 1, 2, 4], [5, 0, 3, Infinity])]).toEqual([1 / 5, 1, 3 / 5, 1 / 5]);
  });

  it("are uniform when smoothed, though scores tie", () => {
    const random = seededRandom(4);
    const draw = (length) => Array.from({ length }, () => Math.floor(3 * random()));
    const values = Float64Array.from(upTo(4000), (seed) => conformalPValues(draw(4), draw(1), { seed })[0]).sort();
    // The 99.9% point of the Kolmogorov statistic.
    expect(Math.max(...values.map((p, at) => Math.abs(p - at / 4000)))).toBeLessThan(1.95 / Math.sqrt(4000));
  });
});

describe("certifyRisk", () => {
  it("does not certify 7 errors in 10 against a limit of 0.9", () => {
    expect(certifyRisk({ errors: 7, count: 10, limit: 0.9, level: 0.05 })).toEqual({
      pValue: expect.closeTo(0.0701908264, 10),
      certified: false,
    });
    expect(certifyRisk({ errors: 6, count: 10, limit: 0.9, level: 0.05 }).certified).toBe(true);
  });

  it("keeps its precision far in the tail and for large counts", () => {
    const pValue = (errors, count, limit) => certifyRisk({ errors, count, limit, level: 0.05 }).pValue;
    expect(pValue(0, 2000, 0.1) / 0.9 ** 2000).toBeCloseTo(1, 9);
    expect(pValue(5e6, 1e7 + 1, 0.5)).toBeCloseTo(0.5, 10);
    expect([pValue(0, 0, 0.1), pValue(10, 10, 0.1), pValue(0, 1e6, 0.5)]).toEqual([1, 1, 0]);
  });
});

it.each([
  [() => weightedThresholds([1, Number.NaN], [1, 1], 0.1), /score at row 1.*NaN/],
  [() => weightedThresholds([1, 2], [1, -1], 0.1), /weight at row 1.*-1/],
  [() => weightedThresholds([1], [Infinity], 0.1), /weight at row 0/],
  [() => weightedThresholds([1, 2], [1], 0.1), /2 scores and 1 weights/],
  [() => weightedThresholds([1], [0], 0.1), /Every weight is 0/],
  [() => weightedThresholds([1], [1], 90), /alpha.*90/],
  [() => weightedThresholds([1], [1], 0.1)(Number.NaN), /new row's weight/],
  [() => conformalPValues([1], 5), /must be an array/],
  [() => conformalPValues([1], ["2"]), /score at row 0/],
  [() => conformalPValues([1], [2], { seed: 0.5 }), /seed/],
  [() => certifyRisk({ errors: 0.7, count: 10, limit: 0.9, level: 0.05 }), /errors.*whole number/],
  [() => certifyRisk({ errors: 11, count: 10, limit: 0.9, level: 0.05 }), /11 errors among 10/],
  [() => certifyRisk({ errors: 1, count: 10, limit: 0.9 }), /needs level/],
  [() => communityGroups(sceneFor([graphOf(2)], { level: "graph" }), upTo(1), 0.5, 0.1), /no community/],
])("refuses bad input (%#)", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
