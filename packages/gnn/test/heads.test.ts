// Every head's gradient, and the heads for intervals.
import { drawNormal, seededRandom } from "@graphsure/core";
import { openCompute, plainLoss } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import Graph from "graphology";
import { describe, expect, test } from "vitest";
import { randomValues, relativeError } from "../../kernels/test/support.ts";
import { qpiLoss } from "../src/heads/qpi.ts";
import { gpn, HEADS, makePass, natpn, natpnCount, postnet, qpi, train, WeightStore } from "../src/internal.ts";
import { normalReach, studentReach } from "../src/special/reaches.ts";
import { differentiable, finiteDifferences, operatorsOf, partsOf } from "./support.ts";

const compute = await openCompute({ threads: 1 });
const inverseSoftplus = (value) => Math.log(Math.expm1(value));
const lossOf = (parts, targets) => differentiable(parts.loss(Float64Array.from(targets)), parts.width);

describe("gradients match finite differences, from the linear layer to the loss", () => {
  const path = new Graph({ type: "undirected" });
  for (let node = 0; node < 4; node++) path.mergeEdge(node, node + 1);
  const [numbers, classes] = [
    [1, Number.NaN, 0, 3, 2],
    [2, Number.NaN, 0, 1, 1],
  ];
  const small = { latent: 3, layers: 2, entropyWeight: 0.1, norm: false };
  const counts = [1, 2, 1];

  test.each([
    ["qpi", qpi({ centreCost: 0.3 }), numbers],
    ["qpi over violators", qpi({ violation: "violators" }), numbers],
    ["sqr", HEADS.sqr({}), numbers],
    ["rqr", HEADS.rqr({}), numbers],
    ["gaussian", HEADS.gaussian({}), numbers],
    ["natpn for numbers", natpn(small), numbers],
    ["natpn for counts", natpnCount(small), numbers],
    ["gpn for numbers", gpn({ ...small, hops: 2 }), numbers],
    ["postnet", postnet({ ...small, norm: true }), classes],
    ["natpn for classes", natpn(small), classes],
    ["gpn for classes", gpn({ ...small, hops: 2, symmetric: false }), classes],
  ])("%s", (_, head, targets) =>
    compute.run(() => {
      const parts = partsOf(head, targets === classes ? { counts } : {});
      const store = new WeightStore(seededRandom(1));
      const layers = parts.layers?.build(store) ?? ((linear) => linear);
      for (const makeLoss of [parts.loss, parts.flows?.loss].filter(Boolean)) {
        const loss = makeLoss(Float64Array.from(targets));
        const whole = (linear) => loss(layers(linear, makePass(operatorsOf(path), seededRandom(2))));
        const { value, gradient } = differentiable(whole, parts.width);
        const point = randomValues(5 * parts.width, 5);
        const expected = finiteDifferences(value, point, 1e-3);
        const largest = Math.max(...expected.map(Math.abs));
        expect(largest).toBeGreaterThan(0.01);
        for (const [at, slope] of gradient(point).entries())
          expect(Math.abs(slope - expected[at]) / largest).toBeLessThan(0.02);
      }
      store.dispose();
    }),
  );

  test("the flows' constraint passes gradients to their free parameters", () =>
    compute.run(() => {
      const parts = partsOf(postnet(small), { counts });
      const [loss, z] = [parts.loss(Float64Array.from(classes)), tf.tensor2d(randomValues(15, 1), [5, 3])];
      const whole = (free) => loss(parts.layers.build({ matrix: () => free })(z, makePass(operatorsOf(path))));
      const [{ value, gradient }, point] = [differentiable(whole, 5), randomValues(30, 2)];
      expect(Math.max(...gradient(point).map(Math.abs))).toBeGreaterThan(0.02);
      expect(relativeError(gradient(point), finiteDifferences(value, point))).toBeLessThan(5e-4);
    }));
});

describe("QpiGNN's loss", () => {
  const raw = [0, 1, 2].flatMap(() => [0.5, inverseSoftplus(0.25)]);
  const plain = (options, target) => partsOf(qpi({ centreCost: 0, ...options }), target);

  test.each([
    ["all", 0.537778],
    ["violators", 0.621111],
  ])("over %s has its exact value", (violation, expected) => {
    const { value } = lossOf(plain({ violation, widthCost: 0.1 }), [0, 0.5, 1]);
    expect(compute.run(() => value(raw))).toBeCloseTo(expected, 5);
  });

  test("is 0 but for the width and the coverage when nothing violates", () => {
    const { value } = lossOf(plain({ violation: "violators", widthCost: 0.1 }), [0.4, 0.5, 0.6]);
    expect(compute.run(() => value(raw))).toBeCloseTo(0.1 ** 2 + 0.1 * 0.5, 6);
  });

  test("has a gradient that alpha changes only if the coverage is smooth", () => {
    const slopes = (alpha, smooth) =>
      compute.run(() => lossOf(plain({ widthCost: 0.1, smooth }, { alpha }), [0.26, 0.5, 1]).gradient(raw));
    expect(slopes(0.05, false)).toEqual(slopes(0.6, false));
    // Covering 2/3 is too little for one alpha, and too much for the other.
    expect(slopes(0.05, true)[1]).toBeLessThan(slopes(0.05, false)[1]);
    expect(slopes(0.6, true)[1]).toBeGreaterThan(slopes(0.6, false)[1]);
  });

  test("refuses a cost at which intervals collapse, unless the coverage is smooth", () => {
    expect(() => plain({ widthCost: 0.6 })).toThrow("shrink to nothing");
    expect(plain({ widthCost: 0.6, smooth: true }).width).toBe(2);
  });
});

describe("a model that is the same for all rows", () => {
  const random = seededRandom(5);
  const targets = Float64Array.from({ length: 1000 }, () => drawNormal(random));

  async function fitted(parts, lossOfRaw = parts.loss(targets)) {
    const store = new WeightStore(seededRandom(0));
    const [bias, layers] = compute.run(() => [store.vector("bias", parts.width, 0), parts.layers?.build(store)]);
    const raw = (chance) => {
      const linear = tf.add(tf.zeros([targets.length, parts.width]), bias);
      return layers?.(linear, makePass(undefined, chance)) ?? linear;
    };
    const objective = { training: () => [{ weight: 1, loss: () => lossOfRaw(raw(random)) }], validation: [] };
    for (const lr of [0.05, 0.005])
      await train(compute, store, objective, { epochs: 300, patience: 0, lr, weightDecay: 0 });
    const [value, lower, upper] = parts.read(compute.run(() => tf.tidy(() => raw().dataSync().slice()))).values;
    store.dispose();
    return { value, lower, upper, coverage: targets.filter((y) => lower <= y && y <= upper).length / targets.length };
  }

  test.each([0.05, 0.15, 0.3])("covers 1 - 2 lambda under QpiGNN's loss over all, at lambda %d", async (widthCost) => {
    const { coverage } = await fitted(partsOf(qpi({ widthCost, centreCost: 0 })));
    expect(Math.abs(coverage - (1 - 2 * widthCost))).toBeLessThan(0.01);
  });

  test("over violators covers nearly all below lambda 0.5, and collapses above it", async () => {
    const under = (widthCost) => {
      const loss = qpiLoss(targets, { alpha: 0.1, span: 1 }, { violation: "violators", widthCost });
      return fitted(partsOf(qpi()), (raw) => plainLoss(raw, loss));
    };
    expect((await under(0.3)).coverage).toBeGreaterThan(0.98);
    expect((await under(0.6)).coverage).toBeLessThan(0.06);
  });

  test.each(["qpi", "sqr", "gaussian"])("%s finds the interval that holds nine tenths of a normal", async (name) => {
    const { value, lower, upper } = await fitted(partsOf(HEADS[name]({})));
    expect(relativeError([value, lower, upper], [0, -1.645, 1.645])).toBeLessThan(0.1);
  });

  test("covers about 90% with rqr", async () => {
    expect(Math.abs((await fitted(partsOf(HEADS.rqr({})))).coverage - 0.9)).toBeLessThan(0.02);
  });
});

test.each(["qpi", "rqr", "gaussian", "natpn", "natpn-count"])("the ends of %s are finite and in order", (name) => {
  const parts = partsOf(HEADS[name]({}));
  const width = parts.layers?.width ?? parts.width;
  const { values } = parts.read(randomValues(200 * width, 7, 60));
  expect(values.every(Number.isFinite)).toBe(true);
  for (let at = 0; at < values.length; at += 3) expect(values[at + 1]).toBeLessThanOrEqual(values[at + 2]);
});

test("the normal's and Student's quantiles are those of the tables", () => {
  expect([0.1, 0.05, 0.001].map(normalReach)).toEqual([1.64485, 1.95996, 3.29053].map((z) => expect.closeTo(z, 4)));
  const expected = [6.3138, 2.92, 2.015, 1.6973, 1.6464].map((t) => expect.closeTo(t, 3));
  expect([1, 2, 5, 30, 1000].map(studentReach(0.1))).toEqual(expected);
});
