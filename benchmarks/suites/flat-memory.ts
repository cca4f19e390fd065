// Resident memory over a long training and over many predictions. It fails if the memory keeps growing.
import { type Measurement, runScript, type Suite, THREADS } from "../suite.ts";

const [EPOCHS, PREDICTIONS, PARTS] = [1000, 10_000, 5];
/** From the second fifth of a run to the last. */
const MOST_GROWTH = 1.1;

const MEASURE = `import { fit, readGraph } from "graphsure";
const [job, data, backend, count] = process.argv.slice(1);
const graph = await readGraph(data, { form: "arrays", many: data === "mutag" });
const peaks = new Array(${PARTS}).fill(0);
const note = (done) => {
  const part = Math.floor((${PARTS} * done) / count);
  peaks[part] = Math.max(peaks[part], process.memoryUsage.rss() / 2 ** 20);
};
const options = { backend, threads: ${THREADS}, method: "split", patience: 0, progress: false, onWarning() {} };
if (job === "epochs") {
  await fit(graph, { ...options, epochs: Number(count), onEpoch: ({ epoch }) => note(epoch - 1) });
} else {
  const model = await fit(graph, { ...options, epochs: 5 });
  const asked = Array.isArray(graph) ? (at) => [graph[at % graph.length]] : () => graph;
  for (let done = 0; done < count; note(done++)) model.predict(asked(done));
}
console.log(JSON.stringify({ ...peaks }));`;

const RUNS = [
  ["epochs", "cora-ml", "native", EPOCHS],
  ["epochs", "cora-ml", "wasm", EPOCHS],
  ["epochs", "mutag", "native", EPOCHS],
  ["predictions", "anaheim", "native", PREDICTIONS],
  ["predictions", "mutag", "native", PREDICTIONS],
  ["predictions", "mutag", "wasm", PREDICTIONS],
] as const;

async function measure(run: (typeof RUNS)[number]): Promise<Measurement> {
  const peaks = runScript(MEASURE, ...run.map(String));
  if (Number(peaks[PARTS - 1]) > MOST_GROWTH * Number(peaks[1]))
    throw new Error(`Memory grows in ${run.join(" ")}: ${Object.values(peaks).join(", ")} MB.`);
  return peaks;
}

export const suite: Suite = {
  seeds: [0],
  cases: Object.fromEntries(
    RUNS.map((run) => [`${run[3].toLocaleString("en")} ${run[0]}, ${run[1]}, ${run[2]}`, () => measure(run)]),
  ),
  tables: (results) => ({
    "flat-memory": [
      ["Run", "First fifth", "Second", "Third", "Fourth", "Last"],
      ...Object.entries(results).map(([name, peaks]) => [
        name,
        ...Object.values(peaks).map((peak) => Number(peak).toFixed(0)),
      ]),
    ],
  }),
};
