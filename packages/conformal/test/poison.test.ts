import { seededRandom } from "@graphsure/core";
import { describe, expect, it } from "vitest";
import { poisonedSetBounds, setsOfParts } from "../src/poison/certificate.ts";
import { partitionOf } from "../src/poison/partition.ts";
import { partitionedThreshold } from "../src/poison/partitioned-threshold.ts";
import { voteScores } from "../src/poison/votes.ts";
import { conformalThreshold } from "../src/rank.ts";

const range = (length) => Array.from({ length }, (_, at) => at);
const keyed = (scores) => new Map(scores.map((score, at) => [`k${at}`, score]));
const table = (rows) => ({ rows: rows.length, columns: rows[0].length, values: Float64Array.from(rows.flat()) });
const quiet = { onWarning() {} };

/** Every way to share out the votes. */
const tallies = (voters, classes) =>
  classes === 1
    ? [[voters]]
    : range(voters + 1).flatMap((own) => tallies(voters - own, classes - 1).map((rest) => [own, ...rest]));

describe("vote scores", () => {
  it("are 1 - softmax of the shares", () => {
    const powers = [0.75, 0, 0.25].map(Math.exp);
    for (const [at, score] of voteScores(table([[3, 0, 1]])).values.entries())
      expect(score).toBeCloseTo(1 - powers[at] / (powers[0] + powers[1] + powers[2]), 15);
  });

  it.each([
    [2, 2],
    [7, 3],
    [5, 4],
    [4, 5],
  ])("have bounds that equal enumeration to the bit, for %i voters and %i classes", (voters, classes) => {
    const all = tallies(voters, classes);
    const scores = voteScores(table(all)).values;
    for (const changed of range(voters + 2)) {
      const reach = (pick) =>
        all.flatMap((own) => {
          const near = range(all.length).filter(
            (other) => own.reduce((sum, votes, at) => sum + Math.abs(votes - all[other][at]), 0) <= 2 * changed,
          );
          return range(classes).map((at) => pick(...near.map((other) => scores[other * classes + at])));
        });
      expect([...voteScores(table(all), changed, "lowest").values]).toEqual(reach(Math.min));
      expect([...voteScores(table(all), changed, "highest").values]).toEqual(reach(Math.max));
    }
  });
});

describe("a partitioned threshold", () => {
  const random = seededRandom(0);
  const scores = range(1000).map(random);

  it.each(["majority", "exact"])("by the rule %s is split conformal's for one part, and ignores order", (rule) => {
    for (const some of [scores, scores.slice(0, 19)])
      expect(partitionedThreshold(keyed(some), 0.1, { rule, parts: 1 }).threshold).toBe(
        conformalThreshold(some, 0.1).threshold,
      );
    expect(partitionedThreshold(new Map([...keyed(scores)].reverse()), 0.1, { rule, poisoned: 3 })).toEqual(
      partitionedThreshold(keyed(scores), 0.1, { rule, poisoned: 3 }),
    );
  });

  it("takes one part and the majority rule by default", () => {
    expect(partitionedThreshold(keyed(scores), 0.1)).toMatchObject({ parts: 1, rank: 1, partAlpha: 0.1 });
    const { rule, partAlpha, rank } = partitionedThreshold(keyed(scores), 0.1, { parts: 10 });
    expect([rule, rank, partAlpha]).toEqual(["majority", 6, expect.closeTo(0.06, 12)]);
  });

  it.each([1, 3, 4])("in %i parts has the very bounds that replacing one or two scores reaches", (parts) => {
    const some = scores.slice(0, 20);
    const replaced = (list) => range(list.length).flatMap((at) => [list.with(at, -9), list.with(at, 9)]);
    for (const [poisoned, lists] of [
      [1, replaced(some)],
      [2, replaced(some).flatMap(replaced)],
    ]) {
      const reached = lists.map((list) => partitionedThreshold(keyed(list), 0.6, { parts, ...quiet }).threshold);
      const { lowest, highest } = partitionedThreshold(keyed(some), 0.6, { parts, poisoned, ...quiet });
      expect([Math.max(lowest, -9), Math.min(highest, 9)]).toEqual([Math.min(...reached), Math.max(...reached)]);
    }
  });

  it("in one part moves by one rank for each poisoned score", () => {
    const ranks = keyed(range(99).map((at) => at + 1));
    const within = (poisoned) => partitionedThreshold(ranks, 0.1, { parts: 1, poisoned });
    expect(within(4)).toMatchObject({ lowest: 86, threshold: 90, highest: 94 });
    expect(within(90)).toMatchObject({ lowest: -Infinity, highest: Infinity });
  });

  it.each([1, 4])("in %i parts stays within its bounds when a score is added or removed", (parts) => {
    for (let count = 10; count < 30; count++) {
      const [given, options] = [[...keyed(scores.slice(count, 2 * count))], { parts, poisoned: 1, ...quiet }];
      const { lowest, highest } = partitionedThreshold(new Map(given), 0.4, options);
      const added = range(8).map((at) => [...given, [`new${at}`, at % 2]]);
      const reached = [...added, ...range(count).map((at) => given.toSpliced(at, 1))].map(
        (changed) => partitionedThreshold(new Map(changed), 0.4, options).threshold,
      );
      expect(Math.min(...reached)).toBeGreaterThanOrEqual(lowest);
      expect(Math.max(...reached)).toBeLessThanOrEqual(highest);
    }
  });

  it("warns of parts that are too small, and refuses bad input", () => {
    const warnings = [];
    const options = { parts: 4, onWarning: (message) => warnings.push(message) };
    expect(partitionedThreshold(keyed(scores.slice(0, 12)), 0.1, options).threshold).toBe(Infinity);
    expect(warnings).toEqual([expect.stringMatching(/4 of 4 calibration parts have fewer than the 13 labels/)]);
    expect(() => partitionedThreshold(scores, 0.1)).toThrow(/must be a Map/);
    expect(() => partitionedThreshold(keyed([1, Number.NaN]), 0.1)).toThrow(/row 1 .* is NaN/);
    expect(() => partitionedThreshold(keyed(scores), 0.1, { rule: "paper" })).toThrow(/one of majority, exact/);
  });
});

it("flipped labels cost plain split conformal its coverage, and RPS keeps it under either rule", () => {
  // The true one of two classes has a uniform LAC score, so a threshold is its own coverage, and a flip gives 1 - score.
  const [random, alpha, flips, trials] = [seededRandom(2), 0.2, 4, 150];
  const mean = { clean: 0, plain: 0, bound: 0, majority: 0, exactClean: 0, exactBound: 0 };
  for (let trial = 0; trial < trials; trial++) {
    const clean = range(199).map(random);
    const cut = clean.toSorted((a, b) => b - a)[flips];
    const flipped = clean.map((score) => (score > cut ? 1 - score : score));
    const exact = { rule: "exact", parts: 12, poisoned: flips, ...quiet };
    const found = {
      clean: conformalThreshold(clean, alpha).threshold,
      plain: conformalThreshold(flipped, alpha).threshold,
      bound: partitionedThreshold(keyed(flipped), alpha, { poisoned: flips }).highest,
      majority: partitionedThreshold(keyed(flipped), alpha, { parts: 10, ...quiet }).threshold,
      exactClean: partitionedThreshold(keyed(clean), alpha, exact).threshold,
      exactBound: partitionedThreshold(keyed(flipped), alpha, exact).highest,
    };
    expect(found.bound).toBeGreaterThanOrEqual(found.clean);
    expect(found.exactBound).toBeGreaterThanOrEqual(found.exactClean);
    for (const name of Object.keys(mean)) mean[name] += found[name] / trials;
  }
  // The standard error of each is about 0.0025.
  expect(Math.abs(mean.clean - 0.8)).toBeLessThan(0.007);
  expect(mean.plain).toBeLessThan(0.788);
  expect(mean.bound).toBeLessThan(0.81);
  expect(mean.majority).toBeGreaterThan(0.8);
  expect(mean.exactClean).toBeGreaterThan(0.793);
  expect(mean.exactClean).toBeLessThan(0.83);
  expect(mean.exactBound).toBeGreaterThan(0.8);
  expect(mean.exactBound).toBeLessThan(0.92);
});

it("no flip, removal or addition within the budget, nor any poisoned voter, breaks a certificate", () => {
  const [random, rows, classes, voters] = [seededRandom(3), 22, 3, 6];
  const draw = () => Math.floor(classes * random());
  const truths = range(rows).map(draw);
  const ballots = range(voters).map(() => truths.map((truth) => (random() < 0.55 ? truth : draw())));
  const votesOf = (cast) =>
    table(range(rows).map((row) => range(classes).map((at) => cast.filter((own) => own[row] === at).length)));
  function calibrated(given) {
    const known = range(rows).filter((row) => given[row] !== undefined);
    const labels = { rows: Int32Array.from(known), values: Float64Array.from(known, (row) => given[row]) };
    return [partitionOf(known.map(String), { alpha: 0.6, parts: 3, seed: 0 }), labels];
  }
  const changesOf = (given) =>
    range(rows).flatMap((row) => [undefined, 0, 1, 2].map((label) => given.with(row, label)));
  const given = truths.map((truth, row) => (row < 19 ? truth : undefined));
  const once = changesOf(given);
  const corrupted = range(voters).flatMap((voter) =>
    range(6).map(() => voteScores(votesOf(ballots.with(voter, range(rows).map(draw))))),
  );
  const clean = [voteScores(votesOf(ballots))];

  for (const [training, calibration, scorings, labellings] of [
    [0, 1, clean, once],
    [0, 2, clean, once.flatMap(changesOf)],
    [1, 1, corrupted, once],
  ]) {
    const [lowest, highest] = ["lowest", "highest"].map((side) => voteScores(votesOf(ballots), training, side));
    const { certain, possible } = poisonedSetBounds(...calibrated(given), { lowest, highest }, calibration);
    const reached = labellings.flatMap((labels) =>
      scorings.map((scores) => setsOfParts(...calibrated(labels), scores).members),
    );
    const isOutside = (member, at) => member < certain.members[at] || member > possible.members[at];
    expect(reached.filter((members) => members.some(isOutside))).toEqual([]);
    // Neither bound is empty talk, and the changes do change sets.
    if (training === 0) expect(certain.members).toContain(1);
    expect(possible.members).toContain(0);
    expect(new Set(reached.map(String)).size).toBeGreaterThan(1);
  }
});
