// The guarantee needs calibration rows to be a random part of the rows to be predicted. If they are, no trait that was
// fixed before the split can tell the two apart.
import {
  argMax,
  degreesOf,
  type Items,
  outputRow,
  type Random,
  seededRandom,
  shuffled,
  type Task,
} from "@graphsure/core";
import type { Scene } from "../scene.ts";
import type { Estimates } from "../scores/score.ts";
import { compareCategories, compareNumbers } from "./two-sample.ts";
import type { ShiftTest } from "./types.ts";

const LEVEL = 0.001;
const MOST_ROWS = 5000;

interface Trait {
  readonly on: string;
  /** Undefined for a row that takes no part. */
  of(row: number): number | undefined;
  readonly compare?: typeof compareNumbers;
}

function sumOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Probabilities of classes sum to 1; a value comes alone or with two quantiles. */
function likelyTask(estimates: Estimates, rows: readonly Int32Array[]): Task {
  const sumsToOne = (row: number): boolean => Math.abs(sumOf(outputRow(estimates, row)) - 1) < 0.05;
  if (estimates.columns > 1 && rows.every((side) => side.every(sumsToOne))) return "classification";
  return estimates.columns === 1 || estimates.columns === 3 ? "regression" : "multilabel";
}

function outputTraits(estimates: Estimates, task: Task): Trait[] {
  const own = (row: number): Float64Array => outputRow(estimates, row);
  if (task === "multilabel") return [{ on: "the number of labels predicted", of: (row) => sumOf(own(row)) }];
  if (task === "classification") {
    return [
      { on: "the model's confidence", of: (row) => own(row)[argMax(own(row))] },
      { on: "the predicted class", of: (row) => argMax(own(row)), compare: compareCategories },
    ];
  }
  const { columns, scale } = estimates;
  const traits: Trait[] = [{ on: "the predicted value", of: (row) => own(row)[0] }];
  if (columns === 3) traits.push({ on: "the predicted width", of: (row) => own(row)[2] - own(row)[1] });
  if (scale) traits.push({ on: "the expected error", of: (row) => scale[row] });
  return traits;
}

/**
 * The share of a row's neighbours that calibrate. That depends on the split, so a random half of the rows serve only as
 * neighbours and the others are compared: given the sides of the first half, those of the second are still random.
 */
function clustering({ level, count, graph }: Items, sides: readonly Int32Array[], random: Random): Trait {
  const { nodeCount, sources, targets } = graph;
  const sideOf = new Int8Array(count).fill(-1);
  for (const [side, rows] of sides.entries()) for (const row of rows) if (random() < 0.5) sideOf[row] = side;
  const seen = [new Int32Array(nodeCount), new Int32Array(nodeCount)];
  const meet = (node: number, row: number): void => {
    if (sideOf[row] >= 0) seen[sideOf[row]][node]++;
  };
  for (let edge = 0; edge < sources.length; edge++) {
    meet(sources[edge], level === "edge" ? edge : targets[edge]);
    meet(targets[edge], level === "edge" ? edge : sources[edge]);
  }
  return {
    on: "how many of their neighbours calibrate",
    of(row) {
      const [first, second] = seen.map((at) => (level === "edge" ? at[sources[row]] + at[targets[row]] : at[row]));
      return sideOf[row] < 0 && first + second > 0 ? first / (first + second) : undefined;
    },
  };
}

function graphTraits(items: Items, sides: readonly Int32Array[], random: Random): Trait[] {
  const { level, starts, graph } = items;
  const traits: Trait[] = level === "graph" ? [{ on: "size", of: (row) => starts[row + 1] - starts[row] }] : [];
  if (graph.sources.length === 0) return traits;
  const degrees = degreesOf(items);
  traits.push({ on: "degree", of: (row) => degrees[row] });
  return level === "graph" ? traits : [...traits, clustering(items, sides, random)];
}

/**
 * Compares at most 5,000 random rows of each side, and reads no label. Leave rows that trained the model out of both.
 * Without `task`, it is judged from the estimates. Passing does not show that the two sides' labels are alike.
 */
export function testShift(
  scene: Scene,
  estimates: Estimates,
  calibrationRows: Int32Array,
  otherRows: Int32Array,
  task?: Task,
): ShiftTest {
  const random = seededRandom(scene.seed, "shift");
  const sides = [calibrationRows, otherRows];
  const samples = sides.map((rows) => (rows.length > MOST_ROWS ? shuffled(rows, random).subarray(0, MOST_ROWS) : rows));
  const traits = [
    ...outputTraits(estimates, task ?? likelyTask(estimates, samples)),
    ...graphTraits(scene.items, sides, random),
  ];
  const results = traits.map(({ on, of, compare = compareNumbers }) => {
    const [first, second] = samples.map((rows) =>
      Float64Array.from(Array.from(rows, of).filter((value) => value !== undefined)),
    );
    return { on, ...(first.length > 0 && second.length > 0 ? compare(first, second) : { pValue: 1, statistic: 0 }) };
  });
  const [{ on, statistic, pValue: least }] = results.sort((a, b) => a.pValue - b.pValue || b.statistic - a.statistic);
  const pValue = Math.min(1, least * traits.length);
  return { pValue, statistic, on, differs: pValue <= LEVEL };
}
