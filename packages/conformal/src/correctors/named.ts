import type { Compute } from "@graphsure/kernels";
import type { Corrector } from "./corrector.ts";
import { neighbours } from "./neighbours.ts";
import { temperature, vector } from "./scaling.ts";

export const CORRECTOR_NAMES = ["neighbours", "cf-gnn", "rr-gnn", "temperature", "vector", "cagcn"] as const;

export type CorrectorName = (typeof CORRECTOR_NAMES)[number];

/** Called only by a corrector that trains a network, so that the others load no tensor code. */
export type OpenCompute = () => Promise<Compute>;

export async function openCorrector(name: CorrectorName, _openCompute: OpenCompute): Promise<Corrector> {
  if (name === "cf-gnn" || name === "rr-gnn" || name === "cagcn") throw new Error(`${name} is not built yet.`);
  return { neighbours, temperature, vector }[name];
}
