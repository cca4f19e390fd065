// What the other packages use. Users see only index.ts.

export * from "./backbones/built-in.ts";
export { BACKBONE_RULES, resolveOptions } from "./backbones/options.ts";
export * from "./batches.ts";
export * from "./constant.ts";
export * from "./heads/built.ts";
export { checkHeadTask, isBuiltInHead } from "./heads/built-in.ts";
export type { Uncertainty } from "./heads/head.ts";
export * from "./heads/named.ts";
export { sortEnds } from "./heads/plain.ts";
export { COLLAPSING_COST, QPI_RULES } from "./heads/qpi.ts";
export * from "./heads/quantile-loss.ts";
export * from "./heads/settings.ts";
export * from "./index.ts";
export { type NetworkInputs, withKnownEdgeValues } from "./known-edges.ts";
export { linearLayer } from "./layers/layer.ts";
export * from "./layers/pooling.ts";
export { repeat } from "./layers/repeat.ts";
export * from "./network.ts";
export { graphOperators } from "./operators.ts";
export * from "./readouts.ts";
export * from "./run-network.ts";
export * from "./top.ts";
export * from "./train-network.ts";
export * from "./trainer.ts";
export * from "./uncertainty/samples.ts";
export * from "./uncertainty/sampling.ts";
export * from "./weights.ts";
