import type { Workspace } from "./workspace.ts";

/** The kernels of c/kernel_set.c. Each one's arguments are listed above its C function. */
export type KernelName =
  | "denseProduct"
  | "sparseProduct"
  | "diffusion"
  | "finish"
  | "finishGradient"
  | "arithmetic"
  | "layerNorm"
  | "layerNormGradient"
  | "columnMoments"
  | "batchNorm"
  | "batchNormGradient"
  | "attention"
  | "attentionGradient"
  | "neighbourStatistics"
  | "neighbourStatisticsGradient"
  | "radialFlow"
  | "radialFlowGradient"
  | "sasStep"
  | "sasStepGradient"
  | "sasStepRows"
  | "freezeRows"
  | "packRows"
  | "readUnits"
  | "gumbelExit"
  | "gumbelExitGradient"
  | "crossEntropy"
  | "squaredError"
  | "adam";

export type KernelArgument = number | null | Float32Array | Int32Array;

/** The arguments of a finish (c/kernels/finish.h) that does nothing. */
export const NO_FINISH: readonly KernelArgument[] = [null, null, 0, 0, 0];

/** One build of the C kernels, ready to call. */
export interface Runner {
  readonly backend: "native" | "wasm";
  readonly instructionSet: string;
  readonly threads: number;
  /** Throws a RangeError, if the kernel refuses an argument. Only `sasStepRows` may have written by then. */
  run(kernel: KernelName, args: readonly KernelArgument[]): void;
  /** Entries to skip at the start of an array to reach a cache line's boundary. */
  alignment(array: Float32Array): number;
  releaseScratch(): void;
  /** Present if the kernels have a memory of their own. */
  workspace?(): Workspace;
}
