// Interval widths on the regression graphs.
import { meanOver } from "@graphsure/core";
import { baseModel } from "../conformal/base-models.ts";
import { evaluate } from "../conformal/protocol.ts";
import { fieldOf, type Measurement, mean, range, type Suite, spread } from "../suite.ts";

const RUNS = 5;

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

async function measure(data: string, model: "gcn" | "auto", seed: number): Promise<Measurement> {
  const base = await baseModel(data, { model, split: "50/10/20/20", seed });
  const { values } = base.reading.labels();
  const centre = mean([...values]);
  const unit =
    data === "county-election" ? 1 : Math.sqrt(meanOver(values.length, (at) => (values[at] - centre) ** 2) as number);
  const auto = await evaluate(base, { method: "auto" });
  return {
    cqr: (await evaluate(base, {})).size / unit,
    cfGnn: (await evaluate(base, { method: "cf-gnn" })).size / unit,
    rrGnn: (await evaluate(base, { method: "rr-gnn", group: "none" })).size / unit,
    auto: auto.size / unit,
    coverage: auto.coverage,
    chosen: auto.chosen,
  };
}

const MODELS = ["gcn", "auto"] as const;

export const suite: Suite = {
  cases: Object.fromEntries(
    MODELS.flatMap((model) =>
      Object.keys(PUBLISHED).flatMap((data) =>
        range(RUNS).map((seed) => [`${data} ${model} ${seed}`, () => measure(data, model, seed)]),
      ),
    ),
  ),
  tables: (results) =>
    Object.fromEntries(
      MODELS.map((model) => {
        const published = (cell: string): string[] => (model === "gcn" ? [cell] : []);
        const field = (data: string, name: string): number[] => fieldOf(results, `${data} ${model}`, name);
        const saving = (data: string, name: string): number =>
          100 * (1 - mean(field(data, name)) / mean(field(data, "cqr")));
        const [graphs, methods] = [Object.keys(PUBLISHED), ["cfGnn", "rrGnn", "auto"]];
        return [
          `intervals-${model}`,
          [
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
          ],
        ];
      }),
    ),
};
