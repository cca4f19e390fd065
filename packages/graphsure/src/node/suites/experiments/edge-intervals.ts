// RR-GNN on the traffic of Chicago's roads, by its paper's protocol.
import type { Experiment } from "../experiment.ts";
import { fieldOf, mean, measured, range, spread } from "../figures.ts";

const MODELS = ["gae", "digae", "line"] as const;

export const EDGE_INTERVALS: Experiment = {
  name: "edge-intervals",
  about: "Mean widths at alpha 0.05, in vehicles on Chicago's roads, with RR-GNN's clusters and scaling.",
  series: MODELS.map((model) => ({
    name: model,
    data: "chicago-edges",
    model,
    protocol: { name: "edge-intervals" },
    options: { edgeModel: model, split: "30/30/20/20" },
    seeds: range(5),
  })),
  tables: (results) => ({
    "edge-intervals": [
      [
        "Edge model",
        "CQR",
        "+ clusters",
        "+ scaling",
        "+ both",
        "Shorter, %",
        "Coverage, %",
        "Groups in band, %",
        "auto",
      ],
      ...measured(results, MODELS).map((model) => {
        const field = (name: string): number[] => fieldOf(results, model, name);
        const shares = [1 - mean(field("both")) / mean(field("cqr")), mean(field("coverage")), mean(field("inBand"))];
        return [
          model,
          ...["cqr", "clusters", "scaling", "both"].map((name) => spread(field(name), 0)),
          ...shares.map((share) => (100 * share).toFixed(1)),
          spread(field("auto"), 0),
        ];
      }),
    ],
  }),
};
