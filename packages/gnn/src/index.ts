// graphsure/gnn: the backbones, and what is needed to write one.
export { type Dropout, type Matrix, type ProductOptions, product, type SparseMatrix } from "@graphsure/kernels";
export type { Backbone, Network, Pass, Weights } from "./backbone.ts";
export { type AppnpOptions, appnp, sgc } from "./backbones/diffused.ts";
export type { BackboneOptions } from "./backbones/options.ts";
export { type GatOptions, gat, gcn, gin, sage } from "./backbones/stack.ts";
export type { GraphOperators, OperatorName } from "./operators.ts";
