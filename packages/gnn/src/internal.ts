// What the other packages use. Users see only index.ts.

export * from "./backbones/built-in.ts";
export { BACKBONE_RULES, resolveOptions } from "./backbones/options.ts";
export * from "./batches.ts";
export * from "./heads.ts";
export * from "./index.ts";
export { type NetworkInputs, withKnownEdgeValues } from "./known-edges.ts";
export { linearLayer } from "./layers/layer.ts";
export * from "./layers/pooling.ts";
export { repeat } from "./layers/repeat.ts";
export * from "./network.ts";
export { graphOperators } from "./operators.ts";
export * from "./quantile-loss.ts";
export * from "./readouts.ts";
export * from "./trainer.ts";
export * from "./weights.ts";
