// The time to train CF-GNN's corrector, beside TorchCP's on the same outputs, graph and folds.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type CorrectorJob, openCorrector, sceneOf } from "@graphsure/conformal";
import { type ArrayGraph, emptyCsr, itemsOf, labelsAt, median, readTarget, toCsr } from "@graphsure/core";
import { openCompute } from "@graphsure/kernels";
import { fit, readGraph } from "graphsure";
import { type Measurement, quiet, range, runPeer, type Suite, THREADS } from "../suite.ts";

const EPOCHS = 200;
const WARM_UP_EPOCHS = EPOCHS / 5;
const REPEATS = 3;
const WITHHELD = 500;
const SPLIT = { split: "20/10/35/35", seed: 0 };

const GRAPHS = { "Cora-ML": "cora-ml", DBLP: "dblp", "Amazon Photo": "amazon-electronics-photo" };

async function jobOn(graph: ArrayGraph): Promise<CorrectorJob> {
  const model = await fit(graph, { ...quiet, ...SPLIT, model: "gcn", epochs: 50, method: "split" });
  const values = Float64Array.from(
    [...model.predict(graph).values()].flatMap(({ probabilities = {} }) =>
      model.classes.map((name) => probabilities[String(name)]),
    ),
  );
  const items = itemsOf(graph);
  const { train, validation, calibration } = readTarget(items, SPLIT, quiet.onWarning).labels;
  const step = calibration.rows.length / WITHHELD;
  const withheld = labelsAt(
    calibration,
    range(WITHHELD).map((at) => Math.floor(at * step)),
  );
  return {
    task: "classification",
    alpha: 0.05,
    epochs: EPOCHS,
    estimates: { rows: items.count, columns: model.classes.length, values },
    scene: sceneOf({ items, seed: 0, adjacency: () => toCsr(graph), features: () => emptyCsr(items.count, 0) }),
    labels: { train, validation, withheld: { ...withheld, part: "withheld" } },
  };
}

function timePeer({ alpha, estimates, scene, labels }: CorrectorJob): Measurement {
  const { offsets, indices } = scene.neighbours();
  const receivers = range(estimates.rows).flatMap((row) => new Array(offsets[row + 1] - offsets[row]).fill(row));
  const classes = new Array(estimates.rows).fill(0);
  for (const { rows, values } of Object.values(labels))
    for (const [at, row] of rows.entries()) classes[row] = values[at];
  const problem = {
    alpha,
    probabilities: [...estimates.values],
    edges: [[...indices], receivers],
    labels: classes,
    ...Object.fromEntries(Object.entries(labels).map(([part, { rows }]) => [part, [...rows]])),
  };
  const folder = mkdtempSync(join(tmpdir(), "graphsure-cf-gnn-"));
  try {
    writeFileSync(join(folder, "problem.json"), JSON.stringify(problem));
    return runPeer("cf_gnn_times.py", join(folder, "problem.json"), THREADS, EPOCHS, WARM_UP_EPOCHS, REPEATS);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function timeBoth(name: string): Promise<Measurement> {
  const [job, corrector] = [
    await jobOn(await readGraph(name, { form: "arrays" })),
    await openCorrector("cf-gnn", () => openCompute({ backend: "native", threads: THREADS })),
  ];
  const times: number[] = [];
  while (times.length < REPEATS) {
    const start = performance.now();
    await corrector.fit(job);
    times.push((performance.now() - start) / 1000);
  }
  return { graphsure: median(times), ...timePeer(job) };
}

export const suite: Suite = {
  seeds: [SPLIT.seed],
  cases: Object.fromEntries(Object.entries(GRAPHS).map(([title, name]) => [title, () => timeBoth(name)])),
  tables: (results) => ({
    "cf-gnn-speed": [
      ["Graph", "Graphsure", "TorchCP, edge_index", "TorchCP, CSR", "Speed-up"],
      ...Object.entries(results).map(([name, result]) => {
        const times = ["graphsure", "edgeIndex", "csr"].map((field) => Number(result[field]));
        return [
          name,
          ...times.map((time) => time.toFixed(2)),
          `${(Math.min(times[1], times[2]) / times[0]).toFixed(1)}x`,
        ];
      }),
    ],
  }),
};
