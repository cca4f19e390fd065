// From the votes and the calibration labels to sets and their certificates, in the user's keys and classes.
import {
  DEFAULT_ALPHA,
  lac,
  POISONED_COUNT_RULE,
  partitionOf,
  poisonedSetBounds,
  type Sets,
  setsOfParts,
  voteScores,
  warnOfSmallParts,
} from "@graphsure/conformal";
import { byPart, checkOptions, meanOver, type Outputs, warnOnConsole } from "@graphsure/core";
import { type ClassPrediction, toPredictions } from "../predictor/predictions.ts";
import { measure } from "../report.ts";
import type { Voted } from "./ensemble.ts";
import type { PoisonBudget, PoisonMetrics, PoisonOptions, PoisonPrediction, PoisonSets } from "./types.ts";

type Bounds = ReturnType<typeof poisonedSetBounds>;

/** One poisoned label can make a lone model say anything. */
function scoresUnder({ voters, votes, scene }: Voted, poisoned: number, side: "lowest" | "highest"): Outputs {
  if (voters > 1) return voteScores(votes, poisoned, side);
  if (poisoned === 0) return lac().scores(votes, scene);
  return { ...votes, values: votes.values.map(() => Number(side === "highest")) };
}

function sameAt({ columns, members }: Sets, other: Sets, row: number): boolean {
  return members
    .subarray(row * columns, (row + 1) * columns)
    .every((member, at) => member === other.members[row * columns + at]);
}

function predictionsOf(voted: Voted, estimates: Outputs, sets: Sets, bounds: Bounds): Map<string, PoisonPrediction> {
  const { scene, target, keyOf } = voted;
  const parts = byPart((part) => Array.from(target.labels[part].rows, scene.identity));
  const [own, certain, possible] = [sets, bounds.certain, bounds.possible].map(
    (answers) =>
      [...toPredictions({ ...target, scene, estimates, answers }, parts, keyOf)] as [string, ClassPrediction][],
  );
  return new Map(
    own.map(([key, prediction], row) => [
      key,
      {
        ...prediction,
        certain: certain[row][1].set,
        possible: possible[row][1].set,
        coverageReliable: sameAt(sets, bounds.certain, row),
        sizeReliable: sameAt(sets, bounds.possible, row),
      },
    ]),
  );
}

function metricsOf({ target }: Voted, estimates: Outputs, sets: Sets, { certain, possible }: Bounds): PoisonMetrics {
  const { test } = target.labels;
  if (test.rows.length === 0) return {};
  const [own, widest] = [sets, possible].map((answers) => measure(target.task, estimates, answers, test));
  const shareSame = (a: Sets, b: Sets): number | undefined =>
    meanOver(test.rows.length, (at) => Number(sameAt(a, b, test.rows[at])));
  return {
    accuracy: own.accuracy,
    coverage: own.coverage,
    meanSize: own.meanSize,
    possibleCoverage: widest.coverage,
    possibleMeanSize: widest.meanSize,
    coverageReliable: shareSame(sets, certain),
    sizeReliable: shareSame(sets, possible),
    robust: shareSame(certain, possible),
  };
}

export function certifiedSets(voted: Voted, options: Omit<PoisonOptions, "classes">): PoisonSets {
  const { scene, target, model, voters, votes } = voted;
  const { alpha = DEFAULT_ALPHA, rule, calibrationParts: parts, onWarning = warnOnConsole } = options;
  const { train, calibration, test } = target.labels;
  const partition = partitionOf(Array.from(calibration.rows, scene.identity), { alpha, rule, parts, seed: scene.seed });
  warnOfSmallParts(partition, onWarning);
  const shares = { ...votes, values: votes.values.map((count) => count / voters) };
  const sets = setsOfParts(partition, calibration, scoresUnder(voted, 0, "lowest"));

  function boundsFor(budget: PoisonBudget): Bounds {
    checkOptions("certify or measure", budget, { training: POISONED_COUNT_RULE, calibration: POISONED_COUNT_RULE });
    const [lowest, highest] = (["lowest", "highest"] as const).map((side) =>
      scoresUnder(voted, budget.training ?? 0, side),
    );
    return poisonedSetBounds(partition, calibration, { lowest, highest }, budget.calibration ?? 0);
  }

  return {
    classes: [...target.classes],
    report: {
      model,
      trainingParts: voters,
      calibration: { ...partition.settings },
      counts: { train: train.rows.length, calibration: calibration.rows.length, test: test.rows.length },
    },
    certify: (budget = {}) => predictionsOf(voted, shares, sets, boundsFor(budget)),
    measure: (budget = {}) => metricsOf(voted, shares, sets, boundsFor(budget)),
  };
}
