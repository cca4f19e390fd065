// Set sizes of the conformal methods: on a GCN, and on the backbone or mean of backbones that is best on validation.
import type { ArrayGraph } from "@graphsure/core";
import type { FitOptions } from "../../../options.ts";
import type { Measurement } from "../../jobs/results.ts";
import { range } from "../figures.ts";
import { type BaseModel, baseModel, ensemble, validationLoss } from "./base-models.ts";
import { evaluate } from "./resplit.ts";

const BACKBONES: readonly FitOptions[] = [
  { model: "gcn", inputDropout: 0.5 },
  { model: "appnp", inputDropout: 0.5, depth: 6 },
  { model: "sage", inputDropout: 0.5, residual: true, norm: "layer" },
];

export async function setSizes(graph: ArrayGraph, options: FitOptions, withAppnp: boolean): Promise<Measurement> {
  const members: BaseModel[] = [];
  const backbones = BACKBONES.filter(({ model }) => model !== "appnp" || withAppnp);
  for (const backbone of backbones) members.push(await baseModel(graph, { ...options, ...backbone }));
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
