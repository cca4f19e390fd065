// Generated graphs with a weak model's outputs, and the pipeline from outputs to answers.
import { adjacencyOf, columnFromValues, itemsOf, randomPlaces, rowsOutside, seededRandom } from "@graphsure/core";
import { openCompute } from "@graphsure/kernels";
import {
  answersWithin,
  areSets,
  calibrateRows,
  fitMethod,
  planMethod,
  sceneOf,
  scoreRows,
  softmaxRows,
  thresholdsFor,
} from "../src/internal.ts";

const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

export function sceneWith(count, attributes = {}, edges = [], features = undefined) {
  const graph = {
    nodeCount: count,
    sources: Int32Array.from(edges, ([source]) => source),
    targets: Int32Array.from(edges, ([, target]) => target),
    directed: false,
    nodeAttributes: new Map(Object.entries(attributes).map(([name, all]) => [name, columnFromValues(all, String)])),
  };
  return sceneOf({
    items: itemsOf(graph),
    seed: 0,
    adjacency: () => adjacencyOf(graph, undefined, "both"),
    features: () => features ?? { rows: count, columns: 0, values: new Float32Array(0) },
  });
}

/**
 * Four blocks, with a share `inside` of the edges within them. The model sees each node alone, so its neighbours have
 * more to tell. Block 0 is the noisiest, and the first feature says so.
 */
export function world(task, { count = 1600, seed = 1, inside = 0.97, hidden = 1.5 } = {}) {
  const random = seededRandom(seed, task);
  const nodes = Array.from({ length: count }, (_, node) => node);
  const pick = (node) =>
    random() < inside ? 4 * Math.floor((random() * count) / 4) + (node % 4) : Math.floor(random() * count);
  const edges = nodes.flatMap((node) => [0, 1, 2, 3].map(() => [node, pick(node)]));
  const noise = nodes.map((node) => (node % 4 === 0 ? 3 : 0.5));
  const features = {
    rows: count,
    columns: 2,
    values: Float32Array.from(noise.flatMap((level) => [level + random(), random()])),
  };
  const scene = sceneWith(count, { block: nodes.map((node) => `b${node % 4}`) }, edges, features);
  if (task === "regression") {
    const values = nodes.map(() => 100 + normal(random));
    const truths = Float64Array.from(
      values,
      (value, node) => value + hidden * ((node % 4) - 1.5) + noise[node] * normal(random),
    );
    const rows = values.flatMap((value) => [value, value - 2 - random(), value + 2 + random()]);
    return {
      task,
      scene,
      truths,
      classes: [],
      estimates: { rows: count, columns: 3, values: Float64Array.from(rows) },
    };
  }
  const truths = Float64Array.from(nodes, (node) => (random() < 0.85 ? node % 4 : Math.floor(4 * random())));
  const logits = nodes.flatMap((node) =>
    [0, 1, 2, 3].map((at) => 1.3 * (normal(random) + 1.3 * (at === truths[node]))),
  );
  return { task, scene, truths, classes: ["a", "b", "c", "d"], estimates: softmaxRows(Float64Array.from(logits), 4) };
}

export const labelsOn = ({ truths }, part, rows) => ({
  part,
  rows,
  values: Float64Array.from(rows, (row) => truths[row]),
});

/** Fits on the first 50% of a random order; the rest is the pool. */
export async function fitted(from, options, job = {}) {
  const { task, scene, estimates } = from;
  const order = randomPlaces(estimates.rows, 0, "parts");
  const between = (first, end) => order.slice(first * order.length, end * order.length);
  const labels = {
    train: labelsOn(from, "train", between(0, 0.2)),
    validation: labelsOn(from, "validation", between(0.2, 0.4)),
    withheld: labelsOn(from, "withheld", between(0.4, 0.5)),
  };
  const plan = planMethod(options, { items: scene.items, task, target: "y" }, "split");
  const result = await fitMethod(plan, {
    estimates,
    scene,
    labels,
    openCompute: () => openCompute({ threads: 1 }),
    ...job,
  });
  return { ...result, pool: between(0.5, 1) };
}

export function calibrated(from, method, rows, { warn = () => {}, scored, pool } = {}) {
  const { scene, classes, estimates, truths } = from;
  const job = { method, scored: scored ?? scoreRows(method, estimates, scene), scene, classes, warn };
  const calibration = calibrateRows(
    job,
    labelsOn(from, "calibration", rows),
    () => pool ?? rowsOutside(estimates.rows, []),
  );
  const answers = answersWithin(
    job.scored,
    thresholdsFor(job, calibration, () => rows),
    method.neverEmpty,
  );
  const setOf = (row) => [...classes.keys()].filter((at) => answers.members[row * classes.length + at]);
  return {
    calibration,
    answers,
    setOf,
    covers: (row) =>
      areSets(answers)
        ? answers.members[row * classes.length + truths[row]] === 1
        : answers.lower[row] <= truths[row] && truths[row] <= answers.upper[row],
    sizeOf: (row) => (areSets(answers) ? setOf(row).length : answers.upper[row] - answers.lower[row]),
  };
}

export const meanOf = (rows, term) => rows.reduce((sum, row) => sum + term(row), 0) / rows.length;
