// RPS on Cora-ML: the price in set size, the shares that are certified, and coverage under flipped labels.
import { argMax, joinLabels, labelsAt, outputRow, randomPlaces } from "@graphsure/core";
import { readGraph } from "@graphsure/core/node";
import { type Voted, vote } from "../../packages/graphsure/src/poison/ensemble.ts";
import { certifiedSets } from "../../packages/graphsure/src/poison/sets.ts";
import type { PoisonBudget, PoisonOptions } from "../../packages/graphsure/src/poison/types.ts";
import { fieldOf, type Measurement, quiet, range, type Suite, spread } from "../suite.ts";

const [RUNS, SPLITS, FLIPS] = [5, 8, 8];

type Calibrating = Pick<PoisonOptions, "rule" | "calibrationParts">;

const METHODS: Record<string, readonly [voters: number, Calibrating, budgets: readonly PoisonBudget[]]> = {
  "plain LAC": [1, { calibrationParts: 1 }, []],
  "1 model, majority": [1, {}, [{ calibration: 1 }, { calibration: 4 }, { calibration: 8 }]],
  "1 model, exact": [1, { rule: "exact" }, [{ calibration: 1 }, { calibration: 4 }, { calibration: 8 }]],
  "10 models, majority": [10, {}, [{ calibration: 4 }, { training: 1 }, { training: 2 }, { training: 1, calibration: 2 }]],
  "10 models, exact": [10, { rule: "exact" }, [{ calibration: 4 }, { training: 1 }, { training: 2 }, { training: 1, calibration: 2 }]],
};
const CERTIFIED = ["coverageReliable", "sizeReliable", "possibleMeanSize"] as const;

const budgetName = ({ training = 0, calibration = 0 }: PoisonBudget): string => `${training} + ${calibration}`;

/** Calibration and test drawn anew from their pool, and the least likely calibration labels flipped to the likeliest class. */
function redrawn(voted: Voted, split: number, flips: number): Voted {
  const { target, votes } = voted;
  const { calibration, test } = target.labels;
  const [pool, count] = [joinLabels(calibration, test), calibration.rows.length];
  const order = randomPlaces(pool.rows.length, split, "pool");
  const [own, rest] = [order.subarray(0, count), order.subarray(count)].map((places) => labelsAt(pool, places));
  const likelihood = (at: number): number => outputRow(votes, own.rows[at])[own.values[at]];
  for (const at of range(count).sort((a, b) => likelihood(a) - likelihood(b)).slice(0, flips))
    own.values[at] = argMax(outputRow(votes, own.rows[at]));
  const labels = { ...target.labels, calibration: { ...calibration, ...own }, test: { ...test, ...rest } };
  return { ...voted, target: { ...target, labels } };
}

async function measure(seed: number): Promise<Measurement> {
  const graph = await readGraph("cora-ml", { form: "arrays", onWarning: quiet.onWarning });
  const options = { classes: range(7), split: "20/10/35/35", seed, threads: 1, onWarning: quiet.onWarning };
  const trained = new Map<number, Voted>();
  for (const trainingParts of [1, 10]) trained.set(trainingParts, await vote(graph, { ...options, trainingParts }));
  const found: Record<string, number> = {};
  for (const [name, [voters, calibrating, budgets]] of Object.entries(METHODS)) {
    const add = (field: string, value = Number.NaN): void => {
      found[`${name}: ${field}`] = (found[`${name}: ${field}`] ?? 0) + value / SPLITS;
    };
    for (const split of range(SPLITS)) {
      const [clean, flipped] = [0, FLIPS].map((flips) =>
        certifiedSets(redrawn(trained.get(voters) as Voted, split, flips), { ...options, ...calibrating }),
      );
      const own = clean.measure();
      for (const field of ["accuracy", "coverage", "meanSize"] as const) add(field, own[field]);
      add("flipped", flipped.measure().coverage);
      for (const budget of budgets) {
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
    const cell = (name: string, field: string): string => {
      const values = fieldOf(results, "cora-ml", `${name}: ${field}`);
      return field.endsWith("eanSize") ? spread(values, 2) : spread(values, 1, 100);
    };
    return {
      "poisoning-sets": [
        ["Method", "Accuracy, %", "Coverage, %", "Mean set size", `Coverage after ${FLIPS} flips, %`],
        ...Object.keys(METHODS).map((name) => [name, ...["accuracy", "coverage", "meanSize", "flipped"].map((field) => cell(name, field))]),
      ],
      "poisoning-certificates": [
        ["Method", "Training + calibration labels", "Cannot lose a class, %", "Cannot gain one, %", "Mean size of `possible`"],
        ...Object.entries(METHODS).flatMap(([name, [, , budgets]]) =>
          budgets.map(budgetName).map((budget) => [name, budget, ...CERTIFIED.map((field) => cell(name, `${budget} ${field}`))]),
        ),
      ],
    };
  },
};
