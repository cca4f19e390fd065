import type { KernelArgument, KernelName, Runner } from "./runner.ts";

/** The exports of c/host/addon.c. */
export interface Addon {
  readonly sets: Record<string, Record<KernelName, (threads: number, ...args: KernelArgument[]) => void>>;
  alignment(array: Float32Array): number;
  releaseScratch(): void;
}

export function nativeRunner(
  addon: Addon,
  threads: number,
  instructionSet: string = Object.keys(addon.sets)[0],
): Runner {
  const kernels = addon.sets[instructionSet];
  return {
    backend: "native",
    instructionSet,
    threads,
    run: (kernel, args) => kernels[kernel](threads, ...args),
    alignment: addon.alignment,
    releaseScratch: addon.releaseScratch,
  };
}
