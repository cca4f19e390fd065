// The time that `auto` adds to `fit`, beside the time of the training.
import { fit, readGraph } from "graphsure";
import { type Measurement, quiet, type Suite, THREADS } from "../suite.ts";

const GRAPHS = ["cora-ml", "dblp", "amazon-electronics-photo", "chicago", "county-income"];

/** All that follows the last epoch is counted against `auto`, calibration included. */
async function timed(name: string): Promise<Measurement> {
  const graph = await readGraph(name, { form: "arrays", onWarning: quiet.onWarning });
  const ends: number[] = [];
  const onEpoch = (): number => ends.push(performance.now());
  const { report } = await fit(graph, { ...quiet, model: "gcn", split: "50/10/20/20", threads: THREADS, onEpoch });
  const last = ends[ends.length - 1];
  return {
    training: (last - ends[0]) / 1000,
    auto: (performance.now() - last) / 1000,
    candidates: report.choice?.candidates.length,
  };
}

export const suite: Suite = {
  seeds: [0],
  cases: Object.fromEntries(GRAPHS.map((name) => [name, () => timed(name)])),
  tables: (results) => ({
    "auto-cost": [
      ["Graph", "Training, s", "auto, s", "Candidates"],
      ...Object.entries(results).map(([name, { training, auto, candidates }]) => [
        name,
        ...[training, auto].map((time) => Number(time).toFixed(2)),
        String(candidates),
      ]),
    ],
  }),
};
