import { seededRandom, shuffled } from "@graphsure/core";
import { describe, expect, it } from "vitest";
import { audit } from "../src/audit/audit.ts";
import { coverageBand } from "../src/audit/band.ts";
import { lawOfSum } from "../src/audit/convolve.ts";
import { betaBinomial } from "../src/laws.ts";
import { conformalRank } from "../src/rank.ts";
import { denseOf, graphOf, largestGap, outputsOf, sceneFor, upTo } from "./scenes.ts";

const setsOf = (rows) => ({ rows: rows.length, columns: rows[0].length, members: Uint8Array.from(rows.flat()) });
const labelsOf = (rows, values) => ({ part: "test", rows: Int32Array.from(rows), values: Float64Array.from(values) });
const slice = (name, count, coverage, meanSize) => ({ name, count, coverage, meanSize });

describe("the band", () => {
  it("rests on the law of all 2002 splits of 14 scores", () => {
    expect(
      largestGap(
        betaBinomial(5, 8, 2).masses.map((mass) => mass * 2002),
        [6, 40, 144, 360, 660, 792],
      ),
    ).toBeLessThan(1e-9);
  });

  it("is 923 to 973 of 1000, and everything for an infinite threshold", () => {
    expect(coverageBand([{ count: 1000, rank: 951, tested: 1000 }])).toEqual({
      expected: expect.closeTo(951 / 1001, 12),
      lower: 0.923,
      upper: 0.973,
    });
    expect(coverageBand([{ count: 8, rank: 9, tested: 7 }])).toEqual({ expected: 1, lower: 1, upper: 1 });
  });

  it("sums groups as direct convolution does", () => {
    const laws = [betaBinomial(30, 18, 2), betaBinomial(7, 9, 1), betaBinomial(200, 90, 10)];
    let direct = [1];
    for (const { masses } of laws) {
      const next = new Array(direct.length + masses.length - 1).fill(0);
      for (const [i, a] of direct.entries()) for (const [j, b] of masses.entries()) next[i + j] += a * b;
      direct = next;
    }
    const { first, masses } = lawOfSum(laws);
    expect(
      largestGap(
        direct.map((_, count) => masses[count - first] ?? 0),
        direct,
      ),
    ).toBeLessThan(1e-13);
  });

  it.each([
    [1, 500_000],
    [1000, 500],
    [5, 20],
  ])("has the spread of its law for 500,000 rows in %i groups of %i labels", (groups, count) => {
    const [rank, tested] = [conformalRank(count, 0.1), 500_000 / groups];
    const { expected, lower, upper } = coverageBand(new Array(groups).fill({ count, rank, tested }));
    const variance = (groups * tested * expected * (1 - expected) * (count + 1 + tested)) / (count + 2);
    expect((upper - lower) / ((2 * 2.576 * Math.sqrt(variance)) / 500_000)).toBeCloseTo(1, 1);
  });

  it("holds 99% of simulated Mondrian splits, and little more", () => {
    const random = seededRandom(0);
    const strata = [
      [19, 60],
      [49, 100],
      [4, 10],
    ].map(([count, tested]) => ({ count, tested, rank: conformalRank(count, 0.1) }));
    const { lower, upper } = coverageBand(strata);
    const coverages = Array.from({ length: 5000 }, () => {
      const covered = strata.map(({ count, rank, tested }) => {
        const threshold = new Float64Array(count).map(random).sort()[rank - 1] ?? 1;
        return upTo(tested).filter(() => random() <= threshold).length;
      });
      return (covered[0] + covered[1] + covered[2]) / 170;
    });
    const outside = coverages.filter((coverage) => coverage < lower || coverage > upper).length;
    expect(outside).toBeGreaterThan(10);
    expect(outside).toBeLessThan(70);
  });
});

describe("an audit of sets", () => {
  const input = {
    task: "classification",
    alpha: 0.1,
    classes: ["a", "__proto__", "c"],
    scene: sceneFor(
      graphOf(5, [
        [1, 2],
        [1, 3],
        [1, 4],
      ]),
    ),
    estimates: outputsOf([
      [1, 0, 0],
      [0.9, 0.1, 0],
      [0.5, 0.5, 0],
      [0.9, 0.1, 0],
      [1, 0, 0],
    ]),
    answers: setsOf([
      [1, 1, 1],
      [1, 0, 0],
      [1, 1, 0],
      [1, 0, 0],
      [0, 0, 0],
    ]),
    labels: labelsOf([4, 1, 2, 3], [1, 0, 1, 1]),
    calibration: { count: 19, rank: 18 },
  };

  it("gives the figures worked by hand, as plain data", () => {
    const found = audit(input);
    expect(JSON.parse(JSON.stringify(found))).toStrictEqual(found);
    expect(found).toMatchObject({
      count: 4,
      coverage: 0.5,
      band: { expected: 0.9, lower: 0.25, upper: 1 },
      byClass: [slice("a", 1, 1, 1), slice("__proto__", 3, 1 / 3, 1)],
      byDegree: [slice("1", 3, 1 / 3, 1), slice("3", 1, 1, 1)],
      byCommunity: [slice("community 1", 4, 0.5, 1)],
      bySize: [slice("0", 1, 0, 0), slice("1", 2, 0.5, 1), slice("2", 1, 1, 2)],
      sets: { meanSize: 1, sizeCounts: [1, 2, 1], singletonShare: 0.5, emptyShare: 0.25 },
    });
    const { ece, brier, nll, reliability } = found.probabilities;
    expect(largestGap([ece, brier, nll], [2.3 / 4, 4.14 / 4, -Math.log(1e-12 * 0.9 * 0.5 * 0.1) / 4])).toBeLessThan(
      1e-12,
    );
    expect(reliability.map(({ count, confidence, accuracy }) => [count, confidence, accuracy])).toEqual([
      [1, 0.5, 0],
      [2, 0.9, 0.5],
      [1, 1, 0],
    ]);
  });

  it("gives each group its own band, and none without a rank", () => {
    const calibration = { count: 19, rank: 18, groups: [{ name: "1", count: 19, rank: 18 }] };
    const { band, byGroup } = audit({ ...input, calibration, groupOf: (_, truth) => String(truth) });
    expect(byGroup).toMatchObject([
      { name: "1", count: 3, band: { expected: 0.9, lower: 1 / 3, upper: 1 } },
      { name: "0", count: 1, band: { expected: 1, lower: 1, upper: 1 } },
    ]);
    expect(band).toEqual({ expected: expect.closeTo(3.7 / 4, 12), lower: 0.5, upper: 1 });
    expect(audit({ ...input, calibration: undefined }).band).toBeUndefined();
  });

  it("measures the covered share of many labels", () => {
    const found = audit({
      ...input,
      task: "multilabel",
      labels: labelsOf([1, 2, 4], [1, 1, 0, 1, 1, Number.NaN, 0, 0, 0]),
    });
    expect(found).toMatchObject({
      coverage: 2.5 / 3,
      byClass: [slice("a", 2, 1, 1.5), slice("__proto__", 2, 0.5, 1.5)],
    });
    expect([found.band, found.probabilities]).toEqual([undefined, undefined]);
  });

  it("has no figures without test rows", () => {
    const empty = { byGroup: [], byClass: [], byDegree: [], byCommunity: [], bySize: [] };
    expect(audit({ ...input, labels: labelsOf([], []) })).toStrictEqual({ alpha: 0.1, count: 0, ...empty });
  });
});

describe("an audit of intervals", () => {
  function auditOf(ends, truths, scene = sceneFor(graphOf(truths.length))) {
    const [lower, upper] = [0, 1].map((end) => Float64Array.from(ends, (both) => both[end]));
    const estimates = outputsOf(truths.map((_, row) => [row]));
    const labels = labelsOf(upTo(truths.length), truths);
    return audit({
      task: "regression",
      alpha: 0.1,
      classes: [],
      scene,
      estimates,
      answers: { lower, upper },
      labels,
      calibration: { count: 99, rank: 90 },
    });
  }

  it("gives widths and the Winkler score", () => {
    const { coverage, intervals } = auditOf(
      [
        [0, 1],
        [0, 2],
        [0, 6],
      ],
      [1, 3, -0.5],
    );
    expect([coverage, intervals]).toEqual([1 / 3, { meanWidth: 3, medianWidth: 2, winklerScore: 13 }]);
  });

  it("gives no NaN for unbounded intervals", () => {
    const found = auditOf(
      Array.from(upTo(100), (row) => (row < 60 ? [-Infinity, Infinity] : [0, row])),
      [...upTo(100)],
    );
    expect(found.intervals).toEqual({ meanWidth: Infinity, medianWidth: Infinity, winklerScore: Infinity });
    expect(found.bySize.map(({ name, count }) => [name, count])).toEqual([
      ["60 to 79", 20],
      ["80 to 99", 20],
      ["Infinity", 60],
    ]);
    expect(JSON.stringify(found, (_, value) => (Number.isNaN(value) ? "NaN" : value))).not.toContain("NaN");
  });

  it("takes widths that differ only by rounding as one", () => {
    const values = Array.from(upTo(100), (row) => row * 1.37);
    expect(
      auditOf(
        values.map((value) => [value - 0.35, value + 0.35]),
        values,
      ).bySize.map(({ name }) => name),
    ).toEqual(["0.7"]);
  });

  it("finds a slab that is covered badly, and invents none", () => {
    const random = seededRandom(1);
    const points = Array.from({ length: 3000 }, () => [random(), random(), random()]);
    const scene = sceneFor(graphOf(3000), { features: denseOf(points) });
    const ends = points.map(() => [0, 0.5]);
    const missed = points.map(([x, y]) => Number(Math.abs(x - y) < 0.1 && random() < 0.55));
    expect(auditOf(ends, missed, scene).worstSlab.coverage).toBeLessThan(0.6);
    const even = auditOf(ends, [...shuffled(Int32Array.from(missed), random)], scene);
    expect(Math.abs(even.worstSlab.coverage - even.coverage)).toBeLessThan(0.06);
  }, 30_000);

  it("looks for the slab in the estimates when there are no features", () => {
    const truths = Array.from(upTo(400), (row) => Number(row >= 300));
    expect(
      auditOf(
        truths.map(() => [0, 0.5]),
        truths,
      ).worstSlab.coverage,
    ).toBe(0);
  });

  it("lists few communities, which hold every test row, and none for whole graphs", () => {
    const stars = Array.from(upTo(1000), (node) => [node, node - (node % 50)]);
    const [ends, truths] = [stars.map(() => [0, 1]), stars.map(() => 0)];
    expect(auditOf(ends, truths, sceneFor(graphOf(1000, stars))).byCommunity.map(({ count }) => count)).toEqual([
      ...new Array(12).fill(50),
      400,
    ]);
    expect(auditOf([[0, 1]], [0], sceneFor([graphOf(2, [[0, 1]])], { level: "graph" })).byCommunity).toEqual([]);
  });
});
