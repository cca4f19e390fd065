export { listDatasets } from "../datasets/catalogue.ts";
export type { DatasetInfo } from "../datasets/types.ts";
export type { ReadOptions } from "../read/options.ts";
export * from "./atomic-write.ts";
export { generateDataset, loadDataset } from "./datasets.ts";
export { readGraph } from "./read-graph.ts";
export { readRows } from "./read-rows.ts";
export * from "./terminal-bar.ts";
export { writeGraph } from "./write-graph.ts";
