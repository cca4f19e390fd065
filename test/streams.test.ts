// The monitor and the adaptive predictor on plain outputs.
import { drawNormal, seededRandom } from "@graphsure/core";
import {
  createAdaptivePredictor,
  createMonitor,
  fitRiskWeights,
  InputError,
  restoreAdaptivePredictor,
  restoreMonitor,
} from "graphsure";
import { conformalThreshold } from "graphsure/conformal";
import { describe, expect, test } from "vitest";

const range = (count) => Array.from({ length: count }, (_, at) => at);
const mean = (values) => values.reduce((total, value) => total + Number(value), 0) / values.length;
const ZERO = { outputChange: 0, hiddenChange: 0, labelChange: 0, doubt: 0, bias: 0 };

/** Three classes, of which the truth's logit leads by `lead`. */
function noisy(truth, lead, random) {
  const hidden = range(3).map((at) => drawNormal(random) + (at === truth ? lead : 0));
  const total = hidden.reduce((sum, logit) => sum + Math.exp(logit), 0);
  return { probabilities: hidden.map((logit) => Math.exp(logit) / total), hidden, truth };
}

const snapshot = (keys, lead, random) => new Map(keys.map((key) => [`n${key}`, noisy(key % 3, lead, random)]));
const truthsOf = (step) => new Map([...step].map(([key, { truth }]) => [key, truth]));
const reversed = (map) => new Map([...map].reverse());
/** Keys come and go, and the outputs worsen half way. */
const changing = (steps, random = seededRandom(0)) =>
  range(steps).map((at) =>
    snapshot(
      range(12).filter(() => random() < 0.9),
      at < steps / 2 ? 4 : 0.5,
      random,
    ),
  );

describe("the monitor", () => {
  test("gives the signals and the risk of a case worked by hand", async () => {
    const monitor = await createMonitor({ lags: [1], weights: ZERO });
    const first = monitor.observeItem({ probabilities: [0.1, 0.9], hidden: [0, 1] });
    expect(first).toMatchObject({ step: 0, warmingUp: true, label: 1, signals: { outputChange: 0, hiddenChange: 0 } });
    const { signals, risk } = monitor.observeItem({ probabilities: [0.9, 0.1], hidden: [1, 0] });
    expect([...Object.values(signals), risk]).toEqual(
      [0.368064, 1, 1, 0.15, 0.38].map((one) => expect.closeTo(one, 6)),
    );
  });

  test("weighs the lags that exist by 1 / lag, and takes zero vectors as alike", async () => {
    const monitor = await createMonitor();
    const [a, b] = [
      { probabilities: { no: 0.1, yes: 0.9 }, hidden: [0, 0] },
      { logits: { yes: 0, no: Math.log(9) }, hidden: [3, 4] },
    ];
    const seen = [a, b, a, a, a, a].map((output) => monitor.observeItem(output).signals);
    const shares = (name, unit = 1) => seen.map((signals) => signals[name] / unit);
    const close = (values) => values.map((value) => expect.closeTo(value, 5));
    expect(shares("outputChange", 0.368064)).toEqual(close([0, 1, 2 / 3, 1 / 3, 0, 1 / 7]));
    for (const name of ["hiddenChange", "labelChange"])
      expect(shares(name)).toEqual(close([0, 1, 1 / 2, 1 / 2, 0, 1 / 3]));
  });

  test("finds no change and raises no alarm in a constant stream", async () => {
    const monitor = await createMonitor();
    const output = { probabilities: [0.2, 0.3, 0.5], hidden: range(50).map(Math.sin) };
    for (const _ of range(150))
      expect(monitor.observeItem(output)).toMatchObject({
        drift: 0,
        signals: { outputChange: 0, hiddenChange: 0, labelChange: 0 },
      });
  });

  test("measures a number's move in its spread, whatever the unit", async () => {
    for (const unit of [1, 1e6]) {
      const monitor = await createMonitor();
      monitor.observeItem({ lower: 0, upper: 2 * unit });
      const { value, signals } = monitor.observeItem({ value: 2 * unit, lower: 5 * unit, upper: -unit });
      expect([value, signals]).toEqual([
        2 * unit,
        { outputChange: 0.25, hiddenChange: 0, labelChange: 0, doubt: 0.75 },
      ]);
    }
    const unscaled = await createMonitor();
    expect(() => unscaled.observeItem({ value: 1 })).toThrow(/scale.*is needed/);
    expect((await createMonitor({ scale: 2 })).observeItem({ value: 1 }).signals.doubt).toBe(0.5);
  });

  test("calls the share high that it should, and abstains within its budget", async () => {
    const [monitor, random] = [await createMonitor({ warmUp: 20, highShare: 0.3, budget: 0.2 }), seededRandom(5)];
    const steps = range(220).map(() => monitor.observe(snapshot(range(10), 2, random)));
    const rows = steps.slice(20).flatMap(({ decisions }) => [...decisions.values()]);
    expect(mean(rows.map(({ high }) => high))).toBeCloseTo(0.3, 1);
    expect(Math.abs(mean(rows.map(({ abstained }) => abstained)) - 0.2)).toBeLessThanOrEqual(10 / 2000);
    expect(rows.filter(({ high, abstained }) => abstained && !high)).toEqual([]);
  });

  test("keeps the alarm on after the running threshold has absorbed the shift", async () => {
    const [monitor, random] = [await createMonitor(), seededRandom(1)];
    const steps = range(500).map((at) => monitor.observe(snapshot(range(10), at < 150 ? 4 : 1, random)));
    const first = steps.findIndex(({ alarm }) => alarm);
    expect(first).toBeGreaterThanOrEqual(150);
    expect(first).toBeLessThan(200);
    expect(steps.slice(first).every(({ alarm }) => alarm)).toBe(true);
    const late = steps.slice(400).flatMap(({ decisions }) => [...decisions.values()]);
    expect(mean(late.map(({ high }) => high))).toBeCloseTo(0.1, 1);
  });

  test("raises the alarm when the outputs grow doubtful, though the risk stays as it was", async () => {
    const [monitor, random] = [await createMonitor({ weights: ZERO, blend: 1 }), seededRandom(4)];
    const steps = range(200).map((at) => monitor.observeItem(noisy(at % 3, at < 150 ? 4 : 0, random)));
    expect(new Set(steps.map(({ risk }) => risk))).toEqual(new Set([0.5]));
    expect(steps.findIndex(({ alarm }) => alarm)).toBeGreaterThan(150);
  });

  test("holds no more as time passes, forgets keys that go, and drops the oldest past its limit", async () => {
    const [monitor, random] = [await createMonitor({ maxKeys: 20 }), seededRandom(2)];
    const sizes = range(1200).flatMap((at) => {
      monitor.observeItem(noisy(0, 2, random), Math.floor(at / 5));
      return at % 400 === 399 ? JSON.stringify(monitor).length : [];
    });
    expect(sizes[2] / sizes[0]).toBeLessThan(1.02);
    const hasPast = (key) => monitor.observeItem(noisy(0, 2, random), key).signals.outputChange > 0;
    expect([220, 219, 220, 221].map(hasPast)).toEqual([true, false, true, false]);
    expect(monitor.observe(snapshot([0, 1, 2], 2, random), { keys: ["n1"] })).toMatchObject({
      keysHeld: 20,
      decisions: { size: 1 },
    });
    expect(monitor.observe(snapshot([0, 1], 2, random)).keysHeld).toBe(2);
    expect(() => monitor.observe(snapshot(range(21), 2, random))).toThrow(/maxKeys.*20.*21 rows/);
    expect(monitor.observe(new Map())).toMatchObject({ keysHeld: 0, alarm: false });
  });

  test("decides the same in any order of rows, and when restored at every step", async () => {
    const options = { warmUp: 20, alarmWindow: 20, budget: 0.05, burst: 1 };
    const steady = await createMonitor(options);
    let resumed = await createMonitor(options);
    let last = {};
    for (const [at, step] of changing(80).entries()) {
      // Ties must not be settled by order.
      if (at % 4 === 3) for (const key of ["a", "b", "c"]) step.set(key, { probabilities: [0.34, 0.33, 0.33] });
      resumed = await restoreMonitor(at % 2 ? JSON.stringify(resumed) : resumed.toJSON());
      last = steady.observe(step);
      expect(resumed.observe(reversed(step))).toEqual(last);
    }
    expect(last.alarm).toBe(true);
    expect(resumed.toJSON()).toEqual(steady.toJSON());
  });

  test("with fitted weights, finds errors better than confidence where the truth is steady", async () => {
    const weights = await fitRiskWeights(changing(100).map((input) => ({ input, labels: truthsOf(input) })));
    const [monitor, random] = [await createMonitor({ weights }), seededRandom(3)];
    const rows = range(1500).map(() => {
      const output = noisy(0, 2, random);
      return { ...monitor.observeItem(output), doubt: 1 - Math.max(...output.probabilities) };
    });
    const [right, wrong] = [rows.filter(({ label }) => label === 0), rows.filter(({ label }) => label !== 0)];
    const auroc = (by) => mean(wrong.map((one) => mean(right.map((other) => one[by] > other[by]))));
    expect(auroc("risk")).toBeGreaterThan(auroc("doubt") + 0.05);
    const allRight = [{ input: new Map([["a", { probabilities: [1, 0] }]]), labels: new Map([["a", 0]]) }];
    await expect(fitRiskWeights(allRight)).rejects.toThrow(/1 labelled rows, 0 were predicted wrongly/);
  });
});

describe("the adaptive predictor", () => {
  test.each([
    [1, 0],
    [1, 30],
    [8, 5],
  ])(
    "keeps the coverage that split conformal loses, with %i rows a step and labels %i steps late",
    async (rows, late) => {
      const random = seededRandom(late);
      const calibration = range(500).map((at) => noisy(at % 3, 3, random));
      const split = conformalThreshold(
        calibration.map(({ probabilities, truth }) => 1 - probabilities[truth]),
        0.1,
      );
      const predictor = await createAdaptivePredictor({ calibration, stepSize: 0.05, window: 500 });
      const steps = range(1500).map((at) => snapshot(range(rows), 2 - at / 600, random));
      const [plain, adaptive] = [[], []];
      let status = {};
      for (const [at, step] of steps.entries()) {
        const { predictions, threshold } = predictor.predict(step);
        if (at === 0) expect(threshold).toBe(split.threshold);
        if (at >= late) status = predictor.update(truthsOf(steps[at - late]), at - late);
        for (const [key, { probabilities, truth }] of at < steps.length - late ? step : []) {
          plain.push(1 - probabilities[truth] <= split.threshold);
          adaptive.push(predictions.get(key).set.includes(truth));
        }
      }
      expect(mean(plain)).toBeLessThan(0.6);
      expect(Math.abs(mean(adaptive) - 0.9)).toBeLessThan((0.9 + 0.05 * (late + 1)) / (0.05 * (1500 - late)));
      expect(status).toMatchObject({
        coverage: expect.closeTo(mean(adaptive), 9),
        pending: late * rows,
        unmatched: [],
      });
    },
  );

  test.each([
    ["grow without end", (at) => 1000 * 1.01 ** at, "unbounded"],
    ["are all the same", () => 1, "empty"],
  ])("keeps its bound for numbers whose errors %s", async (_, errorAt, extreme) => {
    const predictor = await createAdaptivePredictor({ stepSize: 0.05, window: 100 });
    const answers = range(1000).map((at) => {
      const { lower, upper } = predictor.predictItem({ value: 7 });
      predictor.updateItem(7 + errorAt(at));
      return {
        covers: lower <= 7 + errorAt(at) && 7 + errorAt(at) <= upper,
        unbounded: upper === Infinity,
        empty: lower === upper,
      };
    });
    expect(Math.abs(mean(answers.map(({ covers }) => covers)) - 0.9)).toBeLessThan(0.95 / 50);
    expect(answers.slice(100).some((answer) => answer[extreme])).toBe(true);
  });

  test("answers the same however labels are ordered and cut up, and when restored at every step", async () => {
    const options = { window: 30, maxPending: 40, stepSize: 0.1 };
    const [steady, steps] = [await createAdaptivePredictor(options), changing(60)];
    let resumed = await createAdaptivePredictor(options);
    for (const [at, step] of steps.entries()) {
      resumed = await restoreAdaptivePredictor(JSON.stringify(resumed));
      expect(resumed.predict(reversed(step))).toEqual(steady.predict(step));
      const [labels, of] = at % 3 === 2 ? [truthsOf(steps[at - 2]), at - 2] : [truthsOf(step)];
      expect(resumed.update(reversed(labels), of)).toEqual(steady.update(labels, of));
    }
    expect(steady.update(new Map()).dropped).toBeGreaterThan(0);

    const [whole, pieces] = [await createAdaptivePredictor(), await createAdaptivePredictor()];
    for (const step of steps) {
      expect(pieces.predict(step)).toEqual(whole.predict(step));
      whole.update(truthsOf(step));
      for (const label of truthsOf(step)) pieces.update(new Map([label]));
    }
  });

  test("uses each label once, and names the keys that have no answer waiting", async () => {
    const predictor = await createAdaptivePredictor({ maxPending: 2, classes: [false, true] });
    expect(() => predictor.updateItem(true)).toThrow(/Call predict first/);
    for (const _ of range(3)) expect(predictor.predictItem({ probabilities: [0.3, 0.7] }).set).toEqual([true, false]);
    expect(() => predictor.updateItem("maybe")).toThrow(/"maybe".*false, true/);
    expect(() => predictor.updateItem(true, 3)).toThrow(/step.*from 0 to 2/);
    expect([undefined, undefined, 0, 1, 1].map((step) => predictor.updateItem(true, step).unmatched.length)).toEqual([
      0, 1, 1, 0, 1,
    ]);
    expect(predictor.updateItem(null)).toEqual({ unmatched: [], labelled: 2, coverage: 1, pending: 0, dropped: 1 });
  });
});

describe("bad input", () => {
  test.each([
    [{ probabilities: [0.5, Number.NaN, 0.5] }, /"b" has NaN in probabilities/],
    [{ probabilities: [2, -1, 0] }, /give them as logits/],
    [{ probabilities: [0.5, 0.5] }, /stream's classes/],
    [{ probabilities: { 0: 0.5, 1: 0.5, x: 0 } }, /stream's classes/],
    [{ probabilities: [1, 0, 0], hidden: [1] }, /1 numbers, where earlier ones had 3/],
    [{ probabilities: [1, 0, 0], hidden: [1, Infinity, 0] }, /Infinity in hidden/],
    [{ value: 1 }, /no probabilities/],
    [[1, 0, 0], /is a list/],
    [null, /is null/],
  ])("%j is refused, and changes nothing", async (output, message) => {
    const [good] = changing(1);
    for (const [stream, call] of [
      [await createMonitor(), "observe"],
      [await createAdaptivePredictor(), "predict"],
    ]) {
      stream[call](good);
      const before = JSON.stringify(stream);
      expect(() => stream[call](new Map([...good, ["b", output]]))).toThrow(message);
      expect(JSON.stringify(stream)).toBe(before);
    }
  });

  test.each([
    [{ alpha: 0.1 }, /no option "alpha"/],
    [{ lags: [0] }, /lags/],
    [{ weights: { bias: 1 } }, /weights/],
    [{ model: { predict() {} } }, /not a model from fit or load/],
    [{ warmUp: 2, alarmWindow: 5 }, /no alarm can keep to/],
  ])("the options %j are refused", (options, message) => expect(createMonitor(options)).rejects.toThrow(message));

  test("a state is refused if it is foreign, newer or cut off, or if any field is lost or of the wrong kind", async () => {
    const [monitor, predictor] = [
      await createMonitor({ warmUp: 10, lags: [1] }),
      await createAdaptivePredictor({ maxPending: 1 }),
    ];
    for (const _ of range(11)) {
      monitor.observeItem({ probabilities: [0.4, 0.6] });
      predictor.predictItem({ value: 1 });
    }
    await expect(restoreMonitor(predictor.toJSON())).rejects.toThrow(/format "graphsure-adaptive-predictor"/);
    await expect(restoreMonitor({ ...monitor.toJSON(), version: 2 })).rejects.toThrow(/Upgrade/);
    await expect(restoreMonitor(Buffer.from(JSON.stringify(monitor)))).rejects.toThrow(/is bytes/);
    expect((await restoreMonitor(`\ufeff${JSON.stringify(monitor)}`)).toJSON()).toEqual(monitor.toJSON());
    await expect(restoreMonitor(JSON.stringify(monitor).slice(0, -9))).rejects.toThrow(/cut off/);
    await expect(restoreMonitor(JSON.stringify(monitor).replace("0.4,0.6", "1"))).rejects.toThrow(/"past.frames"/);
    const paths = (value) =>
      typeof value === "object"
        ? Object.keys(value).flatMap((key) => [[key], ...paths(value[key]).map((rest) => [key, ...rest])])
        : [];
    for (const [stream, restore] of [
      [monitor, restoreMonitor],
      [predictor, restoreAdaptivePredictor],
    ])
      for (const path of paths(stream.toJSON()))
        for (const wrong of [null, undefined]) {
          const state = stream.toJSON();
          path.slice(0, -1).reduce((part, key) => part[key], state)[path.at(-1)] = wrong;
          await expect(restore(state), path.join(".")).rejects.toThrow(InputError);
        }
  });
});
