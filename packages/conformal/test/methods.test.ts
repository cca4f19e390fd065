import { seededRandom } from "@graphsure/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { minimise } from "../src/correctors/minimise.ts";
import { classTerms, reachOf, valueTerms } from "../src/correctors/neighbour-terms.ts";
import { absolute, aps, cqr, lac, namedScore, scaledCqr, scoreRows, softmaxRows } from "../src/internal.ts";
import { calibrated, fitted, labelsOn, meanOf, sceneWith, world } from "./worlds.ts";

const upTo = (count) => Int32Array.from({ length: count }, (_, at) => at);

function byHand(rows, truths, { classes = [], attributes, scale } = {}) {
  const estimates = { rows: rows.length, columns: rows[0].length, values: Float64Array.from(rows.flat()), scale };
  return { scene: sceneWith(rows.length, attributes), classes, truths, estimates };
}
const ofValues = (score, alpha, rest) => ({ task: "regression", score, alpha, ...rest });
const ofClasses = (score, alpha, rest) => ({ task: "classification", score, alpha, ...rest });

describe("cases worked by hand", () => {
  it("gives full sets for 12 labels at alpha 0.05, and asks for 19", () => {
    const from = byHand(Array(13).fill([0.9, 0.1, 0]), Array(12).fill(0), { classes: ["a", "b", "c"] });
    const warnings = [];
    const { setOf } = calibrated(from, ofClasses(lac(), 0.05), upTo(12), { warn: (text) => warnings.push(text) });
    expect([setOf(12), warnings]).toEqual([[0, 1, 2], [expect.stringContaining("at least 19 labels")]]);
  });

  it("gives group A of 39 the threshold 36, and names B of 4 and a new group as infinite", () => {
    const truths = [...upTo(39), ...upTo(4)].map((at) => at + 1);
    const kind = [...Array(39).fill("A"), ...Array(4).fill("B"), "__proto__"];
    const from = byHand(Array(44).fill([0]), truths, { attributes: { kind } });
    const method = ofValues(absolute(), 0.1, { grouping: { by: "attribute", name: "kind" } });
    const warnings = [];
    const { answers } = calibrated(from, method, upTo(43), { warn: (text) => warnings.push(text) });
    expect([answers.upper[0], answers.upper[40], answers.lower[43]]).toEqual([36, Infinity, -Infinity]);
    expect(warnings).toEqual([expect.stringContaining('infinite: "B".'), expect.stringContaining('"__proto__"')]);
  });

  it("keeps a class that calibration lacks, with an infinite threshold", () => {
    const rows = Array.from({ length: 40 }, (_, at) => (at % 2 ? [0.1, 0, 0.9] : [0.8, 0, 0.2]));
    const from = byHand(
      rows,
      rows.map((_, at) => 2 * (at % 2)),
      { classes: ["a", "b", "c"] },
    );
    const { calibration, setOf } = calibrated(from, ofClasses(lac(), 0.1, { grouping: { by: "class" } }), upTo(40));
    expect(calibration.groups.map(({ name, threshold }) => [name, threshold])).toEqual([
      ["a", 1 - 0.8],
      ["b", Infinity],
      ["c", 1 - 0.9],
    ]);
    expect(setOf(0)).toEqual([0, 1]);
  });

  it("weighs scores 1, 2, 3 of weight 10 against test weights 1 and 10", () => {
    const from = byHand(Array(5).fill([0]), [1, 2, 3], { attributes: { ratio: [10, 10, 10, 1, 10] } });
    const { answers } = calibrated(
      from,
      ofValues(absolute(), 0.1, { weighting: { by: "attribute", name: "ratio" } }),
      upTo(3),
    );
    expect([...answers.upper.subarray(3)]).toEqual([3, Infinity]);
  });

  it("never puts a lower end above the upper, and sorts crossed quantiles in calibration too", () => {
    const shrunk = calibrated(
      byHand(
        [
          [0, -1, 1],
          [4.5, 4, 5],
        ],
        [0],
      ),
      ofValues(cqr(), 0.5),
      upTo(1),
    );
    expect([shrunk.calibration.threshold, shrunk.answers.lower[1], shrunk.answers.upper[1]]).toEqual([-1, 4.5, 4.5]);
    const crossed = calibrated(
      byHand(
        [
          [4, 6, 2],
          [4, 6, 2],
        ],
        [6.5],
      ),
      ofValues(cqr(), 0.5),
      upTo(1),
    );
    expect([crossed.calibration.threshold, crossed.answers.lower[1], crossed.answers.upper[1]]).toEqual([
      0.5, 1.5, 6.5,
    ]);
  });

  it("scales CQR as RR-GNN does, whatever the unit of the scale", () => {
    for (const unit of [1, 8]) {
      const scale = Float64Array.of(1, 2, 1, 1, 2).map((one) => one * unit);
      const from = byHand(Array(5).fill([0.5, 0, 1]), [2, -1, 0.5, 4], { scale });
      const { calibration, answers } = calibrated(from, ofValues(scaledCqr(), 0.4), upTo(4));
      expect([...calibration.scores].map((score) => score * unit)).toEqual([1, 0.5, -0.5, 3]);
      expect([calibration.threshold * unit, answers.lower[4], answers.upper[4]]).toEqual([1, -2, 3]);
    }
  });

  it("gives finite scores for a scale of 0", () => {
    const from = byHand([[0, 0, 0]], [5], { scale: Float64Array.of(0) });
    expect(calibrated(from, ofValues(scaledCqr(), 0.5), upTo(1)).covers(0)).toBe(true);
  });

  it("includes ties with the threshold, however they were rounded", () => {
    const sets = byHand(
      [
        [0.3, 0.1, 0.6],
        [0.4, 0.3, 0.3],
      ],
      [0],
      { classes: [1, 2, 3] },
    );
    expect([0, 1].map(calibrated(sets, ofClasses(lac(), 0.5), upTo(1)).setOf)).toEqual([
      [0, 2],
      [0, 1, 2],
    ]);
    const number = fc.oneof(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.integer({ min: -3, max: 3 }));
    const scales = fc.constantFrom(1, 3, 0.1, 7e-5);
    const inside = (value, truth, scale) => {
      const from = byHand([[value]], [truth], { scale: Float64Array.of(scale) });
      return calibrated(from, ofValues(namedScore("regression", "scaled"), 0.5), upTo(1)).covers(0);
    };
    fc.assert(fc.property(number, number, scales, inside), { seed: 1, numRuns: 3000 });
  });

  it("fills an empty set with the top class on request", () => {
    const from = byHand(
      [
        [1, 0],
        [0.4, 0.6],
      ],
      [0],
      { classes: [1, 2] },
    );
    const setWith = (neverEmpty) => calibrated(from, ofClasses(lac(), 0.5, { neverEmpty }), upTo(1)).setOf(1);
    expect([setWith(false), setWith(true)]).toEqual([[], [1]]);
  });

  it("refuses a score that gives NaN, by row", () => {
    const broken = {
      name: "mine",
      scores: (outputs) => ({ ...outputs, values: Float64Array.of(0, 0, 0, Number.NaN) }),
    };
    const from = byHand(
      [
        [1, 0],
        [1, 0],
      ],
      [0],
    );
    expect(() => calibrated(from, ofClasses(broken, 0.5), upTo(1))).toThrow('The score "mine" gave NaN for node "1"');
  });
});

it("a constant scale gives the sets of LAC and the intervals of CQR", () => {
  for (const [task, plain, name] of [
    ["classification", lac(), "scaled"],
    ["regression", cqr(), "scaled-cqr"],
  ]) {
    const from = world(task, { count: 400 });
    const constant = { ...from, estimates: { ...from.estimates, scale: new Float64Array(400).fill(4) } };
    const answersOf = (score) => calibrated(constant, { task, score, alpha: 0.1 }, upTo(200)).answers;
    expect(answersOf(namedScore(task, name))).toEqual(answersOf(plain));
  }
});

it("weights restore the coverage that biased labelling loses", () => {
  const from = world("regression", { count: 12_000, hidden: 0 });
  const scene = sceneWith(12_000, { ratio: Array.from(upTo(12_000), (row) => (row % 4 === 0 ? 10 : 1)) });
  const labelled = upTo(6000).filter((row) => row % 4 !== 0 || row % 40 === 0);
  const coverage = (weighting) =>
    meanOf(
      upTo(12_000).subarray(6000),
      calibrated({ ...from, scene }, ofValues(absolute(), 0.1, { weighting }), labelled).covers,
    );
  expect(coverage(undefined)).toBeLessThan(0.8);
  expect(coverage({ by: "attribute", name: "ratio" })).toBeCloseTo(0.9, 1);
});

it("NAPS covers about as promised on a homophilous graph", async () => {
  const from = world("classification");
  const { method, pool } = await fitted(from, { method: "naps", alpha: 0.2 });
  expect(method.score).toMatchObject({ name: aps().name });
  const { covers, sizeOf } = calibrated(from, method, pool.subarray(0, 600));
  expect(meanOf(pool.subarray(600), covers)).toBeGreaterThan(0.78);
  expect(meanOf(pool.subarray(600), sizeOf)).toBeLessThan(3);
});

describe("correctors of few weights", () => {
  it("L-BFGS finds the bottom of Rosenbrock's valley", () => {
    const valley = ([x, y], gradient) => {
      gradient.set([-2 * (1 - x) - 40 * x * (y - x * x), 20 * (y - x * x)]);
      return (1 - x) ** 2 + 10 * (y - x * x) ** 2;
    };
    expect([...minimise(valley, Float64Array.of(-1.2, 1), 0)]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
  });

  it.each([
    ["temperature", [0, 0, 0]],
    ["vector", [1, 0, -1]],
  ])("%s scaling recovers the true probabilities", async (name, biases) => {
    const random = seededRandom(2);
    const logits = Float64Array.from({ length: 60_000 }, () => 3 * random());
    const truth = softmaxRows(logits.slice(), 3).values;
    const truths = Array.from(
      upTo(20_000),
      (row) => [random()].map((u) => (u > truth[3 * row]) + (u > 1 - truth[3 * row + 2]))[0],
    );
    const estimates = softmaxRows(
      logits.map((logit, at) => 2.5 * logit + biases[at % 3]),
      3,
    );
    const from = { task: "classification", scene: sceneWith(20_000), truths, estimates };
    const errorOf = ({ values }) => meanOf(upTo(60_000), (at) => Math.abs(values[at] - truth[at]));
    const { method } = await fitted(from, { method: name });
    expect(errorOf(estimates)).toBeGreaterThan(0.1);
    expect(errorOf(scoreRows(method, estimates, from.scene).estimates)).toBeLessThan(0.015);
  });

  it("two hops are the paths that do not return", () => {
    const { near, far } = reachOf(
      sceneWith(5, {}, [
        [0, 1],
        [1, 2],
        [1, 3],
        [2, 3],
      ]).neighbours(),
    );
    const values = Float64Array.of(1, 10, 100, 1000, 7);
    expect([...near(values)]).toEqual([10, 1101, 1010, 110, 0].map((sum) => expect.closeTo(sum, 9)));
    expect([...far(values)]).toEqual(
      [1100 / 3, 550, 1001 / 3 + 5, 101 / 3 + 5, 0].map((sum) => expect.closeTo(sum, 9)),
    );
  });

  it("a row's own label reaches its neighbours' terms, and never its own", () => {
    for (const task of ["classification", "regression"]) {
      const from = world(task, { count: 200 });
      const neighbours = from.scene.neighbours();
      const termsOf = (row, label) => {
        const known = labelsOn({ truths: from.truths.with(0, label) }, "train", upTo(100));
        if (task === "classification")
          return [...classTerms(from.estimates, neighbours, known)].flatMap((term) => [
            ...term.subarray(4 * row, 4 * row + 4),
          ]);
        const zeros = new Float64Array(200);
        return Object.values(valueTerms(zeros, zeros, { neighbours, twins: neighbours }, known))
          .flat()
          .map((term) => term[row]);
      };
      expect(termsOf(0, 3)).toEqual(termsOf(0, 1).map((term) => expect.closeTo(term, 9)));
      expect(termsOf(neighbours.indices[0], 3)).not.toEqual(termsOf(neighbours.indices[0], 1));
    }
  });
});

describe("auto", () => {
  const sizeOn = (from, { method, pool }) =>
    meanOf(pool.subarray(400), calibrated(from, method, pool.subarray(0, 400)).sizeOf);

  it.each(["classification", "regression"])("takes a corrector where neighbours know more, in %s", async (task) => {
    const from = world(task);
    const chosen = await fitted(from, { method: "auto" });
    expect(chosen.name).not.toBe("split");
    expect(chosen.choice.reason).toMatch(/smaller than plain/);
    expect(new Set(chosen.choice.candidates.map(({ method }) => method))).toEqual(
      new Set(["split", "neighbours", "cf-gnn", "rr-gnn"]),
    );
    expect(sizeOn(from, chosen)).toBeLessThan(0.85 * sizeOn(from, await fitted(from, {})));
  });

  it("keeps the plain method where the graph says nothing", async () => {
    const names = [];
    for (let seed = 0; seed < 20; seed++)
      names.push(
        (await fitted(world("classification", { seed, inside: 0 }), { method: "auto" }, { budget: 0 })).method,
      );
    expect(names.filter(({ corrector, score }) => !corrector && score.name === "lac").length).toBeGreaterThanOrEqual(
      18,
    );
  });

  it("trains no network beyond its budget, keeps a score that was named, and says when labels are too few", async () => {
    const { choice } = await fitted(world("classification"), { method: "auto", score: "aps" }, { budget: 0 });
    expect(choice.candidates.map(({ method, score }) => [method, score])).toEqual([["neighbours", "aps"]]);
    const few = await fitted(world("classification", { count: 100 }), { method: "auto" });
    expect([few.name, few.choice.reason]).toEqual([
      "split",
      "comparing methods needs 40 validation labels, and there are 30",
    ]);
  });
});

it.each([
  ["regression", { method: "cagcn" }, /method .* is for classes/],
  ["regression", { score: "aps" }, /For numbers it must be one of absolute/],
  ["regression", { group: "class" }, /target is not one class/],
  ["regression", { neverEmpty: true }, /is for sets/],
  ["regression", { score: lac() }, /not for numbers/],
  ["classification", { score: "aps:lac" }, /For classes it must be/],
  ["classification", { score: "constructor" }, /For classes it must be/],
  ["classification", { score: "lac", randomised: false }, /applies to the scores aps/],
  ["classification", { scaling: false }, /switch of the method rr-gnn/],
  ["classification", { withhold: 0.2 }, /this one is not/],
  ["classification", { group: "Block" }, /Did you mean "block"/],
  ["classification", { group: "block", method: "naps" }, /does not combine/],
  ["classification", { score: "scaled" }, /for classes needs RR-GNN/],
  ["classification", { score: "daps:scaled", method: "rr-gnn", scaling: false }, /for classes needs RR-GNN/],
  ["classification", { importance: "block" }, /does not hold numbers/],
  ["multilabel", { method: "cf-gnn" }, /not for many labels/],
])("for %s, %j is refused with the reason", async (task, options, message) => {
  await expect(fitted({ ...world("classification", { count: 40 }), task }, options)).rejects.toThrow(message);
});
