import { absolute, lac, sceneOf } from "@graphsure/conformal";
import { seededRandom } from "@graphsure/core";
import { determinant, inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { denseOf, largestGap, listsOf, outputsOf, upTo } from "../../conformal/test/scenes.ts";
import { fitBayesHead } from "../src/nested/bayes-fit.ts";
import { logFactors } from "../src/nested/dirichlet.ts";
import { drawGamma } from "../src/nested/draws.ts";
import { beliefAt, LogRatio } from "../src/nested/gaussian.ts";
import { fitNesting } from "../src/nested/nesting.ts";
import { nestingSchema } from "../src/nested/schema.ts";
import {
  answersByExit,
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

/** y = 100 + 10 (the sum of the states + noise of deviation 0.5). The trained head's weights are all `trained`. */
function linearWorld(units, width, trained = 0.5) {
  const random = seededRandom(3);
  const lists = Array.from({ length: units }, () => Array.from({ length: width }, () => normal(random)));
  const values = Float64Array.from(lists, (own) => 100 + 10 * own.reduce((a, b) => a + b, 0.5 * normal(random)));
  const stages = [0, 1, 2, 3].map((exit) => ({
    rows: upTo(units).filter((row) => row % 8 >= exit),
    outputs: outputsOf(lists.map(() => [0, 0, 0])),
    states: denseOf(lists),
  }));
  const weights = new Float32Array(3 * width).map((_, at) => (at % 3 === 0 ? trained : 9));
  const layers = stages.map(() => ({ weights, bias: Float32Array.of(0, 9, 9), relu: false }));
  const heads = { layers, settings: { kind: "quantile", mean: 100, deviation: 10, alpha: 0.1 } };
  return { task: "regression", stages, heads, scene: sceneOfUnits(units), labels: { rows: upTo(units), values } };
}

async function fitted(world, validationCount, more = {}) {
  const job = jobOf(world, world.task === "regression" ? absolute() : lac(), more);
  const { validation, test } = splitOf(world, validationCount, 0);
  const warnings = [];
  const labels = {
    validation,
    get calibration() {
      throw new Error("Calibration labels were read.");
    },
  };
  const nesting = await fitNesting("avcs", job, world.stages, world.heads, labels, (text) => warnings.push(text));
  return { job, nesting, validation, test, warnings, sequence: answersByExit(nesting, job, world.stages) };
}

const coverageOf = (answers, labels) => meanOf(labels, (row, truth) => holds(answers, row, truth));

describe("EENN-AVCS for numbers", () => {
  it("gives the interval of a worked example, and the whole line without doubt", () => {
    const [ratio, certain] = [new LogRatio(0.05), new LogRatio(0.05)];
    ratio.add({ value: 0, variance: 1 }, 1, 0);
    expect(largestGap(ratio.interval(), [-3.6564, 3.6564])).toBeLessThan(5e-5);
    certain.add({ value: 2, variance: 0 }, 1, 2);
    expect(certain.interval()).toEqual([Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY]);
  });

  it.each([0, 1e8])("ends where the ratio of the densities is 1 / alpha, around %d", (offset) => {
    const random = seededRandom(0);
    const logDensity = (y, mean, variance) => -((y - mean) ** 2 / variance + Math.log(2 * Math.PI * variance)) / 2;
    const [ratio, terms] = [new LogRatio(0.05), []];
    for (let exit = 0; exit < 5; exit++) {
      const [value, variance, noise] = [offset + random(), random(), 1 + random()];
      const draw = value + Math.sqrt(variance) * normal(random);
      ratio.add({ value, variance }, noise, draw);
      terms.push((y) => logDensity(y, value, variance + noise) - logDensity(y, draw, noise));
      for (const end of ratio.interval())
        expect(terms.reduce((sum, term) => sum + term(end), 0)).toBeCloseTo(-Math.log(0.05), 6);
    }
  });

  it("fits the posterior of the direct formulas, at the variances of greatest evidence", () => {
    const { stages, labels } = linearWorld(30, 3);
    const values = labels.values.map((value) => (value - 100) / 10);
    const prior = [0.5, 0.2, 0, 0.3];
    const head = fitBayesHead(stages[0].states, { ...labels, values }, prior);
    const x = new Matrix(listsOf(stages[0].states).map((own) => [...own, 1]));
    const [y, w0] = [values, prior].map((list) => Matrix.columnVector(list));
    const logEvidence = (noise, spread) => {
      const covariance = x.mmul(x.transpose()).mul(spread).add(Matrix.eye(30).mul(noise));
      const residuals = y.clone().sub(x.mmul(w0));
      return -Math.log(determinant(covariance)) - residuals.dot(inverse(covariance).mmul(residuals));
    };
    let [low, high] = [0.01, 10];
    while (high - low > 1e-6) {
      const [a, b] = [(2 * low + high) / 3, (low + 2 * high) / 3];
      [low, high] = logEvidence(head.noise, a) > logEvidence(head.noise, b) ? [low, b] : [a, high];
    }
    for (const factor of [0.99, 1.01])
      expect(logEvidence(factor * head.noise, low)).toBeLessThan(logEvidence(head.noise, low));
    const covariance = inverse(x.gram().div(head.noise).add(Matrix.eye(4).div(low)));
    const mean = covariance.mmul(x.transposeMultiply(y).div(head.noise).add(w0.clone().div(low)));
    expect(largestGap(head.mean, mean.to1DArray())).toBeLessThan(1e-6);
    const [own, belief] = [x.getRowVector(7), beliefAt(head, stages[0].states, 7)];
    expect(belief.value).toBeCloseTo(own.dot(mean), 6);
    expect(belief.variance).toBeCloseTo(own.mmul(covariance).dot(own), 6);
  });

  it("covers in the user's units where the model is right and its doubt is moderate", async () => {
    const { nesting, sequence, test, warnings } = await fitted(linearWorld(1000, 8), 200);
    expect(nesting.heads[0].noise).toBeCloseTo(0.25, 1);
    expect(coverageOf(sequence[3], test)).toBeGreaterThan(0.9);
    expect(meanOf(test, (row) => sizeOf(sequence[3], row))).toBeLessThan(100);
    expect(warnings).toEqual([]);
  });

  it("warns where its doubt is too small or too large, and gives no NaN", async () => {
    const sure = await fitted(linearWorld(2000, 2, 1), 1500);
    expect(largestGap(sure.nesting.heads[0].mean, [1, 1, 0])).toBeLessThan(0.05);
    expect(sure.warnings).toEqual([expect.stringContaining("very wide")]);
    const unsure = await fitted(linearWorld(300, 40), 12);
    expect(unsure.warnings).toEqual([expect.stringContaining("miss far more often")]);
    expect(unsure.nesting.heads).toHaveLength(2);
    expect(unsure.sequence[3]).toEqual(unsure.sequence[1]);
    for (const { sequence } of [sure, unsure]) expect(isNested(sequence)).toBe(true);
  });
});

describe("EENN-AVCS for classes", () => {
  it("gives the ratios of a worked example", () => {
    const ratios = logFactors({ logits: [4, 2, 0.5], masses: [0.99, 0.01, 0] }, 1, 3).map(Math.exp);
    expect(largestGap(ratios, [0.6734, 33.3333, Number.POSITIVE_INFINITY])).toBeLessThan(1e-4);
    expect(upTo(3).filter((label) => ratios[label] <= 1 / 0.05)).toEqual(Int32Array.of(0));
  });

  it.each([1, 2.5, 30])("draws from Gamma(%d)", (shape) => {
    const random = seededRandom(0);
    const draws = Array.from({ length: 40_000 }, () => drawGamma(shape, random));
    const mean = (term) => draws.reduce((sum, draw) => sum + term(draw), 0) / draws.length;
    expect(mean((draw) => draw / shape)).toBeCloseTo(1, 1.5);
    expect(mean((draw) => (draw - shape) ** 2 / shape)).toBeCloseTo(1, 1);
  });

  it.each([false, true])(
    "takes the largest cutoffs that keep the running sets' coverage, leaving %s",
    async (leaving) => {
      const world = worldOf("classification", 50, { strengths: [3, 4, 4, 5], leaving });
      const { job, nesting, validation } = await fitted(world, 50);
      const cutoffs = [];
      for (const { raw, rows } of world.stages) {
        const logits = Array.from(rows).flatMap((row) => listsOf(raw)[row].filter((logit) => logit >= 1));
        const keepsCoverage = (cutoff) => {
          const last = answersByExit({ ...nesting, cutoffs: [...cutoffs, cutoff] }, job, world.stages)[3];
          return coverageOf(last, validation) >= 0.9;
        };
        cutoffs.push(logits.sort((a, b) => b - a).find(keepsCoverage) ?? 1);
      }
      expect(nesting.cutoffs).toEqual(cutoffs);
      expect(cutoffs[1]).toBeGreaterThan(1);
    },
  );

  it("warns where no cutoff reaches the target, and can keep sets from being empty", async () => {
    const world = worldOf("classification", 200, { strengths: [1, 1, 1, 1] });
    const [plain, filled] = await Promise.all([false, true].map((neverEmpty) => fitted(world, 100, { neverEmpty })));
    expect(plain.nesting.cutoffs).toEqual([1, 1, 1, 1]);
    expect(plain.warnings).toEqual([expect.stringContaining("hold only")]);
    const sizes = ({ sequence }) => Array.from(upTo(200), (row) => sizeOf(sequence[3], row));
    expect(sizes(plain)).toContain(0);
    expect(sizes(filled)).toEqual(sizes(plain).map((size) => Math.max(1, size)));
    expect(isNested(filled.sequence)).toBe(true);
  });
});

describe("EENN-AVCS", () => {
  const classes = worldOf("classification", 600, { strengths: [2, 2, 2, 2], classes: 8, leaving: true });

  it.each([classes, linearWorld(300, 8)])(
    "is nested, saved whole, and seeded by each unit's name: $task",
    async (world) => {
      const { job, nesting, sequence } = await fitted(world, 100, { alpha: 0.5 });
      expect(isNested(sequence)).toBe(true);
      expect(sequence[3]).not.toEqual(sequence[0]);
      expect(nestingSchema.parse(throughJson(nesting))).toEqual(nesting);

      const { count, key } = world.scene.items;
      const flip = (matrix) => matrix && { ...matrix, values: denseOf(listsOf(matrix).reverse()).values };
      const stages = world.stages.map(({ rows, outputs, states, raw }) => ({
        rows: rows.map((row) => count - 1 - row).reverse(),
        outputs,
        states: flip(states),
        raw: flip(raw),
      }));
      const sizesWith = (seed) => {
        const scene = sceneOf({ items: world.scene.items, seed, identity: (row) => key(count - 1 - row) });
        const last = answersByExit(nesting, { ...job, scene }, stages)[3];
        return Array.from(upTo(count), (row) => sizeOf(last, count - 1 - row));
      };
      expect(sizesWith(0)).toEqual(Array.from(upTo(count), (row) => sizeOf(sequence[3], row)));
      expect(sizesWith(1)).not.toEqual(sizesWith(0));
    },
  );

  it("refuses many labels, too few labels, too wide a state, and what is not finite", async () => {
    await expect(fitted(worldOf("multilabel", 50), 40)).rejects.toThrow(/many labels. Use conformal/);
    await expect(fitted(classes, 9)).rejects.toThrow(/at least 10 validation labels but has 9/);
    await expect(fitted(linearWorld(20, 514), 20)).rejects.toThrow(/at most 513/);
    const broken = worldOf("classification", 50);
    broken.stages[1].raw.values[7] = Number.POSITIVE_INFINITY;
    await expect(fitted(broken, 40)).rejects.toThrow(/gave Infinity for/);
  });
});
