import { degreesOf, seededRandom, shuffled } from "@graphsure/core";
import { expect, it } from "vitest";
import { testShift } from "../src/audit/shift.ts";
import { compareCategories, compareNumbers } from "../src/audit/two-sample.ts";
import { graphOf, outputsOf, randomEdges, randomProbabilities, sceneFor, upTo } from "./scenes.ts";

const ring = (count) =>
  graphOf(
    count,
    Array.from(upTo(2 * count), (at) => [at >> 1, ((at >> 1) + 1 + (at % 2)) % count]),
  );

it("compares samples as worked by hand", () => {
  const [first, second] = [Float64Array.of(0, 0, 0, 0, 0, 0), Float64Array.of(0, 1, 1, 1, 1, 1)];
  expect(compareNumbers(first, second)).toEqual({
    statistic: expect.closeTo(5 / 6),
    pValue: expect.closeTo(2 * Math.exp(-25 / 6), 12),
  });
  expect(compareCategories(first, second).pValue).toBeCloseTo((4 * 7) / 924, 12);
  expect(compareNumbers(first, first)).toEqual({ statistic: 0, pValue: 1 });
});

it.each([
  ["node", 100],
  ["node", 8],
  ["edge", 100],
])(
  "random splits of %ss, %i of them calibrating, raise no more alarms than the p-value says",
  (level, count) => {
    const random = seededRandom(count);
    const scene = sceneFor(level === "node" ? graphOf(240, randomEdges(240, 500, random)) : ring(120), { level });
    const tied = outputsOf(Array.from({ length: 240 }, () => (random() < 0.97 ? [0.8, 0.2] : [0.4, 0.6])));
    const smooth = randomProbabilities(240, 4, random);
    const pValues = Array.from(upTo(1500), (seed) => {
      const rows = shuffled(upTo(240), random);
      return testShift({ ...scene, seed }, seed % 2 ? tied : smooth, rows.subarray(0, count), rows.subarray(count))
        .pValue;
    });
    for (const share of [0.001, 0.01, 0.1]) {
      expect(pValues.filter((p) => p <= share).length).toBeLessThanOrEqual(1500 * share + 2 * Math.sqrt(1500 * share));
    }
    expect(Math.min(...pValues)).toBeLessThan(0.05);
  },
  30_000,
);

it("finds labels that favour nodes of high degree", () => {
  const random = seededRandom(1);
  const scene = sceneFor(graphOf(2000, randomEdges(2000, 4000, random)));
  const [degrees, estimates] = [degreesOf(scene.items), randomProbabilities(2000, 3, random)];
  const found = Array.from({ length: 40 }, () => {
    const labelled = degrees.map((degree) => Number(random() < degree / 25));
    return testShift(scene, estimates, ...[1, 0].map((side) => upTo(2000).filter((row) => labelled[row] === side)));
  });
  expect(found.filter(({ differs, on }) => differs && on === "degree").length).toBeGreaterThanOrEqual(38);
});

it.each([
  ["the model's confidence", (first) => (first ? [0.9, 0.05, 0.05] : [0.6, 0.2, 0.2])],
  ["the predicted class", (first) => (first ? [0.9, 0.1] : [0.1, 0.9])],
  ["the predicted value", (first) => [Number(first)]],
  ["the predicted width", (first) => (first ? [5, 4, 6] : [5, 3, 7])],
  ["the number of labels predicted", (first) => (first ? [0.9, 0.9] : [0.1, 0.1])],
])("names %s, from a sample of many rows", (on, row) => {
  const estimates = outputsOf(Array.from(upTo(12_000), (at) => row(at < 6000)));
  const found = testShift(sceneFor(graphOf(12_000)), estimates, upTo(6000), upTo(12_000).subarray(6000));
  expect(found).toMatchObject({ on, differs: true, statistic: 1 });
});

it.each(["node", "edge"])("finds labelled %ss that lie together, though nothing else differs", (level) => {
  const scene = sceneFor(ring(400), { level });
  const rows = upTo(scene.items.count);
  const estimates = outputsOf(Array.from(rows, () => [1]));
  expect(testShift(scene, estimates, rows.subarray(0, 100), rows.subarray(100))).toMatchObject({
    differs: true,
    on: expect.stringContaining("neighbours"),
  });
  expect(testShift(scene, estimates, rows, upTo(0))).toMatchObject({ differs: false, pValue: 1, statistic: 0 });
});
