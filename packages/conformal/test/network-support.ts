// Seeded problems for the network correctors, and split conformal sizes worked out by hand.
import { adjacencyOf, itemsOf, seededRandom } from "@graphsure/core";
import { openCompute } from "@graphsure/kernels";
import { sceneOf } from "../src/scene.ts";

export const compute = await openCompute({ threads: 1 });
export const ROWS = 1500;

const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const rowsFrom = (first, end) => Int32Array.from({ length: end - first }, (_, at) => first + at);
export const HELD_OUT = rowsFrom(800, ROWS);

/** Each row links to three others of its own remainder by 3. `place` relabels the rows. */
export function sceneWith(features, { place = (row) => row, edges = 3 * ROWS, seed = 0 } = {}) {
  const random = seededRandom(1, "edges");
  const sources = rowsFrom(0, edges).map((edge) => edge % ROWS);
  const targets = sources.map((row) => 3 * Math.floor((random() * ROWS) / 3) + (row % 3));
  const ends = { sources: sources.map(place), targets: targets.map(place) };
  const graph = { nodeCount: ROWS, ...ends, directed: false, nodeAttributes: new Map() };
  const adjacency = () => adjacencyOf(graph, undefined, "both");
  return sceneOf({ items: itemsOf(graph), seed, adjacency, features: () => features });
}

function jobOf(task, truths, columns, values, features = { rows: ROWS, columns: 0, values: new Float32Array() }) {
  const part = (name, first, end) => ({ part: name, rows: rowsFrom(first, end), values: truths.slice(first, end) });
  const labels = {
    train: part("train", 0, 200),
    validation: part("validation", 200, 500),
    withheld: part("withheld", 500, 800),
  };
  const estimates = { rows: ROWS, columns, values: Float64Array.from(values) };
  return { task, alpha: 0.1, estimates, scene: sceneWith(features), labels, truths, epochs: 60 };
}

/** Neighbours share a class, which the model sees through noise and with too much confidence. */
export function classJob() {
  const random = seededRandom(2);
  const truths = Float64Array.from(rowsFrom(0, ROWS), (row) => row % 3);
  const values = [...truths].flatMap((truth) => {
    const odds = [0, 1, 2].map((at) => Math.exp(3 * (Number(at === truth) + normal(random))));
    return odds.map((one) => one / (odds[0] + odds[1] + odds[2]));
  });
  return jobOf("classification", truths, 3, values);
}

/** Neighbours share a level, which the model sees through noise. Its quantiles, if any, are 100 apart. */
export function smoothJob(columns) {
  const random = seededRandom(3);
  const truths = Float64Array.from(rowsFrom(0, ROWS), (row) => 5000 + 200 * (row % 3) + 10 * normal(random));
  const values = [...truths].flatMap((truth) => {
    const value = truth + 100 * normal(random);
    return [value, value - 50, value + 50].slice(0, columns);
  });
  return jobOf("regression", truths, columns, values);
}

/** The model is right on average, and the noise grows tenfold with the one feature. */
export function noisyJob(columns) {
  const random = seededRandom(4);
  const feature = Float32Array.from({ length: ROWS }, () => 4 * random() - 2);
  const centres = Array.from(feature, () => normal(random));
  const truths = Float64Array.from(feature, (x, row) => centres[row] + 10 ** (x / 3) * normal(random));
  const values = centres.flatMap((value) => [value, value - 0.1, value + 0.1].slice(0, columns));
  return jobOf("regression", truths, columns, values, { rows: ROWS, columns: 1, values: feature });
}

/** The mean size of LAC's sets or CQR's intervals that cover 90% of the held-out rows. */
export function heldOutSize({ task, truths }, { columns, values, scale }) {
  const rows = Array.from(HELD_OUT, (row) => ({
    own: [...values.subarray(row * columns, (row + 1) * columns)],
    truth: truths[row],
    s: scale?.[row] ?? 1,
  }));
  const ends = (own) => (columns > 1 ? own.slice(1) : [own[0], own[0]]);
  const score = ({ own, truth, s }) =>
    task === "regression" ? Math.max(ends(own)[0] - truth, truth - ends(own)[1]) / s : 1 - own[truth];
  const threshold = rows.map(score).sort((a, b) => a - b)[Math.ceil(0.9 * rows.length)];
  const size = ({ own, s }) =>
    task === "regression"
      ? ends(own)[1] - ends(own)[0] + 2 * threshold * s
      : own.filter((p) => 1 - p <= threshold).length;
  return rows.reduce((sum, row) => sum + size(row), 0) / rows.length;
}
