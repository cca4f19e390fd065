// Interval widths on the regression graphs.
import type { Experiment } from "../experiment.ts";
import { fieldOf, mean, measured, range, spread } from "../figures.ts";

/** CF-GNN's published width on a GCN: in standard deviations of the target, but for the election's own unit. */
const PUBLISHED: Record<string, number> = {
  anaheim: 2.17,
  chicago: 2.04,
  "county-education": 2.43,
  "county-election": 0.9,
  "county-income": 2.4,
  "county-unemployment": 2.43,
  "twitch-ptbr": 2.39,
};

const MODELS = ["gcn", "auto"] as const;

export const NODE_INTERVALS: Experiment = {
  name: "node-intervals",
  about:
    "Mean widths at alpha 0.05, on a GCN and on the default backbone, in standard deviations of the target but for the election's.",
  series: MODELS.flatMap((model) =>
    Object.keys(PUBLISHED).map((data) => ({
      name: `${data} ${model}`,
      data,
      model,
      protocol: { name: "node-intervals", standardised: data !== "county-election" },
      options: { model, split: "50/10/20/20" },
      seeds: range(5),
    })),
  ),
  tables: (results) =>
    Object.fromEntries(
      MODELS.flatMap((model) => {
        const graphs = measured(results, Object.keys(PUBLISHED), (data) => `${data} ${model}`);
        if (graphs.length === 0) return [];
        const published = (cell: string): string[] => (model === "gcn" ? [cell] : []);
        const field = (data: string, name: string): number[] => fieldOf(results, `${data} ${model}`, name);
        const saving = (data: string, name: string): number =>
          100 * (1 - mean(field(data, name)) / mean(field(data, "cqr")));
        const methods = ["cfGnn", "rrGnn", "auto"];
        const table = [
          ["Graph", ...published("Published"), "CQR", "CF-GNN", "RR-GNN", "auto", "Its coverage, %"],
          ...graphs.map((data) => [
            data,
            ...published(PUBLISHED[data].toFixed(2)),
            ...["cqr", ...methods].map((name) => spread(field(data, name), 2)),
            (100 * mean(field(data, "coverage"))).toFixed(1),
          ]),
          [
            "Shorter than CQR, %",
            ...published(""),
            "",
            ...methods.map((name) => mean(graphs.map((data) => saving(data, name))).toFixed(1)),
            "",
          ],
        ];
        return [[`intervals-${model}`, table]];
      }),
    ),
};
