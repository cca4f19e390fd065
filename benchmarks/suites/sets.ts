// Set sizes on the citation, co-purchase and co-author graphs.
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { type BaseModel, baseModel, ensemble, validationLoss } from "../conformal/base-models.ts";
import { evaluate } from "../conformal/protocol.ts";
import { fieldOf, type Measurement, mean, range, type Suite, spread } from "../suite.ts";

const RUNS = 5;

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

const STOPPING = { epochs: 500, patience: 50, split: "20/10/35/35" };
const BACKBONES: readonly FitOptions[] = [
  { model: "gcn", inputDropout: 0.5 },
  { model: "appnp", inputDropout: 0.5, depth: 6 },
  { model: "sage", inputDropout: 0.5, residual: true, norm: "layer" },
];

async function measure(data: string, seed: number): Promise<Measurement> {
  const members: BaseModel[] = [];
  // APPNP is left out where it is slowest and had the highest validation loss.
  const backbones = BACKBONES.filter(({ model }) => model !== "appnp" || !/^(amazon|ms)-/.test(data));
  for (const backbone of backbones) members.push(await baseModel(data, { ...backbone, ...STOPPING, seed }));
  const [best] = range(2 ** members.length - 1)
    .map((mask) => range(members.length).filter((at) => ((mask + 1) >> at) & 1))
    .map((chosen) => ({ chosen, model: ensemble(chosen.map((at) => members[at])) }))
    .sort((a, b) => validationLoss(a.model) - validationLoss(b.model));
  const [gcn] = members;
  const [corrected, onGcn, auto] = [
    await evaluate(gcn, { method: "cf-gnn" }),
    await evaluate(gcn, { method: "auto" }),
    await evaluate(best.model, { method: "auto" }),
  ];
  return {
    gcnLac: (await evaluate(gcn, {})).size,
    gcnAps: (await evaluate(gcn, { score: "aps", randomised: false })).size,
    cfGnn: corrected.size,
    cfGnnCoverage: corrected.coverage,
    gcnAuto: onGcn.size,
    gcnChosen: onGcn.chosen,
    backbones: best.chosen.map((at) => backbones[at].model).join("+"),
    lac: (await evaluate(best.model, {})).size,
    auto: auto.size,
    autoCoverage: auto.coverage,
    chosen: auto.chosen,
  };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    Object.keys(GRAPHS).flatMap((data) => range(RUNS).map((seed) => [`${data} ${seed}`, () => measure(data, seed)])),
  ),
  tables(results) {
    const rows = (cells: (field: (name: string) => number[], known: readonly number[]) => string[]): string[][] =>
      Object.entries(GRAPHS).map(([data, known]) => [data, ...cells((name) => fieldOf(results, data, name), known)]);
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
