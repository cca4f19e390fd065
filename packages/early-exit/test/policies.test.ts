import { InputError, labelsAt, meanOf, selectRows } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { confidence } from "../src/policies/confidence.ts";
import { jei } from "../src/policies/jei.ts";
import { quee } from "../src/policies/quee.ts";
import { unitErrors, unitLosses } from "../src/policies/units.ts";
import { compute, fitted, generatedJob, PROBLEMS } from "./policy-support.ts";

const EAGERNESS = [-40, -20, -8, -4, -2, -1, 0, 1, 2, 3, 4, 8, 40];
const measured = (measure, job, stages, { rows, values }) =>
  stages.map(({ outputs }) => measure(job, selectRows(outputs, rows), values));
const meanAt = (byExit, exits) => meanOf(Array.from(exits, (exit, row) => byExit[exit][row]));

describe.each(Object.entries({ confidence, jei, quee }))("%s", (name, kind) => {
  it.each(PROBLEMS)("on %s, follows eagerness and beats leaving at random", async (problem) => {
    const job = generatedJob(problem, { exits: 5, coarseCost: 0.7 });
    const { run, stages } = await fitted(kind, job);
    const depths = EAGERNESS.map((eagerness) => run(eagerness).depth);
    expect(depths).toEqual(depths.toSorted((a, b) => b - a));
    expect([depths[0], depths.at(-1)]).toEqual([10, 2]);

    let [low, high] = [-40, 40];
    while (high - low > 0.01) {
      if (run((low + high) / 2).depth > 7) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    const { exits, depth } = run(high);
    expect(depth).toBeCloseTo(7, 0);
    const errors = measured(unitErrors, job, stages, job.test);
    const means = errors.map(meanOf);
    const atRandom = meanOf(Array.from(exits, (exit) => means[exit]));
    expect(meanAt(errors, exits)).toBeLessThan(0.8 * atRandom);
    // Left alone, it saves some depth and keeps most of what depth gains.
    expect(run(0).depth).toBeLessThan(9.9);
    expect(meanAt(errors, run(0).exits) - means[4]).toBeLessThan(0.15 * (means[0] - means[4]));

    const some = job.test.rows.filter((_, at) => at % 7 === 3);
    expect(run(high, some).exits).toEqual(exits.filter((_, at) => at % 7 === 3));
  });

  it("fits the same twice, leaks no tensors, and stops on a signal", async () => {
    const job = generatedJob("classes", { units: 600, exits: 3 });
    const before = tf.memory().numTensors;
    const { data, run } = await fitted(kind, job);
    run(0);
    expect(await kind.fit(job)).toEqual(data);
    await expect(kind.fit({ ...job, signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
    expect(tf.memory().numTensors).toBe(before);
  });

  it("does with either part of the labels, or with one label, but not with none", async () => {
    const job = generatedJob("labels", { units: 300, exits: 2 });
    const { train, validation } = job.labels;
    const [none, one] = [labelsAt(train, []), labelsAt(train, [0])];
    for (const labels of [
      { train, validation: none },
      { train: none, validation },
      { train: one, validation: none },
    ]) {
      const { run } = await fitted(kind, { ...job, labels });
      expect([run(-40).depth, run(40).depth]).toEqual([4, 2]);
    }
    await expect(kind.fit({ ...job, labels: { train: none, validation: none } })).rejects.toThrow(InputError);
  });

  it("reaches both ends with 100 exits and probabilities of exactly 1", async () => {
    const { run } = await fitted(kind, generatedJob("classes", { units: 150, exits: 100, gain: 50, depthCost: 0 }));
    expect([run(-40).depth, run(40).depth]).toEqual([200, 2]);
  });

  it("refuses misshapen data", async () => {
    const job = generatedJob("value", { units: 90, exits: 3 });
    const data = await kind.fit(job);
    const changed = (change) => ({
      ...data,
      weights: new Map([...data.weights].map(([key, own]) => [key, { ...own, values: change(own.values) }])),
    });
    const bad = [{ settings: {}, weights: new Map() }];
    if (name !== "confidence")
      bad.push(
        changed((values) => values.slice(1)),
        changed((values) => values.with(0, Number.NaN)),
      );
    for (const key of name === "jei" ? [] : Object.keys(data.settings))
      for (const value of ["1", -1, Number.NaN]) bad.push({ ...data, settings: { ...data.settings, [key]: value } });
    for (const own of bad) expect(() => kind.open(own, job, compute)).toThrow(InputError);
  });
});

it("fits the loosest confidence threshold that loses next to nothing on validation", async () => {
  const job = generatedJob("classes");
  const { run, stages } = await fitted(confidence, job);
  const { validation } = job.labels;
  const measures = [unitLosses, unitErrors].map((measure) => measured(measure, job, stages, validation));
  const keepsQuality = ({ exits }) =>
    measures.every((byExit) => meanAt(byExit, exits) <= 1.01 * meanOf(byExit.at(-1)) + 0.001);
  const natural = run(0, validation.rows);
  expect(keepsQuality(natural)).toBe(true);
  const looser = Array.from({ length: 60 }, (_, at) => run(0.002 * 1.15 ** at, validation.rows));
  expect(looser.filter((own) => own.depth < natural.depth && keepsQuality(own))).toEqual([]);
});

it.each(PROBLEMS)("gives losses on %s whose mean is the head's own", (problem) => {
  const job = generatedJob(problem, { units: 30, exits: 2 });
  const [{ raw, outputs }] = job.trace();
  const { rows, values } = job.test;
  const own = tf.tidy.bind(null, () => {
    const chosen = tf.gather(tf.tensor2d(raw.values, [raw.rows, raw.columns]), rows);
    return job.head.loss(values)(chosen).dataSync()[0];
  });
  expect(meanOf(unitLosses(job, selectRows(outputs, rows), values))).toBeCloseTo(compute.run(own), 4);
});
