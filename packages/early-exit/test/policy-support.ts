// Generated traces, and a plain loop that asks a policy at each exit.
import { seededRandom, selectRows } from "@graphsure/core";
import { allRows, makeHead } from "@graphsure/gnn";
import { computes } from "../../kernels/test/support.ts";
import { COARSE, LEAVE } from "../src/policy.ts";

export const [compute] = computes;

const SETTINGS = {
  classes: { kind: "softmax", learnt: 3, classes: 4 },
  labels: { kind: "sigmoid", learnt: 3, classes: 3 },
  value: { kind: "value", mean: 500, deviation: 40 },
  quantiles: { kind: "quantile", mean: 500, deviation: 40, alpha: 0.1 },
};
export const PROBLEMS = Object.keys(SETTINGS);

/**
 * Each unit's answer is vague until an exit of its own, and good from there on. A third of the units train, a third
 * validate, and the rest test. `gain` scales the heads, and `coarseNoise` is what lower precision adds to the states.
 */
export function generatedJob(problem, { units = 1800, exits = 4, coarseNoise = 0, gain = 1, ...rest } = {}) {
  const random = seededRandom(1, problem);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const head = makeHead(SETTINGS[problem]);
  const { width } = head;
  const task = { classes: "classification", labels: "multilabel" }[problem] ?? "regression";
  const draw = { classes: () => [Math.floor(3 * random())], labels: () => [0, 1, 2].map(() => Number(random() < 0.5)) };
  const truths = Array.from({ length: units }, draw[problem] ?? (() => [500 + 40 * normal()]));
  const ready = truths.map(() => Math.floor(random() ** 2 * exits));
  const stateOf = (truth, isReady) => {
    const signal = isReady ? 2.5 : 0.4;
    if (problem === "classes") return [0, 1, 2].map((at) => signal * (signal * Number(at === truth[0]) + normal()));
    if (problem === "labels") return truth.map((label) => signal * (signal * (label - 0.5) + normal()));
    const spread = isReady ? 0.1 : 0.8;
    const value = (truth[0] - 500) / 40 + spread * normal();
    const half = spread * (1.6 + 0.1 * normal());
    return [value, value - half, value + half].slice(0, width);
  };
  const matrix = (values) => ({ rows: units, columns: width, values });
  const full = Array.from({ length: exits }, (_, exit) =>
    Float32Array.from(truths.flatMap((truth, unit) => stateOf(truth, exit >= ready[unit]))),
  );
  const coarse = full.map((states) => states.map((value) => value + coarseNoise * normal()));
  const weights = new Float32Array(width * width).map((_, at) => (at % (width + 1) ? 0 : gain));
  const heads = full.map(() => ({ weights: weights.slice(), bias: new Float32Array(width), relu: false }));
  const stage = (states, layer) => {
    const raw = states.map((_, at) => {
      let sum = layer.bias[at % width];
      for (let from = 0; from < width; from++)
        sum += states[at - (at % width) + from] * layer.weights[from * width + (at % width)];
      return sum;
    });
    return { rows: allRows(units), states: matrix(states), raw: matrix(raw), outputs: head.read(raw) };
  };
  const part = (at) => {
    const rows = allRows(units).filter((unit) => unit % 3 === at);
    return { rows, values: Float64Array.from([...rows].flatMap((unit) => truths[unit])) };
  };
  return {
    task,
    head,
    heads,
    compute,
    seed: 0,
    coarseCost: 1,
    depths: full.map((_, exit) => 2 * (exit + 1)),
    labels: { train: part(0), validation: part(1) },
    test: part(2),
    trace: (from = exits, own = heads) =>
      full.map((states, exit) => stage(exit < from ? states : coarse[exit], own[exit])),
    ...rest,
  };
}

/** Fits and opens a policy, and gives a function that runs it on some units. */
export async function fitted(kind, job) {
  const data = await kind.fit(job);
  const policy = kind.open(data, job, compute);
  const [full, coarse] = [undefined, 1].map((from) => job.trace(from, data.heads));
  const { depths } = job;
  function run(eagerness, units = job.test.rows) {
    const answers = Array.from(units, () => []);
    const exits = new Int32Array(units.length).fill(depths.length - 1);
    const memory = new Float64Array(units.length);
    const outputsAt = (exit, rows) => {
      const own = rows.map((row) => units[row]);
      const [outputs, rounded] = [full, coarse].map((stages) => selectRows(stages[exit].outputs, own));
      const isCoarse = (at) => answers[rows[Math.floor(at / outputs.columns)]][exit - 1] === COARSE;
      return { ...outputs, values: outputs.values.map((value, at) => (isCoarse(at) ? rounded.values[at] : value)) };
    };
    const read = new Set();
    for (let exit = 0, rows = allRows(units.length); exit < depths.length - 1 && rows.length > 0; exit++) {
      const outputs = () => read.add(exit) && outputsAt(exit, rows);
      const previous = () => {
        if (exit > 0 && !read.has(exit - 1)) throw new Error("The previous outputs were not read.");
        return exit > 0 ? outputsAt(exit - 1, rows) : undefined;
      };
      const choices = policy.decide({ exit, depths, rows, eagerness, memory, outputs, previous });
      for (const [at, row] of rows.entries()) {
        answers[row].push(choices[at]);
        if (choices[at] === LEAVE) exits[row] = exit;
      }
      rows = rows.filter((_, at) => choices[at] !== LEAVE);
    }
    return { exits, answers, depth: exits.reduce((sum, exit) => sum + depths[exit], 0) / units.length };
  }
  return { data, run, stages: full };
}
