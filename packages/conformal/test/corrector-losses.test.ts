import { seededRandom } from "@graphsure/core";
import { describe, expect, test } from "vitest";
import { temperedLoss } from "../src/correctors/cagcn.ts";
import { softmaxRows } from "../src/correctors/logits.ts";
import { residualLoss } from "../src/correctors/rr-gnn.ts";
import { hardSize, intervals, labelSets, sizeLoss } from "../src/correctors/size-losses.ts";

const random = seededRandom(5);
const draw = (length) => Float64Array.from({ length }, () => 4 * random() - 2);
const rowsFrom = (first, length) => Int32Array.from({ length }, (_, at) => first + at);
const classes = { rows: rowsFrom(0, 29), values: draw(29).map((value) => Math.floor((value + 2) * 0.75)) };
const numbers = { rows: classes.rows, values: draw(29) };
const others = rowsFrom(29, 11);
const raw = draw(120);
const exact = { alpha: 0.2, blur: 0 };
const valueAt = (loss, values) => loss(values, new Float64Array(values.length));

describe("gradients match finite differences", () => {
  const probabilities = softmaxRows(draw(120), 3);
  const losses = {
    "set size": sizeLoss(labelSets(3, 0.5), classes, others, exact, 2),
    "set size, over several ranks": sizeLoss(labelSets(3, 0.5), classes, others, { alpha: 0.2, blur: 1 }, 1),
    "interval length": sizeLoss(intervals(3), numbers, others, { alpha: 0.2, blur: 1 }, 1),
    "interval length around a value": sizeLoss(intervals(1), numbers, others, exact, 1),
    temperature: temperedLoss(probabilities, classes),
    residual: residualLoss(classes.rows, numbers.values.map(Math.abs), 0.1),
  };
  test.each(Object.entries(losses))("%s", (_name, loss) => {
    const gradient = new Float64Array(raw.length);
    loss(raw, gradient);
    expect(gradient.some((slope) => Math.abs(slope) > 0.01)).toBe(true);
    for (const [at, value] of raw.entries()) {
      const [above, below] = [1e-6, -1e-6].map((step) => valueAt(loss, raw.with(at, value + step)));
      expect(gradient[at]).toBeCloseTo((above - below) / 2e-6, 6);
    }
  });
});

test("as tau shrinks, the soft size becomes the size of LAC's sets", () => {
  const p = softmaxRows(raw.slice(), 3).values;
  // k = ceil(30 * 0.8) = 24
  const threshold = classes.values.map((truth, row) => 1 - p[3 * row + truth]).sort()[23];
  const sizeOf = (part) => part.filter((one) => 1 - one <= threshold).length / (part.length / 3);
  const soft = (tau) => valueAt(sizeLoss(labelSets(3, tau), classes, others, exact, 1), raw);
  expect(soft(1e-6)).toBeCloseTo(sizeOf(p.subarray(87)), 9);
  expect(soft(1)).not.toBeCloseTo(sizeOf(p.subarray(87)), 2);
  expect(hardSize(labelSets(3, 1), raw, classes, exact)).toBeCloseTo(sizeOf(p.subarray(0, 87)), 9);
});

test("the soft size rises with the threshold", () => {
  const sizes = [0, 0.5, 1, 2, 4].map((eta) => labelSets(3, 0.5).addSize(raw, 0, eta, 1, new Float64Array(3))[0]);
  for (let at = 1; at < sizes.length; at++) expect(sizes[at]).toBeGreaterThan(sizes[at - 1]);
});

test("an interval's length is that of CQR", () => {
  // The scores are 1, 1, -0.5 and 3, and at alpha 0.4 the threshold is 1.
  const fold = { rows: rowsFrom(0, 4), values: Float64Array.of(2, -1, 0.5, 4) };
  const values = Float32Array.from({ length: 12 }, (_, at) => [0.5, 0, 1][at % 3]);
  expect(hardSize(intervals(3), values, fold, { alpha: 0.4, blur: 0 })).toBe(3);
});
