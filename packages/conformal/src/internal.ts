// What the other packages use. Users see only index.ts.

export * from "./answers.ts";
export type * from "./correctors/corrector.ts";
export * from "./rank.ts";
export * from "./risk.ts";
export * from "./scene.ts";
export * from "./scores.ts";
export * from "./split.ts";
