// The time of a training epoch, beside PyTorch Geometric's on the same network.
import { fit, readGraph } from "graphsure";
import { dataPath, type Measurement, quiet, runPeer, type Suite, THREADS } from "../suite.ts";

const EPOCHS = 100;

const CASES = {
  "GCN 2x64, Cora-ML": ["citation/cora_ml/cora_ml.npz", "gcn", 2, 64],
  "GCN 2x64, Amazon Photo": ["citation/amazon_electronics_photo/amazon_electronics_photo.npz", "gcn", 2, 64],
  "SAS-GNN 20x32, minesweeper": ["heterophilic/minesweeper/minesweeper.npz", "sas", 20, 32],
  "SAS-GNN 20x32, tolokers": ["heterophilic/tolokers/tolokers.npz", "sas", 20, 32],
} as const;

async function timeBoth([file, model, depth, width]: (typeof CASES)[keyof typeof CASES]): Promise<Measurement> {
  const graph = await readGraph(dataPath(file), { form: "arrays" });
  const split = model === "gcn" ? "20/10/35/35" : "public";
  const settings = { ...quiet, model, depth, width, split, epochs: EPOCHS, patience: 0, backend: "native" } as const;
  const { report } = await fit(graph, { ...settings, method: "split", threads: THREADS });
  const peer = runPeer("epoch_times.py", dataPath(file), model, depth, width, THREADS, EPOCHS);
  return { graphsure: report.msPerEpoch, ...peer };
}

export const suite: Suite = {
  cases: Object.fromEntries(Object.entries(CASES).map(([name, one]) => [name, () => timeBoth(one)])),
  tables: (results) => ({
    speed: [
      [
        "Model and graph",
        "Graphsure",
        "PyG, edge_index",
        "PyG, CSR",
        "PyTorch by hand",
        "Speed-up over PyG",
        "Over by hand",
      ],
      ...Object.entries(results).map(([name, result]) => {
        const times = ["graphsure", "edgeIndex", "csr", "byHand"].map((field) => Number(result[field]));
        const ratios = [Math.min(times[1], times[2]), times[3]].map((peer) => `${(peer / times[0]).toFixed(1)}x`);
        return [name, ...times.map((time) => time.toFixed(1)), ...ratios];
      }),
    ],
  }),
};
