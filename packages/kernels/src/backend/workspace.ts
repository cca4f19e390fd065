import type { BufferPool } from "./buffer-pool.ts";
import type { KernelArgument, KernelName, Runner } from "./runner.ts";

/** An array in the kernels' own memory. That memory can move, so read `values` anew for each use. */
export interface Resident<Values> {
  readonly values: Values;
}

/** Calls kernels on plain arrays, and keeps arrays between calls where no call has to copy them. */
export interface Workspace {
  /** Of unspecified contents. */
  floats(length: number): Resident<Float32Array>;
  integers(length: number): Resident<Int32Array>;
  /** For an array that does not change: itself, or a copy if the kernels cannot reach it. */
  constant<Values extends Float32Array | Int32Array>(values: Values): Resident<Values>;
  /** Takes the `values` of this workspace's arrays, or parts of them, and any other arrays. */
  run(kernel: KernelName, args: readonly KernelArgument[]): void;
  /** Hands the memory on to a later workspace; nothing may be used after. If never called, the memory is collected. */
  close(): void;
}

/** Workspaces for kernels that share JavaScript's memory. */
export function pooledWorkspace(pool: BufferPool, { alignment, run }: Runner): Workspace {
  const taken: Float32Array[] = [];
  const floats = (length: number): Resident<Float32Array> => {
    const values = pool.take(length, alignment);
    if (pool.owns(values)) taken.push(values);
    return { values };
  };
  return {
    floats,
    integers(length) {
      const { buffer, byteOffset } = floats(length).values;
      return { values: new Int32Array(buffer, byteOffset, length) };
    },
    constant: (values) => ({ values }),
    run,
    close() {
      for (const values of taken.splice(0)) pool.give(values);
    },
  };
}
