// What the other packages use. Users see only index.ts.
export * from "./errors.ts";
export * from "./features/encoding.ts";
export * from "./features/inputs.ts";
export * from "./features/select.ts";
export * from "./graph/adjacency.ts";
export * from "./graph/array-graph.ts";
export * from "./graph/columns.ts";
export * from "./graph/csr.ts";
export * from "./graph/graphology.ts";
export * from "./graph/types.ts";
export * from "./labels/giveaways.ts";
export * from "./labels/split.ts";
export * from "./labels/target.ts";
export * from "./limits.ts";
export * from "./metrics.ts";
export * from "./options.ts";
export * from "./random.ts";
