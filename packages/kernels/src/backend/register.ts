import * as tf from "@tensorflow/tfjs-core";
import { GraphsureBackend } from "./backend.ts";
import { registerFusedKernel } from "./fused.ts";
import type { Runner } from "./runner.ts";
import { registerStockKernels } from "./stock-kernels.ts";

export interface Registration {
  readonly name: string;
  readonly backend: GraphsureBackend;
}

/** The gradients that stock kernels have by now. */
export function stockGradients(): tf.GradConfig[] {
  return tf.getKernelsForBackend("cpu").flatMap(({ kernelName }) => tf.getGradient(kernelName) ?? []);
}

/** In Node, tfjs-core comes without gradients. Those that the user has registered stay. */
async function registerStockGradients(): Promise<void> {
  const existing = stockGradients();
  await import("@tensorflow/tfjs-core/dist/register_all_gradients.js");
  for (const gradient of existing) tf.registerGradient(gradient);
}

/** Registers a backend below all others, so that TensorFlow.js never picks it for the user's own work. Returns its name. */
export function registerLast(wanted: string, backend: tf.KernelBackend): string {
  let name = wanted;
  // Another copy of this package may be loaded.
  while (tf.findBackendFactory(name)) name += "+";
  tf.registerBackend(name, () => backend, -1);
  return name;
}

export async function registerBackend(runner: Runner): Promise<Registration> {
  await registerStockGradients();
  const backend = new GraphsureBackend(runner);
  const name = registerLast("graphsure", backend);
  registerStockKernels(name);
  registerFusedKernel(name);
  return { name, backend };
}

/** Runs synchronous work, then restores the user's choice of backend, or the lack of one. */
export function keepingBackend<T>(work: () => T): T {
  const { backendName, backendInstance } = tf.engine() as unknown as Record<string, unknown>;
  try {
    return work();
  } finally {
    Object.assign(tf.engine(), { backendName, backendInstance });
  }
}

export function withBackend<T>(backendName: string, backendInstance: tf.KernelBackend, work: () => T): T {
  return keepingBackend(() => {
    // tf.setBackend is asynchronous, scans every kernel, and has no way back to "not chosen yet".
    Object.assign(tf.engine(), { backendName, backendInstance });
    return work();
  });
}

export function runOn<T>({ name, backend }: Registration, runner: Runner, work: () => T): T {
  const runnerBefore = backend.runner;
  backend.runner = runner;
  try {
    return withBackend(name, backend, work);
  } finally {
    backend.runner = runnerBefore;
  }
}
