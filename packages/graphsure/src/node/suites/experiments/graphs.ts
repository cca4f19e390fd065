// Graph classification with GIN, on random splits.
import type { Experiment } from "../experiment.ts";
import { fieldOf, measured, range, spread } from "../figures.ts";
import { plainName } from "../select.ts";

const DATA = ["PROTEINS", "NCI1"];

export const GRAPHS: Experiment = {
  name: "graphs",
  about: "Graph classification by a GIN of width 32, on random splits, at alpha 0.1.",
  series: DATA.map((name) => ({
    name,
    data: plainName(name),
    model: "gin",
    protocol: { name: "fit" },
    options: { method: "split", model: "gin", width: 32, split: "70/10/5/15" },
    seeds: range(5),
  })),
  tables: (results) => ({
    graphs: [
      ["Graphs", "Accuracy, %", "Coverage, %", "Mean set size"],
      ...measured(results, DATA).map((name) => [
        name,
        ...["accuracy", "coverage"].map((field) => spread(fieldOf(results, name, field), 1, 100)),
        spread(fieldOf(results, name, "meanSize"), 2),
      ]),
    ],
  }),
};
