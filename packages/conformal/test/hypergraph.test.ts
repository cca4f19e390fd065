import { itemsOf, seededRandom, shuffled, toCsr, withoutLoops } from "@graphsure/core";
import { graphOperators, hgnn, makePass, WeightStore } from "@graphsure/gnn";
import * as tf from "@tensorflow/tfjs-core";
import Graph from "graphology";
import { expect, test } from "vitest";
import { coverageLaw, distanceFromLaw } from "../../../test/support/coverage-law.ts";
import { differentiable, finiteDifferences } from "../../gnn/test/support.ts";
import { ccfHgnn, cfHgnn, hypergraphCorrector } from "../src/correctors/hypergraph/correctors.ts";
import { contrastLoss, degreeLoss, largest } from "../src/correctors/hypergraph/losses.ts";
import { dropMemberships, hyperedgeMean, symmetricRows } from "../src/correctors/hypergraph/views.ts";
import { softmaxRows } from "../src/correctors/logits.ts";
import { conformalThreshold } from "../src/rank.ts";
import { sceneOf } from "../src/scene.ts";
import { classJob, compute, HELD_OUT, heldOutSize, ROWS } from "./network-support.ts";

function hypergraph(count, lists) {
  const graph = new Graph().setAttribute("hyperedges", lists);
  for (let node = 0; node < count; node++) graph.addNode(node);
  return graph;
}
const inTidy = (work) => compute.run(() => tf.tidy(work));
const gap = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));
const SMALL = hypergraph(5, [
  [0, 1, 2],
  [2, 3],
]);
const { incidence } = itemsOf(SMALL);

/** Groups of two to six rows of one class. */
const random = seededRandom(5);
const LISTS = Array.from({ length: 1200 }, (_, at) =>
  Array.from({ length: 2 + (at % 5) }, () => 3 * Math.floor((random() * ROWS) / 3) + (at % 3)),
);
const sceneWith = (lists) => {
  const graph = hypergraph(ROWS, lists);
  return sceneOf({ items: itemsOf(graph), seed: 0, adjacency: () => withoutLoops(toCsr(graph)) });
};
const job = { ...classJob(), scene: sceneWith(LISTS), epochs: 30 };
const corrected = async (make, epochs = job.epochs) =>
  make(compute).apply(await make(compute).fit({ ...job, epochs }), job.estimates, job.scene);

test("the layer gives the means worked out by hand, in the backbone and in the corrector", () => {
  const x = () => tf.tensor2d([1, 2, 3, 4, 5], [5, 1]);
  const ones = { matrix: () => tf.ones([1, 1]), vector: () => tf.zeros([1]) };
  const pass = makePass(graphOperators(toCsr(SMALL), true));
  const layer = () => hgnn({ depth: 1, width: 1, residual: false }).build(ones, 1).forward(x(), pass);
  const [ofBackbone, ofCorrector] = [layer, () => hyperedgeMean(incidence)(x())].map((run) =>
    inTidy(() => [...run().dataSync()]),
  );
  expect(gap(ofBackbone, [2, 2, 2.75, 3.5, 5])).toBeLessThan(1e-6);
  expect(gap(ofCorrector, [2, 2, 2.75, 3.5, 0])).toBeLessThan(1e-6);
  expect(
    gap(
      symmetricRows(incidence).values,
      [3, 3, 6, 4, 2].map((product) => product ** -0.5),
    ),
  ).toBeLessThan(1e-6);
});

test("a view drops its share of the memberships, and an emptied one gives no NaN", () => {
  const whole = job.scene.items.incidence;
  expect(dropMemberships(whole, 0.2, seededRandom(1)).indices.length / whole.indices.length).toBeCloseTo(0.8, 1);
  const empty = dropMemberships(incidence, 1, seededRandom(1));
  expect(inTidy(() => [...hyperedgeMean(empty)(tf.ones([5, 1])).dataSync()])).toEqual([0, 0, 0, 0, 0]);
});

test("orthonormal rows have the contrast log(1 + (n - 1) exp(-1 / tau))", () => {
  const loss = inTidy(() => contrastLoss(tf.eye(6), tf.mul(tf.eye(6), 3), 0.5, seededRandom(0)).dataSync()[0]);
  expect(loss).toBeCloseTo(Math.log(1 + 5 * Math.exp(-2)), 5);
});

test.each([1, 7, 500])("the %i hyperedges with the most attention are those that a full sort finds", (count) => {
  const values = new Float32Array(500).map(seededRandom(4));
  const least = values.toSorted()[500 - count];
  expect(largest(values, count)).toEqual([...values.keys()].filter((at) => values[at] >= least));
});

test.each(["contrast", "degree"])("the %s loss has the gradient of finite differences", (name) => {
  const store = new WeightStore(seededRandom(1));
  const large = {
    vector: (...all) => store.vector(...all),
    matrix: (own, rows, columns) => store.matrix(own, rows, columns),
  };
  const point = Float32Array.from({ length: 15 }, (_, at) => Math.sin(at * at + 1));
  compute.run(() => {
    const ofSizes = degreeLoss(large, incidence, 3);
    const { value, gradient } = differentiable(
      (z) =>
        name === "degree"
          ? ofSizes(z, incidence, seededRandom(2))
          : contrastLoss(z, tf.square(z), 0.5, seededRandom(2)),
      3,
    );
    const exact = [...gradient(point)];
    expect(Math.max(...exact.map(Math.abs))).toBeGreaterThan(0.02);
    expect(gap(exact, finiteDifferences(value, point))).toBeLessThan(1e-3);
  });
  store.dispose();
});

test("without drops and extra losses CCF-HGNN is CF-HGNN, and each of them changes the corrector", async () => {
  const plain = await corrected(cfHgnn, 8);
  const gapWith = async (own) =>
    gap((await corrected(hypergraphCorrector({ drop: 0, contrast: 0, degree: 0, ...own }), 8)).values, plain.values);
  expect(gap(plain.values, job.estimates.values)).toBeGreaterThan(0.05);
  expect(await gapWith({})).toBeLessThan(1e-5);
  for (const own of [{ drop: 0.2 }, { contrast: 0.5 }, { degree: 1 }]) expect(await gapWith(own)).toBeGreaterThan(1e-4);
});

test("the order of the hyperedges changes no output", async () => {
  const { fit, apply } = ccfHgnn(compute);
  const correction = await fit({ ...job, epochs: 8 });
  const [one, other] = [job.scene, sceneWith(LISTS.toReversed())].map((own) => apply(correction, job.estimates, own));
  expect(correction.settings.bestEpoch).toBeGreaterThan(0);
  expect(gap(one.values, other.values)).toBeLessThan(1e-5);
});

test.each([
  ["CF-HGNN", cfHgnn],
  ["CCF-HGNN", ccfHgnn],
])("%s shrinks LAC's sets, and its coverage follows the exact law", async (_name, make) => {
  const result = await corrected(make);
  expect(heldOutSize(job, result)).toBeLessThan(0.75 * heldOutSize(job, job.estimates));
  const [draws, half] = [seededRandom(3), HELD_OUT.length / 2];
  const covered = Array.from({ length: 400 }, () => {
    const scores = Array.from(shuffled(HELD_OUT, draws), (row) => 1 - result.values[3 * row + job.truths[row]]);
    const { threshold } = conformalThreshold(scores.slice(0, half), 0.1);
    return scores.slice(half).filter((score) => score <= threshold).length;
  });
  expect(distanceFromLaw(covered, coverageLaw(half, half, 316))).toBeLessThan(1.95);
});

test("calibrating on the labels that fitted the corrector, as the paper does, loses coverage; withholding them keeps it", async () => {
  const [nodes, classes, fitted, trials] = [200, 20, 60, 8];
  const coverages = { reused: 0, withheld: 0 };
  for (let trial = 0; trial < trials; trial++) {
    const draw = seededRandom(trial, "reuse");
    const pick = (count) => Math.floor(count * draw());
    const truths = new Float64Array(nodes).map(() => pick(classes));
    const logits = new Float64Array(nodes * classes).map(() => 4 * draw());
    const estimates = { rows: nodes, columns: classes, ...softmaxRows(logits, classes) };
    const graph = hypergraph(
      nodes,
      Array.from({ length: 100 }, () => [pick(nodes), pick(nodes), pick(nodes)]),
    );
    const scene = sceneOf({ items: itemsOf(graph), seed: trial });
    const part = (name, first, end) => ({
      part: name,
      rows: new Int32Array(end - first).map((_, at) => first + at),
      values: truths.slice(first, end),
    });
    const labels = {
      train: part("train", 0, 0),
      withheld: part("withheld", 0, 45),
      validation: part("validation", 45, fitted),
    };
    const { fit, apply } = cfHgnn(compute);
    const correction = await fit({ task: "classification", alpha: 0.2, estimates, scene, labels, epochs: 60 });
    const { values } = apply(correction, estimates, scene);
    const scores = truths.map((truth, row) => 1 - values[classes * row + truth]);
    for (const [name, first] of [
      ["reused", 0],
      ["withheld", fitted],
    ]) {
      const { threshold } = conformalThreshold(scores.slice(first, first + fitted), 0.2);
      const tested = scores.slice(2 * fitted);
      coverages[name] += tested.filter((score) => score <= threshold).length / tested.length / trials;
    }
  }
  // The promise is 49/61, and the mean of the trials has a deviation of 0.024.
  expect(coverages.reused).toBeLessThan(0.7);
  expect(coverages.withheld).toBeGreaterThan(0.75);
});
