// RR-GNN on the traffic of Chicago's roads, by its paper's protocol.
import { baseModel } from "../conformal/base-models.ts";
import { evaluate } from "../conformal/protocol.ts";
import { fieldOf, type Measurement, mean, range, type Suite, spread } from "../suite.ts";

const RUNS = 5;
const MODELS = ["gae", "digae", "line"] as const;

async function measure(edgeModel: (typeof MODELS)[number], seed: number): Promise<Measurement> {
  const base = await baseModel("chicago-edges", { edgeModel, split: "30/30/20/20", seed });
  const both = await evaluate(base, { method: "rr-gnn" });
  return {
    cqr: (await evaluate(base, {})).size,
    clusters: (await evaluate(base, { method: "rr-gnn", scaling: false })).size,
    scaling: (await evaluate(base, { method: "rr-gnn", group: "none" })).size,
    both: both.size,
    coverage: both.coverage,
    inBand: both.inBand,
    auto: (await evaluate(base, { method: "auto" })).size,
  };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    MODELS.flatMap((model) => range(RUNS).map((seed) => [`${model} ${seed}`, () => measure(model, seed)])),
  ),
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
      ...MODELS.map((model) => {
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
