import { InputError, LIMITS, quote, type Warn, wholeNumber } from "@graphsure/core";
import type { Device } from "./backend/device.ts";
import { nativeRunner } from "./backend/native-runner.ts";
import { type Registration, registerBackend, runOn } from "./backend/register.ts";
import { NO_FINISH, type Runner } from "./backend/runner.ts";
import { wasmRunner } from "./backend/wasm-runner.ts";
import { pooledWorkspace, type Workspace } from "./backend/workspace.ts";

/** Beyond this, a full-batch epoch is too short to share out. */
const MOST_DEFAULT_THREADS = 8;

export interface ComputeOptions {
  readonly backend?: "auto" | "native" | "wasm" | "tensorflow";
  readonly threads?: number;
  /** For tests and benchmarks: one of the processor's instruction sets, in place of the fastest. */
  readonly instructionSet?: string;
  readonly onWarning?: Warn;
}

/** A choice of backend and threads. Several can be in use at once. */
export interface Compute extends Pick<Runner, "threads"> {
  readonly backend: Runner["backend"] | "tensorflow";
  /** On the tensorflow backend, its device: "gpu" or "cpu". */
  readonly instructionSet: string;
  /** Runs synchronous tensor work. TensorFlow.js's active backend is the same afterwards as before. */
  run<T>(work: () => T): T;
  /** For calling kernels without tensors, inside or outside `run`. Several can be open at once. */
  workspace(): Workspace;
  /** Frees the memory kept for reuse, if there is at least `keepBytes` of it. A device frees all its constants. */
  trim(keepBytes: number): void;
}

let registration: Promise<Registration> | undefined;
let wasmModule: Promise<WebAssembly.Module> | undefined;
let device: Device | undefined;
let [fallbackNoticed, gpuFailed] = [false, false];

/** A binary can load and still not run, so it is tried on 2 * 3 first. */
function probed(runner: Runner): Runner {
  const product = new Float32Array(1);
  runner.run("denseProduct", [1, 1, 1, 0, 0, Float32Array.of(2), Float32Array.of(3), ...NO_FINISH, product]);
  if (product[0] !== 6) throw new Error("its first operation gave a wrong result");
  return runner;
}

/** In a browser, `hasAddons` is false. */
type Binaries = typeof import("./node/binaries.ts") & { readonly hasAddons?: boolean };

const hasAddons = (binaries: Binaries): boolean => !("hasAddons" in binaries) || binaries.hasAddons !== false;

function defaultThreads(processorCount: number): number {
  const [asked, rule] = [globalThis.process?.env?.GRAPHSURE_THREADS, wholeNumber(1, LIMITS.threads)];
  if (!asked) return Math.min(processorCount, MOST_DEFAULT_THREADS);
  if (rule.accepts(Number(asked))) return Number(asked);
  throw new InputError(`GRAPHSURE_THREADS is ${quote(asked)}. It must be ${rule.expected}.`);
}

async function openRunner(binaries: Binaries, options: ComputeOptions): Promise<Runner> {
  const { loadAddon, loadWasm, processorCount } = binaries;
  const { backend = "auto", threads, instructionSet, onWarning } = options;
  if (backend === "native" || (backend !== "wasm" && hasAddons(binaries))) {
    const count = threads ?? defaultThreads(processorCount);
    try {
      return probed(nativeRunner(loadAddon(), count, instructionSet));
    } catch (error) {
      const cause = `The native backend does not run on this machine (${(error as Error).message.split("\n")[0]}).`;
      if (backend === "native") throw new InputError(`${cause} Set backend (--backend) to "wasm" or "auto".`);
      if (!fallbackNoticed) onWarning?.(`${cause} Using the slower wasm backend.`);
      fallbackNoticed = true;
    }
  }
  wasmModule ??= loadWasm();
  return probed(await wasmRunner(await wasmModule));
}

/** TensorFlow's device, if it is asked for, or if the choice is left open and it is a GPU that works. */
async function openDevice(binaries: Binaries, options: ComputeOptions): Promise<Device | undefined> {
  const { backend = "auto", onWarning } = options;
  if (backend === "tensorflow" && !hasAddons(binaries))
    throw new InputError('The tensorflow backend runs only in Node. Set backend to "wasm" or "auto".');
  if (backend !== "tensorflow" && (backend !== "auto" || gpuFailed || !hasAddons(binaries))) return undefined;
  const { loadPeer, mayHaveGpu } = await import("./node/tensorflow.ts");
  if (backend === "auto" && !mayHaveGpu()) return undefined;
  const { Device } = await import("./backend/device.ts");
  try {
    device ??= new Device(loadPeer());
    if (backend === "tensorflow" || device.isGpu) return device;
    throw new Error(
      "TensorFlow finds no GPU, though NVIDIA's driver is there. Check that CUDA and cuDNN are installed.",
    );
  } catch (error) {
    if (backend === "tensorflow") throw error;
    if (!gpuFailed) onWarning?.(`Running on the CPU. ${(error as Error).message}`);
    gpuFailed = true;
    return undefined;
  }
}

async function openCpu(binaries: Binaries, options: ComputeOptions): Promise<Compute> {
  const runner = await openRunner(binaries, options);
  registration ??= registerBackend(runner);
  const registered = await registration;
  return {
    backend: runner.backend,
    instructionSet: runner.instructionSet,
    threads: runner.threads,
    run: (work) => runOn(registered, runner, work),
    workspace: () => runner.workspace?.() ?? pooledWorkspace(registered.backend.pool, runner),
    trim: (keepBytes) => runOn(registered, runner, () => registered.backend.trim(keepBytes)),
  };
}

export async function openCompute(options: ComputeOptions = {}): Promise<Compute> {
  const binaries = await import("./node/binaries.ts");
  const cpu = await openCpu(binaries, options);
  const chosen = await openDevice(binaries, options);
  if (!chosen) return cpu;
  // Workspaces stay with the C kernels.
  return {
    ...cpu,
    backend: "tensorflow",
    instructionSet: chosen.isGpu ? "gpu" : "cpu",
    run: (work) => chosen.run(work),
    trim(keepBytes) {
      chosen.release();
      cpu.trim(keepBytes);
    },
  };
}
