import {
  absolute,
  answersWithin,
  applyScore,
  aps,
  conformalThreshold,
  cqr,
  daps,
  lac,
  scaled,
  scoresOfTruths,
} from "@graphsure/conformal";
import { labelsAt, seededRandom } from "@graphsure/core";
import { describe, expect, it } from "vitest";
import { coverageLaw, distanceFromLaw } from "../../../test/support/coverage-law.ts";
import { outputsOf, upTo } from "../../conformal/test/scenes.ts";
import { estimateCdf, IDENTITY, largestScoreWithin, shareBelow } from "../src/nested/cdf.ts";
import { startNarrowing } from "../src/nested/nesting.ts";
import { nestingSchema } from "../src/nested/schema.ts";
import {
  answersByExit,
  fitConformal,
  holds,
  isNested,
  jobOf,
  meanOf,
  normal,
  sceneOfUnits,
  sizeOf,
  splitOf,
  throughJson,
  worldOf,
} from "./nested-support.ts";

const asOwn = (score) => ({ ...score, name: "own" });
const CASES = [
  ["classification", "lac", lac()],
  ["classification", "aps", aps()],
  ["classification", "daps", daps()],
  ["regression", "absolute", absolute()],
  ["regression", "cqr", cqr()],
  ["regression", "scaled", scaled()],
  ["multilabel", "lac", lac()],
];

function nextFloat(value) {
  if (value === 0) return Number.MIN_VALUE;
  const floats = Float64Array.of(value);
  new BigInt64Array(floats.buffer)[0] += value > 0 ? 1n : -1n;
  return floats[0];
}

describe("an exit's distribution function", () => {
  it("follows the sample, and goes on rising past it", () => {
    const random = seededRandom(0);
    const cdf = estimateCdf(Float64Array.from({ length: 5000 }, () => -Math.log(1 - random())));
    expect(cdf.scores.length).toBeLessThan(30);
    for (const score of [0.5, 1, 2, 3, 5]) expect(shareBelow(cdf, score)).toBeCloseTo(1 - Math.exp(-score), 1.5);
    expect(shareBelow(cdf, 101)).toBeGreaterThan(shareBelow(cdf, 100));
    expect(shareBelow(cdf, -101)).toBeLessThan(shareBelow(cdf, -100));
  });

  it("is inverted to the last bit, at any scale and with ties", () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 200; trial++) {
      const unit = 10 ** Math.round(20 * normal(random));
      const draw = () => unit * (trial % 2 ? normal(random) : Math.round(normal(random)));
      const cdf = estimateCdf(Float64Array.from({ length: 60 }, draw));
      for (const score of [...cdf.scores, draw(), 9 * draw()]) {
        const share = shareBelow(cdf, score);
        const largest = largestScoreWithin(cdf, share);
        expect(score <= largest && shareBelow(cdf, largest) <= share).toBe(true);
        expect(shareBelow(cdf, nextFloat(largest))).toBeGreaterThan(share);
        expect(shareBelow(cdf, -nextFloat(-score))).toBeLessThanOrEqual(share);
      }
    }
  });

  it("is that of the exit before where few labels arrive, and the identity where none has enough", () => {
    const world = worldOf("classification", 200, { leaving: true });
    const cdfsFrom = (labels) => fitConformal(jobOf(world, lac()), world.stages, splitOf(world, labels, 50)).cdfs;
    expect(cdfsFrom(10)).toEqual(Array(4).fill(IDENTITY));
    expect(cdfsFrom(31)[0]).not.toEqual(IDENTITY);
    expect(cdfsFrom(31)[3]).toEqual(cdfsFrom(31)[0]);
    expect(estimateCdf(new Float64Array(100))).toBeUndefined();
  });
});

describe("conformal nested sets", () => {
  it("take the rank of each unit's largest score", () => {
    const stages = [
      [0.1, 0.5, 0.4, 0.2],
      [0.3, 0.2, 0.4, 0.7],
    ].map((scores) => ({ rows: upTo(4), outputs: outputsOf(scores.map((score) => [score])) }));
    const world = {
      task: "regression",
      scene: sceneOfUnits(4),
      labels: { rows: upTo(4), values: new Float64Array(4) },
    };
    const warnings = [];
    const fitAt = (alpha) =>
      fitConformal(jobOf(world, absolute(), { alpha }), stages, splitOf(world, 0, 4), (text) => warnings.push(text));
    expect(fitAt(0.4).calibration.threshold).toBeCloseTo(0.5, 14);
    const unbounded = fitAt(0.1);
    expect(unbounded.calibration.threshold).toBe(Number.POSITIVE_INFINITY);
    expect(warnings).toEqual([expect.stringContaining("at least 9 labels")]);
    expect(nestingSchema.parse(throughJson(unbounded))).toEqual(unbounded);
    expect(sizeOf(answersByExit(unbounded, jobOf(world, absolute()), stages)[1], 0)).toBe(Number.POSITIVE_INFINITY);
  });

  it.each(CASES)("are nested, and stay as they were for a unit that left: %s, %s", (task, _, score) => {
    const world = worldOf(task, 300, { leaving: true, strengths: [0.3, 0.3, 0.3, 0.3] });
    const labels = splitOf(world, 100, 100);
    const [plain, filled] = [false, true].map((neverEmpty) => {
      const job = jobOf(world, score, { alpha: 0.8, neverEmpty });
      const nesting = fitConformal(job, world.stages, labels);
      const sequence = answersByExit(nesting, job, world.stages);
      expect(isNested(sequence)).toBe(true);
      // A user's own score is applied to all units, and a built-in one only to those still running.
      expect(answersByExit(nesting, { ...job, score: asOwn(score) }, world.stages)).toEqual(sequence);
      expect(nestingSchema.parse(throughJson(nesting))).toEqual(nesting);
      const sizes = sequence.map((answers) => Array.from(upTo(300), (row) => sizeOf(answers, row)));
      expect(sizes[3].every((size, row) => world.stages[1].rows.includes(row) || size === sizes[0][row])).toBe(true);
      return sizes[3];
    });
    expect(plain).toContain(0);
    expect(filled).toEqual(task === "regression" ? plain : plain.map((size) => Math.max(1, size)));
  });

  it.each(CASES.slice(0, -1))("cover exactly k of n + 1 units held out in turn: %s, %s", (task, _, score) => {
    const world = worldOf(task, 100, { leaving: true });
    const job = jobOf(world, score);
    const { validation, test } = splitOf(world, 60, 0);
    const covered = upTo(40).filter((out) => {
      const calibration = labelsAt(
        test,
        upTo(40).filter((place) => place !== out),
      );
      const sequence = answersByExit(fitConformal(job, world.stages, { validation, calibration }), job, world.stages);
      return sequence.every((answers) => holds(answers, test.rows[out], test.values[out]));
    });
    expect(covered.length).toBe(36);
  });

  it.each([
    ["classification", false, lac()],
    ["classification", true, aps()],
    ["regression", false, absolute()],
    ["regression", true, cqr()],
  ])("hold the truth at all exits by the exact law: %s, leaving early %s", (task, leaving, score) => {
    const world = worldOf(task, 150, { leaving });
    const job = jobOf(world, score);
    const counts = Array.from({ length: 1000 }, (_, seed) => {
      const { test, ...labels } = splitOf(world, 60, 49, seed);
      const sequence = answersByExit(fitConformal(job, world.stages, labels), job, world.stages);
      return test.rows.filter((row, at) => sequence.every((answers) => holds(answers, row, test.values[at]))).length;
    });
    expect(distanceFromLaw(counts, coverageLaw(49, 41, 45))).toBeLessThan(1.95);
    expect(distanceFromLaw(counts, coverageLaw(49, 41, 44))).toBeGreaterThan(1.95);
  });

  it("miss a share of just under alpha of many labels", () => {
    const world = worldOf("multilabel", 260, { leaving: true });
    const job = jobOf(world, lac());
    let missed = 0;
    for (let seed = 0; seed < 200; seed++) {
      const { test, ...labels } = splitOf(world, 60, 100, seed);
      const last = answersByExit(fitConformal(job, world.stages, labels), job, world.stages)[3];
      missed += meanOf(test, (row) => {
        const own = upTo(5).filter((label) => world.labels.values[row * 5 + label] === 1);
        return own.filter((label) => !holds(last, row, label)).length / own.length / 200;
      });
    }
    expect(missed).toBeLessThan(0.1);
    expect(missed).toBeGreaterThan(0.08);
  });

  it("keep coverage when one stops at the first set of one label, which separate thresholds do not", () => {
    const world = worldOf("classification", 6000, { strengths: Array(8).fill(2.5) });
    const job = jobOf(world, lac());
    const { test, ...labels } = splitOf(world, 500, 2500);
    const separate = world.stages.map(({ outputs }) => {
      const scored = applyScore(job.score, outputs, job.scene);
      const scores = scoresOfTruths(scored, labels.calibration.rows, labels.calibration.values);
      return answersWithin(scored, conformalThreshold(scores, 0.1).threshold);
    });
    const coverageOf = (sequence) =>
      meanOf(test, (row, truth) => holds(sequence.find((sets) => sizeOf(sets, row) <= 1) ?? sequence[7], row, truth));
    expect(coverageOf(answersByExit(fitConformal(job, world.stages, labels), job, world.stages))).toBeGreaterThan(0.9);
    expect(coverageOf(separate)).toBeLessThan(0.89);
  });

  it("do not let a weak first exit widen the last intervals", () => {
    const world = worldOf("regression", 3000, { strengths: [0.1, 2, 4] });
    const job = jobOf(world, absolute());
    const { test, ...labels } = splitOf(world, 500, 1000);
    const lastWidth = (stages, validation) => {
      const last = answersByExit(fitConformal(job, stages, { ...labels, validation }), job, stages).at(-1);
      return meanOf(test, (row) => sizeOf(last, row));
    };
    const withoutWeak = lastWidth(world.stages.slice(1), labels.validation);
    expect(lastWidth(world.stages, labels.validation)).toBeLessThan(1.2 * withoutWeak);
    expect(lastWidth(world.stages, labelsAt(labels.validation, []))).toBeGreaterThan(10 * withoutWeak);
  });

  it.each(CASES)("take only the threshold from calibration labels: %s, %s", (task, _, score) => {
    const world = worldOf(task, 200, { leaving: true });
    const labels = splitOf(world, 100, 100);
    const [first, second] = [labels.calibration.values, labels.calibration.values.toReversed()].map((values) =>
      fitConformal(jobOf(world, score), world.stages, { ...labels, calibration: { ...labels.calibration, values } }),
    );
    expect(second.calibration.threshold).not.toBe(first.calibration.threshold);
    expect({ ...second, calibration: undefined }).toEqual({ ...first, calibration: undefined });
  });

  it.each(CASES.filter(([, name]) => name !== "daps"))("read only the running units: %s, %s", (task, _, score) => {
    const world = worldOf(task, 200);
    const job = jobOf(world, score);
    const narrowing = startNarrowing(fitConformal(job, world.stages, splitOf(world, 50, 50)), job);
    const { outputs } = world.stages[0];
    let reads = 0;
    const values = new Proxy(outputs.values, { get: (all, at) => ++reads && all[at] });
    narrowing.narrow(0, { rows: Int32Array.of(3, 9), outputs: { ...outputs, values } });
    expect(reads).toBe(2 * outputs.columns);
  });

  it("refuse saved data that do not fit", () => {
    const world = worldOf("classification", 100);
    const job = jobOf(world, lac());
    const nesting = fitConformal(job, world.stages, splitOf(world, 50, 50));
    for (const cdfs of [[], [{ scores: [1, 1], shares: [0, 1] }], [{ scores: [0, 1, 2], shares: [0, 1] }]])
      expect(nestingSchema.safeParse({ ...nesting, cdfs }).success).toBe(false);
    expect(() => answersByExit({ ...nesting, columns: 4 }, job, world.stages)).toThrow(/for 4 outputs.*gives 5/);
  });
});
