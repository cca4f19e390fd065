// graphsure/gnn: the backbones and heads, and what is needed to write one.
export { type Dropout, type Matrix, type ProductOptions, product, type SparseMatrix } from "@graphsure/kernels";
export type { Backbone, Network, Pass, Weights } from "./backbone.ts";
export { type AppnpOptions, appnp, sgc } from "./backbones/diffused.ts";
export type { BackboneOptions } from "./backbones/options.ts";
export { type GatOptions, gat, gcn, gin, hgnn, mlp, type PnaOptions, pna, sage } from "./backbones/stack.ts";
export type { EvidentialOptions } from "./evidential/density.ts";
export { type GpnOptions, gpn } from "./evidential/gpn.ts";
export { natpn, natpnCount } from "./evidential/natpn.ts";
export { postnet } from "./evidential/postnet.ts";
export type { Head, HeadParts, HeadTarget, UncertaintyColumns } from "./heads/head.ts";
export { type QpiOptions, qpi } from "./heads/qpi.ts";
export type { GraphOperators, OperatorName } from "./operators.ts";
