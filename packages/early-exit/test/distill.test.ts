import { drawNormal, meanOver, seededRandom } from "@graphsure/core";
import { makeHead } from "@graphsure/gnn";
import { openCompute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { averaged, averagedByDepth, weightsUpTo } from "../src/distill/averaging.ts";
import { asDifficultAsAsked, difficultyGap, generate, harderThan } from "../src/distill/generator.ts";
import { firstWeights } from "../src/distill/local.ts";
import { affinities, leavers } from "../src/distill/matching.ts";
import { relationLoss } from "../src/distill/relations.ts";
import { mergeModels } from "../src/distill/server.ts";
import { observe } from "../src/distill/stars.ts";
import { teachAnswers, teachRelations } from "../src/distill/teaching.ts";
import { sas } from "../src/sas.ts";

const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));
const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const mean = (values) => meanOver(values.length, (at) => values[at]);
const normals = (rows, columns, seed) => {
  const random = seededRandom(seed);
  return { rows, columns, values: new Float32Array(rows * columns).map(() => drawNormal(random)) };
};
const lossAt = (loss, values) => loss(values, new Float64Array(values.length));

function expectGradient(loss, point) {
  const gradient = new Float64Array(point.length);
  loss(Float64Array.from(point), gradient);
  const moved = (at, by) => lossAt(loss, Float64Array.from(point).with(at, point[at] + by));
  expect([...gradient]).toEqual(
    near(
      upTo(point.length).map((at) => (moved(at, 1e-6) - moved(at, -1e-6)) / 2e-6),
      6,
    ),
  );
  expect(Math.hypot(...gradient)).toBeGreaterThan(0.01);
}

const compute = await openCompute({ threads: 1 });
const architecture = {
  backbone: sas({ width: 8 }),
  readout: { level: "node" },
  head: makeHead({ kind: "softmax", learnt: 3, classes: 3 }),
  widths: { nodes: 2, edges: 0, edgeSums: 0 },
};
const depths = [1, 2, 3];
const jobOf = (more) => ({ compute, architecture, depths, random: seededRandom(0), ...more });
const modelOf = (depth, seed, each = 5) => ({
  depth,
  weights: weightsUpTo(firstWeights(compute, architecture, depths, seed), depth),
  classes: [each, each, 3 * each],
  difficulties: [each, each, each, each, each],
});

describe("averaging", () => {
  const withHeads = (count, ...heads) => ({
    depth: heads.length,
    weights: new Map(
      heads.map((value, at) => [`exits.${at + 1}.bias`, { shape: [1], values: Float32Array.of(value) }]),
    ),
    classes: [count, 0],
    difficulties: [0, count],
  });

  it("gives each head the mean of the models that have it, by their labels", () => {
    expect(averaged([withHeads(1, 0), withHeads(3, 4, 5)])).toEqual(withHeads(4, 3, 5));
    expect(averagedByDepth([withHeads(3, 4, 5), withHeads(1, 0), withHeads(1, 8, 1)])).toEqual([
      withHeads(1, 0),
      withHeads(4, 5, 4),
    ]);
  });

  it("does not take the head at 10 for a shallower one", () => {
    const weights = new Map(["step.offset", "exits.1.bias", "exits.10.bias"].map((name) => [name, {}]));
    expect([...weightsUpTo(weights, 2).keys()]).toEqual(["step.offset", "exits.1.bias"]);
  });

  it.each(["average", "darkdistill", "darkdistill-pl"])("is all that %s does with equal depths", async (method) => {
    const [before, small, large] = [modelOf(3, 0), modelOf(2, 1, 1), modelOf(2, 2, 3)];
    const job = jobOf({ method, softLabels: true });
    const { weights } = await mergeModels(job, { ...before, generators: new Map() }, [small, large]);
    for (const [name, { values }] of before.weights) {
      const [a, b] = [small, large].map((model) => model.weights.get(name)?.values);
      expect(weights.get(name).values).toEqual(a ? a.map((value, at) => 0.25 * value + 0.75 * b[at]) : values);
    }
  });
});

describe("relational distillation", () => {
  const [teacher, student, rows] = [normals(7, 2, 1), normals(7, 2, 2), [0, 2, 3, 5, 6]];

  it("is the Huber loss of the distances plus twice that of the cosines, by brute force", () => {
    const relationsOf = ({ values }) => {
      const arrow = (from, to) => [0, 1].map((at) => values[2 * to + at] - values[2 * from + at]);
      const pairs = rows.flatMap((i) => rows.filter((j) => j !== i).map((j) => [i, j]));
      const lengths = pairs.map(([i, j]) => Math.hypot(...arrow(i, j)));
      const heading = (from, to) => Math.atan2(...arrow(from, to));
      const cosines = pairs.flatMap(([i, j]) =>
        rows.filter((k) => k !== i && k !== j).map((k) => Math.cos(heading(j, i) - heading(j, k))),
      );
      return [lengths.map((length) => length / mean(lengths)), cosines];
    };
    const huber = (gap) => (Math.abs(gap) < 1 ? gap ** 2 / 2 : Math.abs(gap) - 0.5);
    const [distance, angle] = relationsOf(student).map((own, part) =>
      mean(own.map((value, at) => huber(value - relationsOf(teacher)[part][at]))),
    );
    expect(lossAt(relationLoss(teacher, rows), student.values)).toBeCloseTo(distance + 2 * angle, 7);
  });

  it("has the gradient of finite differences", () => expectGradient(relationLoss(teacher, rows), student.values));

  it("is 0 under shift, rotation and scaling, and for two samples, and finite where samples coincide", () => {
    const turned = teacher.values.map((value, at, all) => 5 + 3 * (0.6 * value + (at % 2 ? 0.8 : -0.8) * all[at ^ 1]));
    expect(lossAt(relationLoss(teacher, rows), turned)).toBeCloseTo(0, 9);
    expect(lossAt(relationLoss(teacher, [1, 2]), student.values)).toBe(0);
    const gradient = new Float32Array(14);
    expect(relationLoss(teacher, rows)(new Float32Array(14), gradient)).toBeGreaterThan(0);
    expect(gradient.every(Number.isFinite)).toBe(true);
  });
});

describe("matching exits", () => {
  it("favours the nearest difficulty, whatever the number of samples, and masks an empty exit", () => {
    expect(affinities([1], [[1.2], [0, 2, 2], [], [4]])).toEqual(near([0.66, 0.3, 0, 0.04]));
    expect(affinities([0, 1], [[3], [0.5], [2, 9]]).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
    expect(affinities([], [[1], [2]])).toEqual([0, 0]);
  });

  it("lets the surest leave first, in equal shares", () => {
    const exit = (...tops) => ({ rows: 6, columns: 2, values: Float64Array.from(tops.flatMap((p) => [p, 1 - p])) });
    const exits = [exit(0.5, 0.1, 0.6, 0.8, 0.5, 0.5), exit(0.9, 1, 0.5, 1, 0.6, 0.2), exit(1, 1, 1, 1, 1, 1)];
    expect(leavers(exits)).toEqual([
      [1, 3],
      [0, 5],
      [2, 4],
    ]);
  });
});

describe("the generator", () => {
  async function trained(rounds, commission) {
    const job = jobOf();
    let samples = { generator: new Map() };
    for (const _ of upTo(rounds)) samples = await generate(job, { ...commission, start: samples.generator });
    const { values } = samples.exits[0].probabilities;
    return { ...samples, losses: Array.from(samples.classes, (truth, row) => -Math.log(values[3 * row + truth])) };
  }

  it("has a difficulty loss with the gradient of finite differences", () => {
    const gap = difficultyGap({ classes: Int32Array.of(0, 2), difficulties: Float64Array.of(0, 9) });
    expect(lossAt(gap, new Float64Array(6))).toBeCloseTo(4.5, 9);
    expectGradient(gap, normals(2, 3, 3).values);
  });

  it("draws from the histograms, and its samples' loss at the first exit rises with the difficulty asked for", async () => {
    const teacher = { ...modelOf(2, 1), classes: [0, 10, 10], difficulties: [10, 0, 0, 0, 10] };
    const { classes, difficulties, losses } = await trained(12, {
      teachers: [teacher],
      depths: [1, 2],
      loss: asDifficultAsAsked,
    });
    expect(new Set(classes)).toEqual(new Set([1, 2]));
    expect(new Set(Array.from(difficulties, (d) => Math.floor((5 * d) / Math.log(3))))).toEqual(new Set([0, 4]));
    const [easy, hard] = [false, true].map((isHard) =>
      mean(losses.filter((_, row) => difficulties[row] > 0.5 === isHard)),
    );
    expect(easy).toBeLessThan(0.3);
    expect(hard).toBeGreaterThan(0.7);
  });

  it("in the parallel form is kept harder than the one before, and reads the teachers' weighted mean", async () => {
    const teachers = [modelOf(2, 1, 1), modelOf(3, 2, 3)];
    const free = await trained(4, { teachers, depths: [2], loss: harderThan(0) });
    const held = await trained(4, { teachers, depths: [2], loss: harderThan(0.8) });
    expect(mean(free.losses)).toBeLessThan(0.3);
    expect(mean(held.losses)).toBeGreaterThan(0.65);
    const [a, b] = teachers.map(({ weights }) => observe(jobOf(), weights, [2], held.states)[0].features.values);
    expect([...held.exits[0].features.values]).toEqual(
      near(
        Array.from(a, (value, at) => 0.25 * value + 0.75 * b[at]),
        3,
      ),
    );
  });
});

describe("the server", () => {
  const changed = (a, b) => [...a.keys()].filter((name) => `${a.get(name).values}` !== `${b.get(name).values}`);
  const [states, teacher, student] = [normals(12, 32, 4), modelOf(2, 1).weights, modelOf(3, 2).weights];
  const seenBy = (weights, depth) => observe(jobOf(), weights, [depth], states)[0];

  it("moves a student's steps toward the teacher's relations", async () => {
    const relation = { exit: 2, features: seenBy(teacher, 2).features, rows: upTo(12), weight: 1 };
    const taught = await teachRelations(jobOf(), student, { states, relations: [relation], strength: 1 });
    const lossOf = (weights) =>
      lossAt(relationLoss(relation.features, relation.rows), seenBy(weights, 3).features.values);
    expect(lossOf(taught)).toBeLessThan(lossOf(student));
    expect(changed(student, taught)).toEqual(["step.rotation", "step.triangle", "step.dominance", "step.offset"]);
  });

  it("moves the chosen heads, and nothing else, toward the teacher's answers", async () => {
    const { probabilities } = seenBy(teacher, 2);
    const taught = await teachAnswers(jobOf(), student, [3], [{ states, probabilities, weight: 1 }]);
    const gapOf = (weights) =>
      mean(seenBy(weights, 3).probabilities.values.map((p, at) => Math.abs(p - probabilities.values[at])));
    expect(gapOf(taught)).toBeLessThan(gapOf(student) / 2);
    expect(changed(student, taught)).toEqual(["exits.3.head.weight", "exits.3.head.bias"]);
  });

  it.each([
    ["darkdistill", ["1", "2"]],
    ["darkdistill-pl", ["1", "2", "3"]],
  ])("with %s distils into the steps alone, keeps its generators, and leaks no tensor", async (method, kept) => {
    const sites = [modelOf(1, 1), modelOf(2, 2), modelOf(3, 3)];
    const before = { weights: modelOf(3, 0).weights, generators: new Map() };
    const { numTensors } = tf.engine().state;
    const { weights, generators } = await mergeModels(jobOf({ method, softLabels: false }), before, sites);
    expect(tf.engine().state.numTensors).toBe(numTensors);
    expect(new Set(changed(averaged(sites).weights, weights).map((name) => name.split(".")[0]))).toEqual(
      new Set(["step"]),
    );
    expect([...new Set(Array.from(generators.keys(), (name) => name.split(".")[0]))]).toEqual(kept);
  });
});
