import type { Compute } from "@graphsure/kernels";
import type { Corrector } from "./corrector.ts";
import { neighbours } from "./neighbours.ts";
import { temperature, vector } from "./scaling.ts";

export const CORRECTOR_NAMES = [
  "neighbours",
  "cf-gnn",
  "cf-hgnn",
  "ccf-hgnn",
  "rr-gnn",
  "temperature",
  "vector",
  "cagcn",
] as const;

export type CorrectorName = (typeof CORRECTOR_NAMES)[number];

/** Called only by a corrector that trains a network, so that the others load no tensor code. */
export type OpenCompute = () => Promise<Compute>;

export async function openCorrector(name: CorrectorName, openCompute: OpenCompute): Promise<Corrector> {
  if (name === "cf-gnn") return (await import("./cf-gnn.ts")).cfGnn(await openCompute());
  if (name === "cf-hgnn") return (await import("./hypergraph/correctors.ts")).cfHgnn(await openCompute());
  if (name === "ccf-hgnn") return (await import("./hypergraph/correctors.ts")).ccfHgnn(await openCompute());
  if (name === "rr-gnn") return (await import("./rr-gnn.ts")).rrGnn(await openCompute());
  if (name === "cagcn") return (await import("./cagcn.ts")).cagcn(await openCompute());
  return { neighbours, temperature, vector }[name];
}
