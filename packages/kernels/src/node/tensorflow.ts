// Finds and loads the optional peer @tensorflow/tfjs-node-gpu, and undoes what loading it does to the user's settings.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { InputError } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import type { PeerBackend } from "../backend/device.ts";
import { keepingBackend, stockGradients } from "../backend/register.ts";

const PEER = "@tensorflow/tfjs-node-gpu";
const INSTALL = `npm install ${PEER}@${tf.version_core}`;
const OTHERWISE = 'or set backend (--backend) to "native" or "wasm"';

/** Read once, when TensorFlow starts. Those that the user has set stay. */
const ENVIRONMENT = {
  TF_CPP_MIN_LOG_LEVEL: "3",
  // Or it takes all of the GPU's memory at once.
  TF_FORCE_GPU_ALLOW_GROWTH: "true",
  // Or newer GPUs round the factors of a product to 10 bits.
  NVIDIA_TF32_OVERRIDE: "0",
};

const require = createRequire(import.meta.url);

function isInstalled(): boolean {
  try {
    return Boolean(require.resolve(PEER));
  } catch {
    return false;
  }
}

/** Whether the peer and NVIDIA's driver are both there. Loading the peer to ask it takes seconds. */
export function mayHaveGpu(): boolean {
  const { CUDA_VISIBLE_DEVICES: visible, SystemRoot: windows } = process.env;
  const drivers = windows ? [join(windows, "System32/nvcuda.dll")] : ["/dev/nvidiactl", "/usr/lib/wsl/lib/libcuda.so"];
  return isMainThread && visible !== "" && visible !== "-1" && drivers.some(existsSync) && isInstalled();
}

/** The peer calls these. Node 22 warns of both, and Node 23 has removed the first. */
function restoreTypeChecks(): void {
  const isNullOrUndefined = (value: unknown): boolean => value === null || value === undefined;
  Object.assign(require("node:util"), { isNullOrUndefined, isArray: Array.isArray });
}

/** On loading, the peer makes itself the active and the preferred backend, replaces gradients, and warns that it did. */
function requireQuietly(): { readonly version_core: string; engine(): unknown } {
  const [{ warn }, gradients, wasRegistered] = [console, stockGradients(), tf.findBackendFactory("tensorflow")];
  console.warn = (): void => {};
  try {
    return keepingBackend(() => require(PEER));
  } finally {
    for (const gradient of gradients) tf.registerGradient(gradient);
    console.warn = warn;
    const registered = tf.engine().registryFactory.tensorflow;
    if (registered && !wasRegistered) registered.priority = -1;
  }
}

function newBackend(): PeerBackend {
  for (const [name, value] of Object.entries(ENVIRONMENT)) process.env[name] ??= value;
  restoreTypeChecks();
  const peer = requireQuietly();
  // Copies of tfjs-core share one global engine, which is sound only if they are of one version.
  if (peer.version_core !== tf.version_core || peer.engine() !== tf.engine())
    throw new Error(`its tfjs-core ${peer.version_core} cannot share an engine with Graphsure's ${tf.version_core}`);
  return tf.findBackendFactory("tensorflow")() as PeerBackend;
}

/** An instance of the peer's backend that the user's own work does not share. */
export function loadPeer(): PeerBackend {
  if (!isInstalled())
    throw new InputError(`The tensorflow backend needs the package ${PEER}. Run "${INSTALL}", ${OTHERWISE}.`);
  // The binding keeps all tensors in one table for the process, without a lock.
  if (!isMainThread)
    throw new InputError(`The tensorflow backend does not run in a worker thread. Use a process, ${OTHERWISE}.`);
  try {
    return newBackend();
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0].replace(/[. ]+$/, "");
    throw new InputError(
      `The tensorflow backend does not run on this machine (${cause}). Run "${INSTALL}" with install scripts allowed, ${OTHERWISE}.`,
    );
  }
}
