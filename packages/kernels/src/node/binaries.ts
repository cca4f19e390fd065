import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import type { Addon } from "../backend/native-runner.ts";

/** Set by the bundler to where the package keeps its binaries. */
declare const BUNDLED_BINARIES: string | undefined;

const folder = new URL(
  typeof BUNDLED_BINARIES === "string" ? BUNDLED_BINARIES : "../../build/binaries/",
  import.meta.url,
);

export const processorCount: number = availableParallelism();

export function loadAddon(): Addon {
  return createRequire(import.meta.url)(fileURLToPath(new URL(`${process.platform}-${process.arch}.node`, folder)));
}

export async function loadWasm(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL("kernels.wasm", folder)));
}
