// What the other packages use. Users reach part of it through graphsure/gnn.
export type { KernelArgument } from "./backend/runner.ts";
export type { Resident, Workspace } from "./backend/workspace.ts";
export { type Compute, type ComputeOptions, openCompute } from "./compute.ts";
export { type AdamState, adamUpdate } from "./ops/adam.ts";
export { attend } from "./ops/attention.ts";
export type { Dropout } from "./ops/dropout.ts";
export { applyFinish, type Finish } from "./ops/finish.ts";
export { gumbelExit } from "./ops/gumbel-exit.ts";
export { crossEntropy, type PlainLoss, plainLoss, squaredError } from "./ops/losses.ts";
export { neighbourStatistics } from "./ops/neighbour-statistics.ts";
export { batchNorm, layerNorm, type NormFinish } from "./ops/normalise.ts";
export { copyColumns, joinColumns, mapEntries, plainOperation } from "./ops/plain.ts";
export { type Matrix, type ProductOptions, product } from "./ops/products.ts";
export { radialFlow } from "./ops/radial-flow.ts";
export { sasStep } from "./ops/sas-step.ts";
export { SparseMatrix } from "./ops/sparse-matrix.ts";
export { isOnDevice, keptTensor } from "./stock/primitives.ts";
export { sumOver } from "./stock/reductions.ts";
