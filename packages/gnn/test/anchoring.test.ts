import { seededRandom } from "@graphsure/core";
import { openCompute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, test } from "vitest";
import { randomValues, relativeError } from "../../kernels/test/support.ts";
import { makeHead, makePass, readerOf, WeightStore } from "../src/internal.ts";
import { normalRows, shuffledRows } from "../src/uncertainty/anchor-source.ts";
import { anchoredInput, anchoredLayer } from "../src/uncertainty/anchoring.ts";
import { differentiable } from "./support.ts";

const compute = await openCompute({ threads: 1 });
const near = (values, digits = 5) => Array.from(values, (value) => expect.closeTo(value, digits));
const [ROWS, WIDTH, COUNT] = [20, 3, 4];
const states = randomValues(ROWS * WIDTH, 1);
const [offset, own, stored] = [WIDTH, WIDTH, COUNT].map((rows, seed) => randomValues(rows * WIDTH, seed + 2));
const rest = (anchored) => anchored;

function storeWith(second = own, bias = 0) {
  return new WeightStore(
    new Map([
      ["anchor.offset", { shape: [WIDTH, WIDTH], values: offset }],
      ["anchor.own", { shape: [WIDTH, WIDTH], values: second }],
      ["anchor.bias", { shape: [WIDTH], values: new Float32Array(WIDTH).fill(bias) }],
      ["anchor.stored", { shape: [COUNT * WIDTH], values: stored }],
    ]),
  );
}

/** relu([h - c, c] W), as the paper writes it. */
const uncached = (h, anchors) =>
  tf.relu(tf.matMul(tf.concat([tf.sub(h, anchors), anchors], 1), tf.tensor2d([...offset, ...own], [2 * WIDTH, WIDTH])));
const storedFor = (at) => tf.tile(tf.tensor2d(stored.slice(at * WIDTH, (at + 1) * WIDTH), [1, WIDTH]), [ROWS, 1]);
const inPrediction = (make) =>
  compute.run(() => make(tf.tensor2d(states, [ROWS, WIDTH]), { pass: makePass(), use: "stored", rest }).arraySync());

describe("an anchored layer", () => {
  test.each([false, true])(
    "gives, from one shared product, what each anchor's whole pass gives; stacked: %s",
    (stacked) => {
      const cached = inPrediction((h, anchoring) =>
        anchoredLayer(storeWith(), COUNT, WIDTH)(h, { ...anchoring, stacked }),
      );
      const passes = (h) => [0, 1, 2, 3].map((at) => uncached(h, storedFor(at)));
      expect(cached.flat()).toEqual(near(inPrediction((h) => tf.concat(passes(h), 1)).flat()));
    },
  );

  test("where it is linear, differs between anchors by c (W_2 - W_1), and so not at all if they are equal", () => {
    const shifts = (second) => {
      const [row] = inPrediction((h, anchoring) => anchoredLayer(storeWith(second, 20), COUNT, WIDTH)(h, anchoring));
      return [1, 2, 3].map((anchor) => row[anchor * WIDTH] - row[0]);
    };
    const ofAnchor = (anchor) =>
      [0, 1, 2].reduce((sum, at) => sum + stored[anchor * WIDTH + at] * (own[at * WIDTH] - offset[at * WIDTH]), 0);
    expect(shifts(own)).toEqual(
      near(
        [1, 2, 3].map((anchor) => ofAnchor(anchor) - ofAnchor(0)),
        4,
      ),
    );
    expect(shifts(offset)).toEqual([0, 0, 0]);
  });

  test("passes no gradient through the shuffled rows that are its anchors", () =>
    compute.run(() => {
      const layer = anchoredLayer(storeWith(), COUNT, WIDTH);
      const gradientOf = (run) => differentiable((h) => tf.sum(tf.square(run(h))), WIDTH).gradient(states);
      const constants = tf.tensor2d(shuffledRows(WIDTH)(states, ROWS, seededRandom(9), true), [ROWS, WIDTH]);
      const drawn = gradientOf((h) => layer(h, { pass: makePass(undefined, seededRandom(9)), rest }));
      expect(drawn.some(Boolean)).toBe(true);
      expect(
        relativeError(
          drawn,
          gradientOf((h) => uncached(h, constants)),
        ),
      ).toBeLessThan(1e-5);
    }));
});

test("the halves of an anchored input add up to the features, and the second is the anchor", () => {
  const rows = inPrediction((x, anchoring) => anchoredInput(storeWith(), COUNT, WIDTH, 0).apply(x, anchoring));
  for (const [row, values] of rows.entries())
    for (let anchor = 0; anchor < COUNT; anchor++) {
      const [first, second] = [0, 1].map((half) => values.slice((2 * anchor + half) * WIDTH).slice(0, WIDTH));
      expect(second).toEqual(near(stored.slice(anchor * WIDTH, (anchor + 1) * WIDTH)));
      expect(first.map((value, at) => value + second[at])).toEqual(near(states.slice(row * WIDTH, (row + 1) * WIDTH)));
    }
});

test("normal anchors have each feature's mean and deviation, and keep a constant one", () => {
  const anchors = normalRows(2)(Float32Array.of(7, 1, 7, 5), 20_000, seededRandom(1));
  const [constant, varied] = [0, 1].map((column) => anchors.filter((_, at) => at % 2 === column));
  expect(new Set(constant)).toEqual(new Set([7]));
  const moment = (power) => varied.reduce((sum, value) => sum + (value - 3) ** power, 0) / varied.length;
  expect([moment(1), Math.sqrt(moment(2))]).toEqual(near([0, 2], 1));
});

test("a batch of one graph also anchors on those before it", () => {
  const [draw, random] = [shuffledRows(1), seededRandom(1)];
  const anchors = Array.from({ length: 100 }, (_, at) => draw(Float32Array.of(at), 1, random, true)[0]);
  expect(anchors.filter((anchor, at) => anchor === at).length).toBeLessThan(20);
});

describe("several samples of a row", () => {
  const reader = (settings, anchor) =>
    readerOf({ head: makeHead(settings), sampling: { anchor: { place: "readout", count: 2, ...anchor } } });
  const classes = (count, rule) => reader({ kind: "softmax", learnt: count, classes: count }, { rule });
  const raw = Float32Array.from([0.8, 0.2, 0.6, 0.4], Math.log);
  const entropy = (...shares) => -shares.reduce((sum, p) => sum + p * Math.log(p), 0);

  test("of classes give their mean, spread and information", () => {
    const outputs = classes(2).read(raw);
    expect([...outputs.values]).toEqual(near([0.7, 0.3]));
    const { total, aleatoric, epistemic, spread } = classes(2).uncertainty(raw, outputs);
    const within = (entropy(0.8, 0.2) + entropy(0.6, 0.4)) / 2;
    expect([total[0], aleatoric[0], epistemic[0], spread[0]]).toEqual(
      near([entropy(0.7, 0.3), within, entropy(0.7, 0.3) - within, 0.141421]),
    );
  });

  test("under the paper's rule give mean (1 - deviation), which only changes more than two classes", () => {
    const normalised = (values) => values.map((value) => value / values.reduce((a, b) => a + b));
    expect([...classes(2, "paper").read(raw).values]).toEqual(near(normalised([0.601005, 0.257574])));
    const three = Float32Array.from([0.7, 0.1, 0.2, 0.5, 0.3, 0.2], Math.log);
    const kept = 1 - 0.141421;
    expect([...classes(3, "paper").read(three).values]).toEqual(near(normalised([0.6 * kept, 0.2 * kept, 0.2])));
  });

  test("under the code's rule have half the logits even when they agree", () => {
    expect(classes(2, "code").read(Float32Array.of(2, 0, 2, 0)).values[0]).toBeCloseTo(1 / (1 + Math.exp(-1)), 6);
  });

  test("of a value give their mean and deviation in the user's units", () => {
    const values = reader({ kind: "value", mean: 100, deviation: 10 });
    const outputs = values.read(Float32Array.of(1, 3));
    expect([outputs.values[0], values.uncertainty(Float32Array.of(1, 3), outputs).epistemic[0]]).toEqual(
      near([120, 10 * Math.SQRT2]),
    );
  });
});
