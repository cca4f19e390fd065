// What the other packages use. Users see only index.ts.
export { type SiteModel, sum, weightsUpTo } from "./distill/averaging.ts";
export * from "./distill/local.ts";
export * from "./distill/server.ts";
export * from "./exits.ts";
export * from "./index.ts";
export * from "./inference/anytime.ts";
export * from "./inference/run.ts";
export * from "./ladder.ts";
export * from "./nested/nesting.ts";
export * from "./plan.ts";
export { EXIT_WEIGHTS } from "./training/heads-at-exits.ts";
export * from "./training/train-ladder.ts";
