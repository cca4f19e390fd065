export type { ReadOptions } from "../read/options.ts";
export * from "./atomic-write.ts";
export { readGraph } from "./read-graph.ts";
export { writeGraph } from "./write-graph.ts";
