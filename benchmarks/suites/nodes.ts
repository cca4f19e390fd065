// Node classification with no tuning: the default model and SAS-GNN.
import { type FitOptions, fit, readGraph } from "graphsure";
import { fieldOf, type Measurement, quiet, range, type Suite, spread } from "../suite.ts";

const RUNS = 5;

type Settings = (run: number) => FitOptions;

const atRandom: Settings = (seed) => ({ split: "20/10/35/35", alpha: 0.05, seed });
const onPublic: Settings = (seed) => ({ split: `public:${seed}`, seed });

const ROWS: [data: string, model: "auto" | "sas", settings: Settings][] = [
  ["cora_ml", "auto", atRandom],
  ["minesweeper", "auto", onPublic],
  ["minesweeper", "sas", onPublic],
];

async function train(data: string, options: FitOptions): Promise<Measurement> {
  const { report } = await fit(await readGraph(data, { form: "arrays" }), { ...quiet, method: "split", ...options });
  return { model: report.model, alpha: report.alpha, epochs: report.epochs, ...report.test };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    ROWS.flatMap(([data, model, settings]) =>
      range(RUNS).map((run) => [`${data} ${model} ${run}`, () => train(data, { model, ...settings(run) })]),
    ),
  ),
  tables: (results) => ({
    nodes: [
      ["Graph", "Model", "Alpha", "Accuracy, %", "AUC, %", "Coverage, %", "Mean set size"],
      ...ROWS.map(([data, model]) => {
        const first = results[`${data} ${model} 0`];
        const field = (name: string): number[] => fieldOf(results, `${data} ${model}`, name);
        const shares = ["accuracy", "auc", "coverage"].map((name) => spread(field(name), 1, 100));
        const label = model === "auto" ? `default (${first.model})` : model;
        return [data, label, String(first.alpha), ...shares, spread(field("meanSize"), 2)];
      }),
    ],
  }),
};
