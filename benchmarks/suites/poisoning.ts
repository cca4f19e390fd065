// RPS on Cora-ML: the price in set size, the shares that are certified, and coverage under flipped labels.
import { argMax, joinLabels, labelsAt, outputRow, randomPlaces } from "@graphsure/core";
import { readGraph } from "@graphsure/core/node";
import { type Voted, vote } from "../../packages/graphsure/src/poison/ensemble.ts";
import { certifiedSets } from "../../packages/graphsure/src/poison/sets.ts";
import type { PoisonBudget, PoisonOptions } from "../../packages/graphsure/src/poison/types.ts";
import { fieldOf, type Measurement, quiet, range, type Suite, spread } from "../suite.ts";

const [RUNS, SPLITS, FLIPS] = [5, 8, 30];

const ALONE: readonly PoisonBudget[] = [{ calibration: 4 }, { calibration: FLIPS }];
const VOTING: readonly PoisonBudget[] = [{ calibration: 4 }, { training: 1 }, { training: 2, calibration: 4 }];

type Calibrating = Pick<PoisonOptions, "rule" | "calibrationParts">;

const METHODS: Record<string, readonly [voters: number, Calibrating]> = {
  "plain LAC": [1, {}],
  "1 model, 22 parts, exact": [1, { calibrationParts: 22, rule: "exact" }],
  "1 model, 22 parts, majority": [1, { calibrationParts: 22 }],
  "10 models (default)": [10, {}],
  "10 models, 22 parts, exact": [10, { calibrationParts: 22, rule: "exact" }],
  "10 models, 22 parts, majority": [10, { calibrationParts: 22 }],
  "30 models": [30, {}],
};
const CLEAN = ["accuracy", "coverage", "meanSize"] as const;
const CERTIFIED = ["coverageReliable", "sizeReliable", "possibleMeanSize"] as const;

const budgetsFor = (voters: number): readonly PoisonBudget[] => (voters > 1 ? VOTING : ALONE);
const budgetName = ({ training = 0, calibration = 0 }: PoisonBudget): string => `${training} + ${calibration}`;

/** Calibration and test drawn anew from their pool, and the least likely calibration labels flipped to the likeliest class. */
function redrawn(voted: Voted, split: number, flips: number): Voted {
  const { target, votes } = voted;
  const { calibration, test } = target.labels;
  const [pool, count] = [joinLabels(calibration, test), calibration.rows.length];
  const order = randomPlaces(pool.rows.length, split, "pool");
  const [own, rest] = [order.subarray(0, count), order.subarray(count)].map((places) => labelsAt(pool, places));
  const likelihood = (at: number): number => outputRow(votes, own.rows[at])[own.values[at]];
  const leastLikelyFirst = range(count).sort((a, b) => likelihood(a) - likelihood(b));
  for (const at of leastLikelyFirst.slice(0, flips)) own.values[at] = argMax(outputRow(votes, own.rows[at]));
  const labels = { ...target.labels, calibration: { ...calibration, ...own }, test: { ...test, ...rest } };
  return { ...voted, target: { ...target, labels } };
}

async function measure(seed: number): Promise<Measurement> {
  const graph = await readGraph("cora-ml", { form: "arrays", onWarning: quiet.onWarning });
  const options = { classes: range(7), split: "20/10/35/35", seed, threads: 1, onWarning: quiet.onWarning };
  const trained = new Map<number, Voted>();
  for (const trainingParts of [1, 10, 30]) trained.set(trainingParts, await vote(graph, { ...options, trainingParts }));
  const found: Record<string, number> = {};
  for (const [name, [voters, calibrating]] of Object.entries(METHODS)) {
    const add = (field: string, value = Number.NaN): void => {
      found[`${name}: ${field}`] = (found[`${name}: ${field}`] ?? 0) + value / SPLITS;
    };
    for (const split of range(SPLITS)) {
      const [clean, flipped] = [0, FLIPS].map((flips) =>
        certifiedSets(redrawn(trained.get(voters) as Voted, split, flips), { ...options, ...calibrating }),
      );
      const [own, poisoned] = [clean.measure(), flipped.measure({ calibration: FLIPS })];
      for (const field of CLEAN) add(field, own[field]);
      add("flipped", poisoned.coverage);
      add("flipped possible", poisoned.possibleCoverage);
      for (const budget of budgetsFor(voters)) {
        const certified = clean.measure(budget);
        for (const field of CERTIFIED) add(`${budgetName(budget)} ${field}`, certified[field]);
      }
    }
  }
  return found;
}

export const suite: Suite = {
  cases: Object.fromEntries(range(RUNS).map((seed) => [`cora-ml ${seed}`, () => measure(seed)])),
  tables(results) {
    const cells = (name: string, fields: readonly string[], prefix = ""): string[] =>
      fields.map((field) => {
        const values = fieldOf(results, "cora-ml", `${name}: ${prefix}${field}`);
        return field.endsWith("Size") ? spread(values, 2) : spread(values, 1, 100);
      });
    return {
      "poisoning-sets": [
        ["Method", "Accuracy, %", "Coverage, %", "Mean set size", "Flipped: `set`, %", "Flipped: `possible`, %"],
        ...Object.keys(METHODS).map((name) => [name, ...cells(name, [...CLEAN, "flipped", "flipped possible"])]),
      ],
      "poisoning-certificates": [
        [
          "Method",
          "Training + calibration labels",
          "Cannot lose a class, %",
          "Cannot gain one, %",
          "Size of `possible`",
        ],
        ...Object.entries(METHODS).flatMap(([name, [voters]]) =>
          budgetsFor(voters)
            .map(budgetName)
            .map((budget) => [name, budget, ...cells(name, CERTIFIED, `${budget} `)]),
        ),
      ],
    };
  },
};
