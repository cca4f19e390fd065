import * as tf from "@tensorflow/tfjs-core";
import { GraphsureBackend } from "./backend.ts";
import { registerFusedKernel } from "./fused.ts";
import type { Runner } from "./runner.ts";
import { registerStockKernels } from "./stock-kernels.ts";

export interface Registration {
  readonly name: string;
  readonly backend: GraphsureBackend;
}

/** In Node, tfjs-core comes without gradients. Those that the user has registered stay. */
async function registerStockGradients(): Promise<void> {
  const existing = tf.getKernelsForBackend("cpu").flatMap(({ kernelName }) => tf.getGradient(kernelName) ?? []);
  await import("@tensorflow/tfjs-core/dist/register_all_gradients.js");
  for (const gradient of existing) tf.registerGradient(gradient);
}

/** Registers the backend below all others, so that TensorFlow.js never picks it for the user's own work. */
export async function registerBackend(runner: Runner): Promise<Registration> {
  await registerStockGradients();
  let name = "graphsure";
  // Another copy of this package may be loaded.
  while (tf.findBackendFactory(name)) name += "+";
  const backend = new GraphsureBackend(runner);
  tf.registerBackend(name, () => backend, -1);
  registerStockKernels(name);
  registerFusedKernel(name);
  return { name, backend };
}

/** Runs synchronous work on the backend, then restores the user's choice, or the lack of one. */
export function runOn<T>({ name, backend }: Registration, runner: Runner, work: () => T): T {
  const engine = tf.engine() as unknown as { backendName: string; backendInstance: tf.KernelBackend };
  const before = { backendName: engine.backendName, backendInstance: engine.backendInstance };
  const runnerBefore = backend.runner;
  backend.runner = runner;
  // tf.setBackend is asynchronous, scans every kernel, and has no way back to "not chosen yet".
  Object.assign(engine, { backendName: name, backendInstance: backend });
  try {
    return work();
  } finally {
    Object.assign(engine, before);
    backend.runner = runnerBefore;
  }
}
