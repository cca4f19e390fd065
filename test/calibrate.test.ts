// The library's calibrate, on arrays and graphs.
import { join } from "node:path";
import { seededRandom } from "@graphsure/core";
import Graph from "graphology";
import { describe, expect, test } from "vitest";
import { calibrate, fit, load, loadCalibrator } from "../packages/graphsure/src/index.ts";
import { scratchFolder } from "./support/scratch.ts";

const CLASSES = ["a", "b", "c"];
const quiet = { onWarning: () => {} };
const range = (count) => Array.from({ length: count }, (_, at) => at);
const listening = () => {
  const warnings = [];
  return { warnings, onWarning: (message) => warnings.push(message) };
};

/** Each label is drawn from its row's probabilities. */
function draw(count, seed = 0) {
  const random = seededRandom(seed);
  const probabilities = range(count).map(() => {
    const weights = CLASSES.map(() => random() ** 3 + 0.01);
    return weights.map((weight) => weight / (weights[0] + weights[1] + weights[2]));
  });
  const labels = probabilities.map(([a, b]) => [random()].map((u) => (u < a ? "a" : u < a + b ? "b" : "c"))[0]);
  return { classes: CLASSES, probabilities, labels };
}

function ring(count, seed = 0) {
  const { probabilities, labels } = draw(count, seed);
  const graph = new Graph({ type: "undirected" });
  for (const [at, [p_a, p_b, p_c]] of probabilities.entries())
    graph.addNode(at, { p_a, p_b, p_c, ...(at % 4 > 0 && { y: labels[at] }) });
  for (const at of range(count)) graph.addEdge(at, (at + 1) % count);
  return graph;
}

describe("thresholds", () => {
  test("are those of a count by hand, and sets hold the classes within them", async () => {
    const data = draw(99);
    const calibrator = await calibrate(data);
    const scores = data.labels.map((label, row) => 1 - data.probabilities[row][CLASSES.indexOf(label)]);
    const threshold = scores.sort((a, b) => a - b)[89];
    expect(calibrator.report).toMatchObject({ method: "split", score: "lac", rank: 90, threshold });
    const { probabilities } = draw(50, 1);
    const expected = probabilities.flat().map((p) => Number(1 - p <= threshold));
    const flat = Float64Array.from(probabilities.flat());
    expect([...calibrator.predictArrays({ probabilities: flat }).members]).toEqual(expected);
    const sets = [...calibrator.predict({ probabilities }).values()].map(({ set }) => set);
    expect(sets.flatMap((set) => CLASSES.map((label) => Number(set.includes(label))))).toEqual(expected);
  });

  test.each([
    [19, 18],
    [99, 90],
    [8, Number.POSITIVE_INFINITY],
  ])("of residuals 1 to %d is %d", async (count, threshold) => {
    const { warnings, onWarning } = listening();
    const data = { prediction: new Float32Array(count), labels: range(count).map((at) => at + 1) };
    const { lower, upper } = (await calibrate(data, { onWarning })).predictArrays({ prediction: [100] });
    expect([lower[0], upper[0]]).toEqual([100 - threshold, 100 + threshold]);
    expect(warnings).toEqual(count === 8 ? [expect.stringContaining("at least 9 labels")] : []);
  });

  test("of a small group are infinite, and the group is named", async () => {
    const { warnings, onWarning } = listening();
    const labels = [...range(39), ...range(4)].map((at) => at + 1);
    const attributes = { site: labels.map((_, at) => (at < 39 ? "A" : "B")) };
    const { report } = await calibrate(
      { prediction: labels.map(() => 0), labels, attributes },
      { group: "site", onWarning },
    );
    expect(report.groups.map(({ threshold }) => threshold)).toEqual([36, Number.POSITIVE_INFINITY]);
    expect(warnings).toEqual([expect.stringContaining('"B"')]);
  });

  test("cover a class of the model that no label has", async () => {
    const data = draw(99);
    const labels = data.labels.map((label) => (label === "b" ? null : label));
    const { report, classes } = await calibrate({ ...data, labels }, { group: "class", ...quiet });
    expect(classes).toEqual(CLASSES);
    expect(report.groups.map(({ threshold }) => Number.isFinite(threshold))).toEqual([true, false, true]);
  });

  test("sort crossed quantiles, in calibration too", async () => {
    const [low, high, labels] = [2, 6, 6.5].map((value) => Array(19).fill(value));
    const calibrator = await calibrate({ lower: high, upper: low, labels });
    expect(calibrator.report).toMatchObject({ score: "cqr", threshold: 0.5 });
    expect(calibrator.predict({ lower: [6], upper: [2] }).get("0")).toEqual({ value: 4, lower: 1.5, upper: 6.5 });
  });

  test("are the same from logits, shifted at will, and a logit may be -Infinity", async () => {
    const { probabilities, ...data } = draw(99);
    probabilities[0] = [0.5, 0.5, 0];
    const logits = probabilities.map((row, at) => row.map((p) => Math.log(p) + 20 * at));
    const [one, other] = await Promise.all([calibrate({ ...data, probabilities }), calibrate({ ...data, logits })]);
    expect(other.report.threshold).toBeCloseTo(one.report.threshold, 10);
  });

  test("give randomised APS its coverage in batches of one row, which are all called 0", async () => {
    const calibrator = await calibrate(draw(4000), { score: "aps" });
    const { probabilities, labels } = draw(3000, 1);
    const covered = probabilities.filter(
      (row, at) => calibrator.predictArrays({ probabilities: [row] }).members[CLASSES.indexOf(labels[at])],
    );
    expect(Math.abs(covered.length / 3000 - 0.9)).toBeLessThan(0.025);
  });
});

describe("labels", () => {
  /** The class that the label was taken for, read from the one calibration score. */
  async function matched(classes, label) {
    const data = { classes, probabilities: [[0.75, 0.25]], labels: [label] };
    return classes[(await calibrate(data, { alpha: 0.5 })).report.threshold === 0.25 ? 0 : 1];
  }

  test.each([
    [[0, 1], "1.0", 1],
    [[0, 1], "01", 1],
    [["1", "01"], "01", "01"],
    [["01", "02"], 2, "02"],
    [[0, 1], true, 1],
    [["yes", "no"], "FALSE", "no"],
    [[false, true], 1, true],
    [["ml", "NA"], "NA", "NA"],
    [["None", "some"], "None", "None"],
    [["ml", "Stats"], " stats ", "Stats"],
    [["a", "A"], "A", "A"],
    [["x", "é"], "e\u0301", "é"],
    [["2024-01-30", "2024-01-31"], "31/01/2024", "2024-01-31"],
    [["2024-01-30", "2024-01-31"], new Date("2024-01-31"), "2024-01-31"],
    [["a", "__proto__"], "__proto__", "__proto__"],
    [["a", "a|b"], "a|b", "a|b"],
  ])("among %j, %j means %j", async (classes, label, expected) => {
    expect(await matched(classes, label)).toBe(expected);
  });

  test.each([
    [["a", "b"], 1],
    [[0, 1], -1],
    [["yes", "no"], 1],
    [["a", "n"], "f"],
    [["ab", "AB"], "Ab"],
    [["2024-01-02", "2024-02-01"], "01/02/2024"],
  ])("among %j, %j is refused", async (classes, label) => {
    await expect(matched(classes, label)).rejects.toThrow(/row 0 \(from 0\) of labels: .* is not one of the classes/);
  });

  test("of many classes may be lists, text or flags, and bound the missed share", async () => {
    const random = seededRandom(0);
    const probabilities = range(4000).map(() => CLASSES.map(random));
    const flags = probabilities.map((row) => row.map((p) => Number(random() < p)));
    const lists = flags.map((row) => CLASSES.filter((_, at) => row[at]));
    const split = flags.map((_, row) => (row % 2 ? "test" : "calibration"));
    const forms = [
      flags,
      lists,
      lists.map((list) => list.join("|") || "[]"),
      lists.map((list) => JSON.stringify(list)),
    ];
    const reports = [];
    for (const labels of forms)
      reports.push((await calibrate({ classes: CLASSES, probabilities, labels, split })).report);
    for (const report of reports) expect(report).toEqual(reports[0]);
    expect(reports[0].task).toBe("multilabel");
    expect(Math.abs(reports[0].test.coverage - 0.9)).toBeLessThan(0.025);
  });

  test("of training rows never calibrate, and a fitted method takes validation labels or withholds some", async () => {
    const data = draw(300);
    const split = range(300).map((row) => ["train", "val", "test"][row % 3]);
    const reportOf = async (given, options) => (await calibrate({ ...data, ...given }, options)).report;
    const plain = await reportOf({ split });
    expect(plain.counts).toEqual({ train: 100, validation: 100, calibration: 100, test: 0 });
    const labels = data.labels.map((label, row) => (row % 3 === 2 ? label : null));
    expect((await reportOf({ labels })).threshold).toBe(plain.threshold);
    expect((await reportOf({ split }, { method: "temperature" })).counts).toEqual(plain.counts);
    for (const method of ["temperature", "auto"])
      expect((await reportOf({}, { method, threads: 1 })).counts).toMatchObject({ validation: 150, calibration: 150 });
  });
});

const one = (probabilities, more) => ({ probabilities: [probabilities], labels: [0], ...more });

test.each([
  [one([2.5, -1]), {}, /row 0 \(from 0\) of probabilities: 2.5 is not a probability.*name them logits/],
  [one([60, 40]), {}, /percentages/],
  [one([0.5, 0.4]), {}, /add up to 0.9, not 1/],
  [one([1, null]), {}, /missing or not a number/],
  [one([1]), {}, /give both 1 - p and p/],
  [one([1, 0], { logits: [[1, 0]] }), {}, /in one form/],
  [one([1, 0], { classes: CLASSES }), {}, /3 classes, but each row/],
  [one([1, 0], { labels: [0, 1] }), {}, /1 rows, but "labels" has 2/],
  [one([1, 0], { labels: [null] }), {}, /No row has a label/],
  [one([1, 0], { split: ["train"] }), {}, /Only rows marked train/],
  [one([1, 0], { split: ["fold 1"] }), {}, /"fold 1" is no part of a split/],
  [one([1, 0], { label: [0] }), {}, /no option "label"/],
  [one([1, 0], { edges: { sources: [0], targets: [1] } }), {}, /Edge 0 \(from 0\) has the end 1/],
  [one([1, 0]), { alpha: 90 }, /alpha \(--alpha\) is 90/],
  [one([1, 0]), { task: "regression" }, /do not fit the task/],
  [one([1, 0]), { method: "cf-gnn" }, /cf-gnn, which needs a graph. Give the edges/],
  [one([1, 0]), { method: "naps" }, /needs a graph/],
  [one([1, 0]), { score: "daps" }, /needs a graph/],
  [one([1, 0]), { group: "community" }, /needs a graph/],
  [{ probabilities: Float64Array.of(1, 0), labels: [0] }, {}, /end to end with classes/],
  [{ logits: [[0, Number.NaN]], labels: [0] }, {}, /of logits: the output is missing/],
  [{ lower: [1], labels: [0] }, {}, /lower and upper/],
  [{ prediction: [1], scale: [0], labels: [0] }, {}, /0 is no scale/],
  [{ prediction: [1], labels: ["a"] }, {}, /"a" is not a finite number/],
  [{ prediction: [1] }, {}, /no labels/],
  ["outputs.csv", {}, /use readGraph/],
])("refuses %j with %j", async (data, options, message) => {
  await expect(calibrate(data, options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("probabilities of 30 classes may be rounded to 2 decimals", async () => {
  expect((await calibrate(one(Array(30).fill(0.03)), { alpha: 0.5 })).report.threshold).toBe(0.97);
});

describe("applying", () => {
  test("takes the classes in any order, and no others", async () => {
    const calibrator = await calibrate(draw(99), { score: "aps" });
    const { probabilities } = draw(20, 1);
    const turned = { classes: ["b", "c", "a"], probabilities: probabilities.map(([a, b, c]) => [b, c, a]) };
    expect(calibrator.predict(turned)).toEqual(calibrator.predict({ probabilities }));
    expect(() => calibrator.predict({ classes: ["a", "b", "d"], probabilities })).toThrow('lack "c" and also have "d"');
    expect(() => calibrator.predict({ probabilities: [[0.5, 0.5]] })).toThrow("have 2 for each row");
    expect(() => calibrator.predict({ prediction: [1] })).toThrow("do not fit the task");
  });

  test("marks the old rows, and not new rows with their ids", async () => {
    const { warnings, onWarning } = listening();
    const [old, fresh] = [draw(99), draw(99, 1)];
    const calibrator = await calibrate(old, { onWarning });
    const marked = (data) => [...calibrator.predict(data).values()].filter(({ split }) => split).length;
    fresh.probabilities[7] = old.probabilities[7];
    const grown = { probabilities: [...old.probabilities, ...fresh.probabilities] };
    expect([marked(old), marked(fresh), marked(grown)]).toEqual([99, 0, 99]);
    expect(calibrator.audit(fresh).count).toBe(99);
    expect(warnings).toEqual([]);
  });

  test("does not depend on an array that the caller has since filled again", async () => {
    const { probabilities, ...data } = draw(99);
    const buffer = Float64Array.from(probabilities.flat());
    const calibrator = await calibrate({ ...data, probabilities: buffer });
    buffer.set(draw(99, 1).probabilities.flat());
    expect(calibrator.predict({ probabilities: buffer }).get("0").split).toBeUndefined();
    expect(calibrator.predict({ probabilities }).get("0").split).toBe("calibration");
  });

  test("a graph method notices other outputs on the same graph, and needs the edges", async () => {
    const { warnings, onWarning } = listening();
    const graph = ring(200);
    const calibrator = await calibrate(graph, { target: "y", score: "daps", onWarning });
    warnings.length = 0;
    calibrator.predict(graph);
    expect(warnings).toEqual([]);
    graph.mergeNodeAttributes("0", { p_a: 1, p_b: 0, p_c: 0 });
    calibrator.predict(graph);
    calibrator.predict(ring(200, 1));
    expect(warnings).toEqual([expect.stringContaining("recalibrated"), expect.stringContaining("does not carry over")]);
    expect(() => calibrator.predict(draw(5))).toThrow("have no edges");
  });
});

describe("graphs", () => {
  test("give the same answers from columns, an object, edges, many graphs and arrays", async () => {
    const data = draw(99);
    const records = data.probabilities.map(([a, b, c], at) => ({ probabilities: { a, b, c }, y: data.labels[at] }));
    const [byNodes, byEdges] = [new Graph(), new Graph({ multi: true })];
    byEdges.addNode("only");
    const many = records.map((record, at) => {
      byNodes.addNode(at, record);
      byEdges.addEdgeWithKey(at, "only", "only", record);
      return Graph.from({ attributes: record, nodes: [{ key: "only" }], edges: [] });
    });
    const setsOf = async (input, options) =>
      Array.from((await calibrate(input, options)).predict(input), ([key, { set, split }]) => [key, set, split]);
    const expected = await setsOf(data);
    for (const input of [byNodes, byEdges, many]) expect(await setsOf(input, { target: "y" })).toEqual(expected);
  });

  test("keep their outputs when assigned to, so that a second assignment is the first again", async () => {
    const graph = new Graph();
    for (const at of range(19)) graph.addNode(at, { lower: 0, upper: 1, y: at + 2 });
    const calibrator = await calibrate(graph, { target: "y" });
    for (const _ of range(2)) calibrator.assign(graph);
    expect(graph.getNodeAttributes("0")).toMatchObject({ upper: 1, calibrated_lower: -18, calibrated_upper: 19 });
  });

  test("that a model assigned to are read, with a warning about its training rows", async () => {
    const graph = ring(80);
    graph.forEachNode((key, { p_a, y }) => graph.replaceNodeAttributes(key, { value: p_a, y }));
    (await fit(graph, { target: "y", epochs: 2, threads: 1, method: "split", ...quiet })).assign(graph);
    const { warnings, onWarning } = listening();
    const calibrator = await calibrate(graph, { target: "y", onWarning });
    expect(calibrator.classes).toEqual(CLASSES);
    expect(warnings[0]).toContain("the guarantee is void");
    expect(calibrator.assign(graph)).toContain("calibrated_set");
  });
});

describe("saving", () => {
  test.each([
    {},
    { score: "raps", group: "class" },
    { score: "snaps", features: ["p_a"] },
    { method: "vector" },
    { method: "neighbours" },
    { method: "naps", alpha: 0.4 },
    { method: "auto" },
    { method: "cf-gnn" },
    { method: "rr-gnn" },
  ])("keeps every answer of %j", async (options) => {
    const [graph, folder] = [ring(160), scratchFolder()];
    const calibrator = await calibrate(graph, { target: "y", threads: 1, ...quiet, ...options });
    await calibrator.save(folder);
    const loaded = await loadCalibrator(folder, { threads: 1, ...quiet });
    expect(loaded.report).toEqual(calibrator.report);
    expect(loaded.predict(graph)).toEqual(calibrator.predict(graph));
  });

  test("load and loadCalibrator name each other, and a calibrator replaces no model", async () => {
    const [graph, folder] = [ring(80), scratchFolder()];
    const calibrator = await calibrate(graph, { target: "y", ...quiet });
    await calibrator.save(join(folder, "calibrator"));
    await (await fit(graph, { target: "y", epochs: 1, threads: 1, method: "split", ...quiet })).save(
      join(folder, "model"),
    );
    await expect(load(join(folder, "calibrator"))).rejects.toThrow("with loadCalibrator");
    await expect(loadCalibrator(join(folder, "model"))).rejects.toThrow("with load.");
    await expect(calibrator.save(join(folder, "model"))).rejects.toThrow("holds a trained model");
  });
});
