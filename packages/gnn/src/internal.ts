// What the other packages use. Users see only index.ts.

export * from "./backbones/built-in.ts";
export { BACKBONE_RULES, resolveOptions } from "./backbones/options.ts";
export * from "./heads.ts";
export * from "./index.ts";
export { linearLayer } from "./layers/layer.ts";
export { repeat } from "./layers/repeat.ts";
export * from "./node-network.ts";
export { graphOperators } from "./operators.ts";
export * from "./trainer.ts";
export * from "./weights.ts";
