// `fit` and `predict` with all defaults on generated graphs, each in a process of its own; and what sampling costs in accuracy.
import { fit, readGraph } from "graphsure";
import { plantedGraph } from "../large/planted.ts";
import { fieldOf, type Measurement, quiet, range, runScript, type Suite, spread, THREADS } from "../suite.ts";

const [EDGES_PER_NODE, FEATURES] = [20, 64];
const SIZES = ["100000", "1000000"];
const STAGES = ["toFirstEpoch", "training", "calibrating", "predicting"];

const REAL = { data: "tolokers", seeds: 3 };
const BATCHES = { full: {}, sampled: { neighbours: [25, 10] } };

const RUN = `
import { fit } from "graphsure";
const nodes = Number(process.argv[1]);
const graph = (${plantedGraph})(nodes, ${EDGES_PER_NODE} * nodes, ${FEATURES});
const [start, ends] = [performance.now(), []];
const onEpoch = () => ends.push(performance.now());
const model = await fit(graph, { target: "class", threads: ${THREADS}, progress: false, onWarning() {}, onEpoch });
const fitted = performance.now();
const { size } = model.predict(graph);
const marks = [start, ends[0], ends.at(-1), fitted, performance.now()];
const stages = ${JSON.stringify(STAGES)}.map((name, at) => [name, (marks[at + 1] - marks[at]) / 1000]);
const { model: backbone, method, epochs, sampled, test } = model.report;
const gigabytes = (process.resourceUsage().maxRSS * 1024) / 1e9;
console.log(JSON.stringify({ nodes: size, ...Object.fromEntries(stages), gigabytes, backbone, method, epochs, batchSize: sampled?.batchSize, ...test }));`;

async function trainReal(options: object, seed: number): Promise<Measurement> {
  const graph = await readGraph(REAL.data, { form: "arrays", onWarning: quiet.onWarning });
  const { report } = await fit(graph, { ...quiet, threads: THREADS, model: "sage", method: "split", seed, ...options });
  return { ...report.test };
}

const secondsOf = (one: Measurement): number => STAGES.reduce((sum, stage) => sum + Number(one[stage]), 0);

export const suite: Suite = {
  seeds: range(REAL.seeds),
  cases: Object.fromEntries([
    ...Object.entries(BATCHES).flatMap(([name, options]) =>
      range(REAL.seeds).map((seed) => [`${name} ${seed}`, () => trainReal(options, seed)]),
    ),
    ...SIZES.map((nodes) => [nodes, async () => runScript(RUN, nodes)]),
  ]),
  tables: (results) => ({
    large: [
      [
        "Nodes",
        "Edges",
        "To the first epoch's end, s",
        "Further epochs, s",
        "Inference and calibration, s",
        "predict, s",
        "In all, s",
        "Over the smaller",
        "Peak, GB",
        "Method",
        "Accuracy, %",
        "Coverage, %",
      ],
      ...SIZES.map((nodes, _, [smallest]) => {
        const one = results[nodes];
        return [
          ...[1, EDGES_PER_NODE].map((factor) => (factor * Number(nodes)).toLocaleString("en")),
          ...[...STAGES.map((stage) => one[stage]), secondsOf(one)].map((time) => Number(time).toFixed(1)),
          nodes === smallest ? "" : `${(secondsOf(one) / secondsOf(results[smallest])).toFixed(1)}x`,
          Number(one.gigabytes).toFixed(2),
          String(one.method),
          ...[one.accuracy, one.coverage].map((share) => (100 * Number(share)).toFixed(1)),
        ];
      }),
    ],
    sampled: [
      ["Batches", "Accuracy, %", "AUC, %", "Coverage, %"],
      ...Object.keys(BATCHES).map((name) => [
        name,
        ...["accuracy", "auc", "coverage"].map((field) => spread(fieldOf(results, name, field), 1, 100)),
      ]),
    ],
  }),
};
