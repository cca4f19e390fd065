import { seededRandom } from "@graphsure/core";
import { openCompute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { expect, test } from "vitest";
import { headFor, makeHead, train, WeightStore } from "../src/internal.ts";

const compute = await openCompute({ threads: 1 });
const head = makeHead({ kind: "quantile", mean: 10, deviation: 2, alpha: 0.2 });

test("headFor gives a quantile head only for numbers, and only when asked", () => {
  const labels = { values: Float64Array.of(8, 12) };
  expect(headFor({ task: "regression" }, labels, 0.2)).toEqual({
    kind: "quantile",
    mean: 10,
    deviation: 2,
    alpha: 0.2,
  });
  expect(headFor({ task: "regression" }, labels).kind).toBe("value");
  expect(headFor({ task: "classification", classes: [0, 1], learntClasses: 2 }, labels, 0.2).kind).toBe("softmax");
});

test("outputs are read in the user's units, with the ends in order", () => {
  const values = Float64Array.of(10, 8, 12, 12, 14, 16);
  expect(head.read(Float32Array.of(0, -1, 1, 1, 3, 2))).toEqual({ rows: 2, columns: 3, values });
});

test("the loss is the squared error plus both pinballs, and its gradient matches finite differences", () => {
  const loss = head.loss(Float64Array.of(12, Number.NaN, 6));
  const raw = [0.5, -1, 0.25, 7, 7, 7, 0, -1, 1];
  const at = (values) => compute.run(() => tf.tidy(() => loss(tf.tensor2d(values, [3, 3])).dataSync()[0]));
  expect(at(raw)).toBeCloseTo((0.25 + 0.1 * 2 + 0.9 * 0.75 + (4 + 0.9 * 1 + 0.1 * 3)) / 2, 5);
  const gradient = compute.run(() =>
    tf.tidy(() =>
      tf
        .grad((x) => tf.mul(loss(x), 3))(tf.tensor2d(raw, [3, 3]))
        .dataSync(),
    ),
  );
  for (const [place, value] of raw.entries())
    expect(gradient[place] / 3).toBeCloseTo(
      (at(raw.with(place, value + 0.01)) - at(raw.with(place, value - 0.01))) / 0.02,
      3,
    );
});

test("training finds the mean and the quantiles, and leaks no tensor", async () => {
  const before = tf.memory().numTensors;
  const targets = Float64Array.from({ length: 201 }, (_, at) => 10 * (at / 200) ** 2);
  const store = new WeightStore(seededRandom(0));
  const bias = compute.run(() => store.vector("bias", 3, 0));
  const loss = head.loss(targets);
  const step = { weight: 1, loss: () => loss(tf.add(tf.zeros([201, 3]), bias)) };
  const settings = { epochs: 500, patience: 0, lr: 0.05, weightDecay: 0 };
  const { weights } = await train(compute, store, { training: () => [step], validation: [step] }, settings);
  store.dispose();
  const { values } = head.read(weights.get("bias").values);
  for (const [at, expected] of [10 / 3, 0.1, 8.1].entries()) expect(Math.abs(values[at] - expected)).toBeLessThan(0.1);
  expect(tf.memory().numTensors).toBe(before);
});
