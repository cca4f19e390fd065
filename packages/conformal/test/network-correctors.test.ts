import { argMax, emptyCsr, InputError, meanOver, outputRow, selectRows } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, test } from "vitest";
import { cagcn } from "../src/correctors/cagcn.ts";
import { cfGnn } from "../src/correctors/cf-gnn.ts";
import { ccfHgnn, cfHgnn } from "../src/correctors/hypergraph/correctors.ts";
import { rrGnn } from "../src/correctors/rr-gnn.ts";
import { classJob, compute, HELD_OUT, heldOutSize, noisyJob, ROWS, sceneWith, smoothJob } from "./network-support.ts";

const corrected = async (make, job) => make(compute).apply(await make(compute).fit(job), job.estimates, job.scene);
const shrinkage = async (make, job) => heldOutSize(job, await corrected(make, job)) / heldOutSize(job, job.estimates);
const first = (part, count) => ({ ...part, rows: part.rows.slice(0, count), values: part.values.slice(0, count) });
const keeping = (job, counts) => ({
  ...job,
  labels: Object.fromEntries(Object.entries(counts).map(([part, count]) => [part, first(job.labels[part], count)])),
});

describe.each([
  ["CF-GNN on classes", cfGnn, classJob],
  ["CF-GNN on numbers", cfGnn, () => smoothJob(3)],
  ["CF-HGNN", cfHgnn, classJob],
  ["CCF-HGNN", ccfHgnn, classJob],
  ["CaGCN", cagcn, classJob],
  ["RR-GNN on classes", rrGnn, classJob],
  ["RR-GNN on numbers", rrGnn, () => noisyJob(3)],
])("%s", async (_name, make, makeJob) => {
  const [corrector, job] = [make(compute), { ...makeJob(), epochs: 12 }];
  const correction = await corrector.fit(job);
  const apply = (one) => corrector.apply(one, job.estimates, job.scene);

  test("is fixed by the seed, and leaks no tensor", async () => {
    const before = tf.memory().numTensors;
    expect(await corrector.fit(job)).toEqual(correction);
    expect((await corrector.fit({ ...job, scene: { ...job.scene, seed: 1 } })).weights).not.toEqual(correction.weights);
    apply(correction);
    expect(tf.memory().numTensors).toBe(before);
  });

  test("relabelling the rows permutes the outputs", () => {
    expect(correction.settings.bestEpoch).toBeGreaterThan(0);
    const order = Int32Array.from({ length: ROWS }, (_, row) => ROWS - 1 - row);
    const features = job.scene.features();
    const scene = sceneWith({ ...features, values: features.values.toReversed() }, { place: (row) => order[row] });
    const [moved, expected] = [corrector.apply(correction, selectRows(job.estimates, order), scene), apply(correction)];
    const gap = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at]) / Math.max(1, Math.abs(value))));
    expect(gap(selectRows(moved, order).values, expected.values)).toBeLessThan(1e-4);
    if (expected.scale) expect(gap(moved.scale.toReversed(), expected.scale)).toBeLessThan(1e-4);
  });

  test("stops at the signal", async () => {
    const [before, controller] = [tf.memory().numTensors, new AbortController()];
    const fitting = corrector.fit({ ...job, signal: controller.signal });
    controller.abort(new Error("stopped"));
    await expect(fitting).rejects.toThrow("stopped");
    expect(tf.memory().numTensors).toBe(before);
  });

  test("refuses overlapping folds, and too few labels", async () => {
    for (const other of ["train", "validation"]) {
      const labels = { ...job.labels, withheld: { ...job.labels[other], part: "withheld" } };
      await expect(corrector.fit({ ...job, labels })).rejects.toThrow(`both the ${other} and the withheld`);
    }
    const needed = [cfGnn, cfHgnn, ccfHgnn].includes(make) ? 27 : 20;
    const few = corrector.fit(keeping(job, { train: 200, validation: needed - 1 }));
    await expect(few).rejects.toThrow(`needs at least ${needed} labels`);
    const enough = await corrected(make, keeping(job, { train: 0, validation: needed }));
    expect(enough.values.every(Number.isFinite)).toBe(true);
  });

  test("refuses damaged weights and settings", () => {
    for (const [name, { shape, values }] of correction.weights) {
      const withWeight = (weight) => ({ ...correction, weights: new Map(correction.weights).set(name, weight) });
      expect(() => apply(withWeight(undefined))).toThrow(InputError);
      expect(() => apply(withWeight({ shape: [...shape, 1], values }))).toThrow(InputError);
    }
    const bias = correction.weights.get("bias");
    const weights = new Map(correction.weights).set("bias", { ...bias, values: bias.values.map(() => Number.NaN) });
    expect(() => apply({ ...correction, weights })).toThrow(/not finite/);
    for (const name of Object.keys(correction.settings).filter((one) => one !== "bestEpoch"))
      for (const value of [undefined, "text"])
        expect(() => apply({ ...correction, settings: { ...correction.settings, [name]: value } })).toThrow(InputError);
  });

  test("works without edges or features", async () => {
    const { values, scale = [1] } = await corrected(make, {
      ...job,
      scene: sceneWith(emptyCsr(ROWS, 0), { edges: 0 }),
    });
    expect([...values, ...scale].every(Number.isFinite)).toBe(true);
  });
});

test.each([cfGnn, ccfHgnn, cagcn, rrGnn])("true classes of probability 0 give no NaN", async (make) => {
  const job = { ...classJob(), epochs: 12 };
  const values = job.estimates.values.map((_, at) => Number(at % 3 === 0));
  const result = await corrected(make, { ...job, estimates: { ...job.estimates, values } });
  expect([...result.values, ...(result.scale ?? [])].every((value) => value >= 0 && Number.isFinite(value))).toBe(true);
});

describe("CF-GNN", () => {
  test.each([
    ["every fold", { train: 200, validation: 300, withheld: 300 }],
    ["no withheld fold", { train: 200, validation: 300 }],
    ["only a withheld fold", { train: 0, validation: 0, withheld: 300 }],
  ])("shrinks LAC's sets where neighbours agree, with %s", async (_name, counts) => {
    expect(await shrinkage(cfGnn, keeping(classJob(), counts))).toBeLessThan(0.75);
  });

  test.each([1, 3])("shortens intervals from %i columns, and keeps the scale", async (columns) => {
    const job = smoothJob(columns);
    const scale = new Float64Array(ROWS).fill(2);
    const result = await corrected(cfGnn, { ...job, estimates: { ...job.estimates, scale } });
    expect(result).toMatchObject({ columns, scale });
    expect(heldOutSize(job, result)).toBeLessThan(0.75 * heldOutSize(job, job.estimates));
  });

  test("leaves a model that cannot be bettered as it is", async () => {
    const job = smoothJob(1);
    const estimates = { ...job.estimates, values: job.truths };
    expect(await corrected(cfGnn, { ...job, estimates })).toEqual(estimates);
  });
});

describe("CaGCN", () => {
  test("lowers the log loss, and keeps every top class", async () => {
    const job = classJob();
    const result = await corrected(cagcn, job);
    const loss = ({ values }) =>
      meanOver(HELD_OUT.length, (at) => -Math.log(values[3 * HELD_OUT[at] + job.truths[HELD_OUT[at]]]));
    const tops = (outputs) => job.truths.map((_, row) => argMax(outputRow(outputs, row)));
    expect(loss(result)).toBeLessThan(0.7 * loss(job.estimates));
    expect(tops(result)).toEqual(tops(job.estimates));
  });

  test("refuses numbers", () => expect(cagcn(compute).fit(smoothJob(1))).rejects.toThrow(InputError));
});

describe("RR-GNN", () => {
  test.each([1, 3])("shortens intervals from %i columns where the noise varies", async (columns) => {
    expect(await shrinkage(rrGnn, noisyJob(columns))).toBeLessThan(0.88);
  });

  test("costs little where the noise does not vary, among thousands of idle features", async () => {
    const offsets = Int32Array.from({ length: ROWS + 1 }, (_, row) => 20 * row);
    const indices = new Int32Array(20 * ROWS).map((_, at) => 150 * (at % 20) + Math.floor(75 + 74 * Math.sin(at * at)));
    const features = { rows: ROWS, columns: 3000, offsets, indices, values: new Float32Array(20 * ROWS).fill(1) };
    expect(await shrinkage(rrGnn, { ...smoothJob(1), scene: sceneWith(features) })).toBeLessThan(1.03);
  });

  test("reads no training label, and changes only the scale", async () => {
    const job = { ...noisyJob(3), epochs: 12 };
    const result = await corrected(rrGnn, job);
    expect(result.values).toBe(job.estimates.values);
    expect(await corrected(rrGnn, keeping(job, { train: 0, validation: 300, withheld: 300 }))).toEqual(result);
  });

  test("gives a scale above 0 where there is no error", async () => {
    const job = smoothJob(1);
    const { scale } = await corrected(rrGnn, { ...job, estimates: { ...job.estimates, values: job.truths } });
    expect(scale.every((value) => value > 0 && Number.isFinite(value))).toBe(true);
  });
});
