// Node classification with no tuning: the default model and SAS-GNN.
import type { FitOptions } from "../../../options.ts";
import type { Experiment, Series } from "../experiment.ts";
import { fieldOf, measured, measurementsOf, range, spread } from "../figures.ts";
import { plainName } from "../select.ts";

const ROWS: [data: string, model: "auto" | "sas", options: FitOptions][] = [
  ["cora_ml", "auto", { split: "20/10/35/35", alpha: 0.05 }],
  ["minesweeper", "auto", {}],
  ["minesweeper", "sas", {}],
];

export const NODES: Experiment = {
  name: "nodes",
  about: "Node classification with no tuning, and split calibration with LAC.",
  series: ROWS.map(
    ([data, model, options]): Series => ({
      name: `${data} ${model}`,
      data: plainName(data),
      model,
      protocol: { name: "fit" },
      options: { model, method: "split", ...options },
      seeds: range(5),
    }),
  ),
  tables: (results) => ({
    nodes: [
      ["Graph", "Model", "Alpha", "Accuracy, %", "AUC, %", "Coverage, %", "Mean set size"],
      ...measured(results, ROWS, ([data, model]) => `${data} ${model}`).map(([data, model]) => {
        const [first] = measurementsOf(results, `${data} ${model}`);
        const field = (name: string): number[] => fieldOf(results, `${data} ${model}`, name);
        const shares = ["accuracy", "auc", "coverage"].map((name) => spread(field(name), 1, 100));
        const label = model === "auto" ? `default (${first.model})` : model;
        return [data, label, String(first.alpha), ...shares, spread(field("meanSize"), 2)];
      }),
    ],
  }),
};
