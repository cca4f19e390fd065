// Set sizes on the citation, co-purchase and co-author graphs.
import type { Experiment } from "../experiment.ts";
import { fieldOf, mean, measured, range, spread } from "../figures.ts";

/** CF-GNN's published size on a GCN, and the least that was known from any method. */
const GRAPHS: Record<string, readonly [published: number, bestKnown: number]> = {
  "cora-ml": [1.76, 1.42],
  dblp: [1.23, 1.23],
  citeseer: [0.99, 0.99],
  "amazon-electronics-computers": [1.81, 1.23],
  "amazon-electronics-photo": [1.66, 1.07],
  "ms-academic-cs": [2.95, 1.05],
  "ms-academic-phy": [1.16, 0.98],
};

export const SETS: Experiment = {
  name: "sets",
  about:
    "Mean set sizes at alpha 0.05, by CF-GNN's protocol: on a GCN, and then on the backbones that are best on validation.",
  series: Object.keys(GRAPHS).map((data) => ({
    name: data,
    data,
    // APPNP is left out where it is slowest and had the highest validation loss.
    protocol: { name: "sets", appnp: !/^(amazon|ms)-/.test(data) },
    options: { epochs: 500, patience: 50, split: "20/10/35/35" },
    seeds: range(5),
  })),
  tables(results) {
    const rows = (cells: (field: (name: string) => number[], known: readonly number[]) => string[]): string[][] =>
      measured(results, Object.keys(GRAPHS)).map((data) => [
        data,
        ...cells((name) => fieldOf(results, data, name), GRAPHS[data]),
      ]);
    const percent = (shares: number[]): string => (100 * mean(shares)).toFixed(1);
    return {
      "cf-gnn-sets": [
        ["Graph", "Plain APS", "LAC", "CF-GNN", "Published", "Coverage, %", "auto"],
        ...rows((field, [published]) => [
          mean(field("gcnAps")).toFixed(2),
          ...["gcnLac", "cfGnn"].map((name) => spread(field(name), 2)),
          published.toFixed(2),
          percent(field("cfGnnCoverage")),
          spread(field("gcnAuto"), 2),
        ]),
      ],
      "auto-sets": [
        ["Graph", "LAC", "auto", "Best known", "Coverage, %", "Worst run, of LAC's"],
        ...rows((field, [, bestKnown]) => [
          ...["lac", "auto"].map((name) => spread(field(name), 3)),
          bestKnown.toFixed(2),
          percent(field("autoCoverage")),
          Math.max(...field("auto").map((size, run) => size / field("lac")[run])).toFixed(3),
        ]),
      ],
    };
  },
};
