import { sas } from "@graphsure/early-exit";
import { appnp, type Backbone, gat, gcn, gin, hgnn, mlp, pna, sage, sgc } from "@graphsure/gnn";

export type ModelName = "gcn" | "sage" | "gat" | "gin" | "pna" | "sgc" | "appnp" | "sas" | "mlp" | "hgnn";

/** Each checks its own options. */
export const BACKBONES: Readonly<Record<ModelName, (options: object) => Backbone>> = {
  gcn,
  sage,
  gat,
  gin,
  pna,
  sgc,
  appnp,
  sas,
  mlp,
  hgnn,
};

export function isModelName(name: string): name is ModelName {
  return Object.hasOwn(BACKBONES, name);
}
