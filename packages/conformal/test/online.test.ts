import { drawNormal, seededRandom } from "@graphsure/core";
import { describe, expect, test } from "vitest";
import { alarmStatus, startAlarm, stepsNeeded, watchValue } from "../src/online/alarm.ts";
import { fitCombiner, SIGNAL_NAMES } from "../src/online/combiner.ts";
import { judge, startGate } from "../src/online/gate.ts";
import { sketchOf } from "../src/online/signals.ts";

const range = (count) => Array.from({ length: count }, (_, at) => at);
const sum = (values) => values.reduce((total, value) => total + Number(value), 0);

describe("the gate", () => {
  const settings = { highShare: 0.1, stepSize: 0.01, budget: 0.05, burst: 3, warmUp: 64 };
  const random = seededRandom(0);
  const STREAMS = {
    rising: (at) => at / 4000,
    falling: (at) => 1 - at / 4000,
    constant: () => 0.4,
    jumping: (at) => (Math.floor(at / 500) % 2 ? 0.8 : 0) + 0.2 * random(),
  };

  test.each(Object.keys(STREAMS).flatMap((name) => [1, 7].map((rows) => [name, rows])))(
    "keeps both bounds on %s risks, %i a step",
    (name, rows) => {
      const state = startGate(settings);
      const steps = range(4000).map((at) =>
        judge(
          settings,
          state,
          range(rows).map(() => STREAMS[name](at)),
        ),
      );
      expect(
        steps
          .slice(0, 64)
          .flat()
          .some(({ high }) => high),
      ).toBe(false);
      let [high, worstGap, excess, worstExcess] = [0, 0, 0, 0];
      for (const [at, verdicts] of steps.slice(64).entries()) {
        high += sum(verdicts.map((one) => one.high)) / rows;
        worstGap = Math.max(worstGap, Math.abs(high - 0.1 * (at + 1)));
        // The most by which a run that ends here is over its budget.
        excess = Math.max(0, excess) + sum(verdicts.map((one) => one.abstained)) - 0.05 * rows;
        worstExcess = Math.max(worstExcess, excess);
      }
      expect(worstGap).toBeLessThanOrEqual(1.01 / 0.01);
      expect(worstExcess).toBeLessThanOrEqual(3);
      expect(sum(steps.flat().map((one) => one.abstained))).toBeGreaterThan(0.01 * 4000 * rows);
    },
  );

  test("starts at the conformal rank, or at 1, and spends its tokens on the largest risks", () => {
    const warmed = (warmUp) => {
      const state = startGate(settings);
      for (const at of range(warmUp)) judge({ ...settings, warmUp }, state, [(warmUp - at) / 100]);
      return state;
    };
    expect([warmed(19).threshold, warmed(8).threshold]).toEqual([0.18, 1]);
    const verdicts = judge(settings, warmed(19), [0.5, 0.9, 0.1, 0.18, 0.8, 0.7]);
    expect(verdicts.map(({ high }) => Number(high))).toEqual([1, 1, 0, 1, 1, 1]);
    expect(verdicts.map(({ abstained }) => Number(abstained))).toEqual([0, 1, 0, 0, 1, 1]);
  });
});

describe("the alarm", () => {
  const alarmsOn = (settings, values) => {
    const state = startAlarm();
    return values.map((value) => {
      watchValue(settings, state, value);
      return alarmStatus([state]).alarm;
    });
  };

  test("needs the count that all orders of the steps give", () => {
    // Of 9 steps of warm-up (0) and 5 later ones (1), any order by value is as likely. The threshold is the 8th 0.
    const above = range(2 ** 14)
      .map((bits) => bits.toString(2).padStart(14, "0"))
      .filter((order) => order.replaceAll("0", "").length === 5)
      .map((order) => order.split("0").slice(8).join("").length);
    for (const falseAlarms of [0.4, 0.2, 0.05, 0.01, 0.001, 0.0001]) {
      const count = range(7).find((least) => sum(above.map((one) => one >= least)) / above.length <= falseAlarms);
      expect(stepsNeeded({ warmUp: 9, alarmWindow: 5, falseAlarms })).toBe(count);
    }
  });

  test.each([
    ["independent", 0, 64],
    ["related", 0.9, 500],
  ])("is as rare as stated on %s steps", (_, kept, warmUp) => {
    const [settings, random] = [{ warmUp, alarmWindow: 50, falseAlarms: 0.05, alarmMargin: 0 }, seededRandom(1)];
    const rate =
      sum(
        range(600).map(() => {
          let value = drawNormal(random);
          const values = range(warmUp + 50).map(() => {
            value = kept * value + Math.sqrt(1 - kept ** 2) * drawNormal(random);
            // The noise hides the runs from the correlation of neighbours alone.
            return value + drawNormal(random);
          });
          return alarmsOn(settings, values).at(-1);
        }),
      ) / 600;
    expect(rate).toBeLessThan(0.05);
    expect(rate).toBeGreaterThan(0.005);
  });

  test("stays on through a lasting shift, ends with it, and ignores one within the margin", () => {
    const [settings, random] = [
      { warmUp: 64, alarmWindow: 50, falseAlarms: 0.001, alarmMargin: 0.01 },
      seededRandom(2),
    ];
    const shifted = (by) => range(1200).map((at) => 0.001 * random() + (at >= 100 && at < 1100 ? by : 0));
    const alarms = alarmsOn(settings, shifted(0.1));
    expect([alarms.slice(0, 100), alarms.slice(140, 1100), alarms.slice(1150)].map(sum)).toEqual([0, 960, 0]);
    expect(alarmsOn(settings, shifted(0.005))).not.toContain(true);
  });
});

test("the combiner's weights minimise the balanced, penalised loss", () => {
  const random = seededRandom(3);
  const signals = range(500).map(() => Object.fromEntries(SIGNAL_NAMES.map((name) => [name, random()])));
  const wrong = signals.map(({ labelChange, doubt }) => random() < 0.6 * labelChange * doubt);
  const loss = (weights) => {
    const chances = signals.map(
      (one) => 1 / (1 + Math.exp(-weights.bias - sum(SIGNAL_NAMES.map((name) => weights[name] * one[name])))),
    );
    const ofKind = (kind) =>
      chances.filter((_, at) => wrong[at] === kind).map((chance) => -Math.log(kind ? chance : 1 - chance));
    const means = [ofKind(true), ofKind(false)].map((losses) => sum(losses) / losses.length);
    return sum(means) / 2 + (1e-3 * sum(Object.values(weights).map((weight) => weight ** 2))) / 2;
  };
  const fitted = fitCombiner(signals, wrong);
  for (const name of Object.keys(fitted))
    for (const move of [-0.05, 0.05])
      expect(loss({ ...fitted, [name]: fitted[name] + move })).toBeGreaterThan(loss(fitted));
});

test("a sketch of a wide vector keeps cosines on average", () => {
  const random = seededRandom(4);
  const dot = (a, b) => sum(a.map((value, at) => value * b[at]));
  const cosine = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  const gaps = range(100).map(() => {
    const [a, b] = [0, 1].map(() => range(512).map(() => Math.max(0, drawNormal(random))));
    expect(sketchOf(a)).toHaveLength(32);
    return cosine(sketchOf(a), sketchOf(b)) - cosine(a, b);
  });
  expect(Math.abs(sum(gaps) / 100)).toBeLessThan(0.12);
});
