import { MathBackendCPU } from "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import { BufferPool } from "./buffer-pool.ts";
import type { KernelArgument, KernelName, Runner } from "./runner.ts";

type DataId = tf.TensorInfo["dataId"];

/** What `call` takes: a kernel's own arguments, or tensors, flags and undefined in their place. */
export type Operand = KernelArgument | tf.TensorInfo | boolean | undefined;

/** The stock CPU backend, with pooled storage and a way into the C kernels. */
export class GraphsureBackend extends MathBackendCPU {
  runner: Runner;
  readonly pool: BufferPool = new BufferPool();

  constructor(runner: Runner) {
    super();
    this.runner = runner;
    // Silences the stock backend's advice to install another one.
    Object.assign(this, { firstUse: false });
  }

  /** A float32 tensor of unspecified contents, for a kernel to fill. */
  empty<T extends tf.Tensor>(shape: number[]): T {
    const values = this.pool.take(tf.util.sizeFromShape(shape), this.runner.alignment);
    const dataId = super.write(values, shape, "float32");
    return tf.engine().makeTensorFromTensorInfo({ dataId, shape, dtype: "float32" }, this) as T;
  }

  call(kernel: KernelName, ...operands: Operand[]): void {
    const args = operands.map((operand): KernelArgument => {
      if (operand === undefined || operand === null) return null;
      if (typeof operand !== "object") return Number(operand);
      if (!("dataId" in operand)) return operand;
      const values = this.data.get(operand.dataId).values as Float32Array;
      // The stock cast to float32 keeps the array of booleans or integers.
      return operand.dtype === "float32" && !(values instanceof Float32Array) ? Float32Array.from(values) : values;
    });
    this.runner.run(kernel, args);
  }

  /** Frees idle memory if there is at least `keepBytes` of it. */
  trim(keepBytes: number): void {
    if (this.pool.trim(keepBytes)) this.runner.releaseScratch();
  }

  // Stock kernels such as slice return views of their input, and callers keep what they read: both get a copy of
  // pooled memory, which would otherwise change under them.
  override write(values: tf.backend_util.BackendValues, shape: number[], dtype: tf.DataType): DataId {
    return super.write(this.pool.owns(values) ? values.slice() : values, shape, dtype);
  }

  override readSync(dataId: DataId): tf.backend_util.BackendValues {
    const values = super.readSync(dataId);
    return this.pool.owns(values) ? values.slice() : values;
  }

  override disposeData(dataId: DataId, force = false): boolean {
    const values = this.data.has(dataId) ? this.data.get(dataId).values : undefined;
    const disposed = super.disposeData(dataId, force);
    if (disposed && this.pool.owns(values)) this.pool.give(values);
    return disposed;
  }
}

/** The active backend if it is ours. On any other, operations use their definitions from stock operations. */
export function fusingBackend(): GraphsureBackend | undefined {
  const backend = tf.backend();
  return backend instanceof GraphsureBackend ? backend : undefined;
}
