import { InputError, type Warn } from "@graphsure/core";
import { nativeRunner } from "./backend/native-runner.ts";
import { type Registration, registerBackend, runOn } from "./backend/register.ts";
import { NO_FINISH, type Runner } from "./backend/runner.ts";
import { wasmRunner } from "./backend/wasm-runner.ts";
import { pooledWorkspace, type Workspace } from "./backend/workspace.ts";

/** Beyond this, a full-batch epoch is too short to share out. */
const MOST_DEFAULT_THREADS = 8;

export interface ComputeOptions {
  readonly backend?: "auto" | "native" | "wasm";
  readonly threads?: number;
  /** For tests and benchmarks: one of the processor's instruction sets, in place of the fastest. */
  readonly instructionSet?: string;
  readonly onWarning?: Warn;
}

/** A choice of backend and threads. Several can be in use at once. */
export interface Compute extends Pick<Runner, "backend" | "instructionSet" | "threads"> {
  /** Runs synchronous tensor work. TensorFlow.js's active backend is the same afterwards as before. */
  run<T>(work: () => T): T;
  /** For calling kernels without tensors, inside or outside `run`. Several can be open at once. */
  workspace(): Workspace;
  /** Frees the memory kept for reuse, if there is at least `keepBytes` of it. */
  trim(keepBytes: number): void;
}

let registration: Promise<Registration> | undefined;
let wasmModule: Promise<WebAssembly.Module> | undefined;
let fallbackNoticed = false;

/** A binary can load and still not run, so it is tried on 2 * 3 first. */
function probed(runner: Runner): Runner {
  const product = new Float32Array(1);
  runner.run("denseProduct", [1, 1, 1, 0, 0, Float32Array.of(2), Float32Array.of(3), ...NO_FINISH, product]);
  if (product[0] !== 6) throw new Error("its first operation gave a wrong result");
  return runner;
}

async function openRunner({ backend = "auto", threads, instructionSet, onWarning }: ComputeOptions): Promise<Runner> {
  const { loadAddon, loadWasm, processorCount } = await import("./node/binaries.ts");
  if (backend !== "wasm") {
    try {
      return probed(
        nativeRunner(loadAddon(), threads ?? Math.min(processorCount, MOST_DEFAULT_THREADS), instructionSet),
      );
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

export async function openCompute(options: ComputeOptions = {}): Promise<Compute> {
  const runner = await openRunner(options);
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
