import { seededRandom, shuffled } from "@graphsure/core";
import { describe, expect, it } from "vitest";
import { coverageLaw, distanceFromLaw } from "../../../test/support/coverage-law.ts";
import { conformalRank, groupNames, lac, scoreRows } from "../src/internal.ts";
import { calibrated, fitted, meanOf, world } from "./worlds.ts";

const SPLITS = 1000;
/** Exceeded by one fair run in a thousand. */
const FAIR = 1.95;
const [classes, values] = [world("classification", { count: 800 }), world("regression", { count: 800 })];

/** `methodFor` is given each split's calibration rows, which an honest method has no use for. */
function coveredCounts(from, pool, methodFor) {
  const random = seededRandom(7);
  let [last, scored] = [];
  return Array.from({ length: SPLITS }, () => {
    const order = shuffled(pool, random);
    const [calibration, test] = [order.subarray(0, pool.length / 2), order.subarray(pool.length / 2)];
    const method = methodFor(calibration);
    if (method !== last) [last, scored] = [method, scoreRows(method, from.estimates, from.scene)];
    return test.filter(calibrated(from, method, calibration, { scored }).covers).length;
  });
}

const law = coverageLaw(200, 200, 181);

describe("coverage over 1,000 random splits follows the exact law", () => {
  const ofClasses = ["lac", "aps", "raps", "saps", "daps", "daps:lac", "daps:raps", "snaps", "snaps:saps"];
  it.each([
    ...ofClasses.map((score) => ["classes", { score }]),
    ...["aps", "raps", "saps"].map((score) => ["classes", { score, randomised: false }]),
    ...["auto", "neighbours", "cf-gnn", "temperature", "vector", "cagcn"].map((method) => ["classes", { method }]),
    ["classes", { method: "rr-gnn", group: "none" }],
    ...["absolute", "scaled", "cqr", "scaled-cqr"].map((score) => ["values", { score }]),
    ...["auto", "neighbours", "cf-gnn"].map((method) => ["values", { method }]),
    ["values", { method: "rr-gnn", group: "none" }],
  ])("for %s with %j", async (kind, options) => {
    const from = kind === "classes" ? classes : values;
    const { method, pool } = await fitted(from, options, { epochs: 40 });
    expect(
      distanceFromLaw(
        coveredCounts(from, pool, () => method),
        law,
      ),
    ).toBeLessThan(FAIR);
  });

  it("but not for a method that reads the calibration labels, nor for a rank that is two off", async () => {
    const { method, pool } = await fitted(classes, {});
    const leaky = (rows) => {
      const scores = lac().scores(classes.estimates);
      for (const row of rows) scores.values[row * 4 + classes.truths[row]] -= 0.01;
      return { ...method, score: { name: "leaky", scores: () => scores } };
    };
    expect(distanceFromLaw(coveredCounts(classes, pool, leaky), law)).toBeGreaterThan(FAIR);
    const honest = coveredCounts(classes, pool, () => method);
    expect(distanceFromLaw(honest, coverageLaw(200, 200, 179))).toBeGreaterThan(FAIR);
  });

  it("with 923 to 973 of 1,000 covered in 99% of splits at alpha 0.05, with or without CF-GNN", async () => {
    const large = world("classification", { count: 4000 });
    for (const name of ["split", "cf-gnn"]) {
      const { method, pool } = await fitted(large, { method: name, alpha: 0.05 }, { epochs: 30 });
      const covered = coveredCounts(large, pool, () => method);
      expect(distanceFromLaw(covered, coverageLaw(1000, 1000, 951))).toBeLessThan(FAIR);
      expect(covered.filter((count) => count >= 923 && count <= 973).length).toBeGreaterThan(0.98 * SPLITS);
    }
  });
});

describe("each Mondrian group follows the law with its own count", () => {
  const laws = new Map();
  /** Where a count lies in its law: uniform if the law holds. */
  function quantileOf(n, m, covered, random) {
    if (!laws.has(`${n} ${m}`)) laws.set(`${n} ${m}`, coverageLaw(n, m, conformalRank(n, 0.1)));
    const chances = laws.get(`${n} ${m}`);
    return chances.slice(0, covered).reduce((sum, chance) => sum + chance, 0) + random() * chances[covered];
  }

  it.each([
    ["classes", { group: "class" }],
    ["classes", { group: "block", score: "aps" }],
    ["values", { group: "community" }],
    ["values", { method: "rr-gnn" }],
  ])("for %s with %j", async (kind, options) => {
    const from = kind === "classes" ? classes : values;
    const { method, pool } = await fitted(from, options, { epochs: 40 });
    const [random, scored, quantiles] = [seededRandom(8), scoreRows(method, from.estimates, from.scene), new Map()];
    for (let split = 0; split < SPLITS; split++) {
      const order = shuffled(pool, random);
      const { calibration, covers } = calibrated(from, method, order.subarray(0, 200), { scored, pool });
      const nameOf = groupNames(method.grouping, from.scene, from.classes, calibration.communities);
      for (const { name, count } of calibration.groups) {
        const own = order.subarray(200).filter((row) => nameOf(row, from.truths[row]) === name);
        quantiles.set(name, [
          ...(quantiles.get(name) ?? []),
          quantileOf(count, own.length, own.filter(covers).length, random),
        ]);
      }
    }
    expect(quantiles.size).toBeGreaterThan(1);
    const tenths = Array.from({ length: 10 }, () => 0.1);
    for (const own of quantiles.values())
      expect(
        distanceFromLaw(
          own.map((quantile) => Math.floor(10 * quantile)),
          tenths,
        ),
      ).toBeLessThan(FAIR);
  });

  it("where one threshold for all leaves the noisy community short", async () => {
    const large = world("regression", { count: 8000, hidden: 0 });
    const noisyCoverage = async (group) => {
      const { method, pool } = await fitted(large, { group, score: "absolute" });
      const { covers } = calibrated(large, method, pool.subarray(0, 2000), { pool });
      return meanOf(
        pool.subarray(2000).filter((row) => row % 4 === 0),
        covers,
      );
    };
    expect(await noisyCoverage("none")).toBeLessThan(0.7);
    expect(await noisyCoverage("community")).toBeGreaterThan(0.85);
  });
});
