import { seededRandom } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import { computes } from "../../kernels/test/support.ts";
import { DivergenceError, train, WeightStore } from "../src/internal.ts";

const [compute] = computes;

/** One weight that Adam raises by about `lr` an epoch, and a validation loss that is lowest at 1. */
async function climb(settings = {}, hooks = {}, losses = {}) {
  const before = tf.engine().state.numTensors;
  const store = new WeightStore(seededRandom(0));
  const weight = compute.run(() => store.vector("w", 1, 0));
  const objective = {
    trainLoss: () => tf.neg(tf.sum(weight)),
    validationLoss: () => tf.sum(tf.square(tf.sub(weight, 1))),
  };
  if (losses.train) objective.trainLoss = () => tf.sum(losses.train(weight));
  if (losses.validation === null) objective.validationLoss = undefined;
  try {
    return await train(
      compute,
      store,
      {
        training: () => [{ loss: objective.trainLoss, weight: 1 }],
        validation: objective.validationLoss ? [{ loss: objective.validationLoss, weight: 1 }] : [],
      },
      { epochs: 30, patience: 5, lr: 0.1, weightDecay: 0, ...settings },
      hooks,
    );
  } finally {
    store.dispose();
    expect(tf.engine().state.numTensors).toBe(before);
  }
}

const weightOf = (trained) => trained.weights.get("w").values[0];

it("stops `patience` epochs after the best one, and keeps that one's weights", async () => {
  const epochs = [];
  const trained = await climb({}, { onEpoch: (epoch) => epochs.push(epoch) });
  expect(trained).toMatchObject({ epochs: 15, bestEpoch: 10 });
  expect(weightOf(trained)).toBeCloseTo(1, 5);
  expect(epochs).toHaveLength(15);
  expect(epochs[1]).toEqual({ epoch: 2, trainLoss: expect.closeTo(-0.1, 5), validationLoss: expect.closeTo(0.64, 5) });
});

it("runs every epoch with patience 0, and keeps the last weights without validation", async () => {
  expect(await climb({ patience: 0 })).toMatchObject({ epochs: 30, bestEpoch: 10 });
  expect(weightOf(await climb({}, {}, { validation: null }))).toBeCloseTo(3, 4);
});

it("yields to the event loop, so that a timer can abort it", async () => {
  const controller = new AbortController();
  const onEpoch = ({ epoch }) => void (epoch === 2 && setTimeout(() => controller.abort(new Error("enough"))));
  await expect(climb({ epochs: 100_000, patience: 0 }, { signal: controller.signal, onEpoch })).rejects.toThrow(
    "enough",
  );
});

it("passes on an error from the callback", async () => {
  await expect(climb({}, { onEpoch: () => Promise.reject(new Error("mine")) })).rejects.toThrow("mine");
});

it.each([
  ["NaN", 3, (weight) => tf.sqrt(tf.add(weight, 1))],
  ["vast", 1e5, (weight) => tf.square(tf.sub(weight, 1))],
  ["stuck far above its start", 300, (weight) => tf.abs(tf.sub(tf.abs(tf.sub(weight, 0.1)), 1))],
])("stops with a message when the loss is %s", async (_, lr, loss) => {
  const failure = await climb({ lr, epochs: 2 }, {}, { train: loss }).catch((error) => error);
  expect(failure).toBeInstanceOf(DivergenceError);
  expect(failure.message).toMatch(/^Training diverged: the loss is .* at epoch 2\. Lower lr/);
});

it("on a cosine schedule, runs every epoch at a rate that rises and then falls, and keeps the last weights", async () => {
  const places = [];
  const onEpoch = ({ trainLoss }) => places.push(-trainLoss);
  const trained = await climb({ epochs: 100, schedule: "cosine" }, { onEpoch });
  const stepAt = (epoch) => places[epoch + 1] - places[epoch];
  expect(trained).toMatchObject({ epochs: 100, bestEpoch: 100 });
  expect([0, 25, 50, 75, 98].map(stepAt)).toEqual(
    [0.02, 0.0854, 0.05, 0.0146, 0.0001].map((lr) => expect.closeTo(lr, 3)),
  );
  // Half of 101 full steps, less the two that the rise costs.
  expect(weightOf(trained)).toBeCloseTo(4.85, 2);
});
