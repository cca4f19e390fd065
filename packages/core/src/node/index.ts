export type { ReadOptions } from "../read/options.ts";
export { readGraph } from "./read-graph.ts";
