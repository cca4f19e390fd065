// Takes the place of node/binaries.ts in the build for browsers.
// It also registers the stock kernels, which that build leaves until now.
import "@tensorflow/tfjs-backend-cpu";
import type { Addon } from "../backend/native-runner.ts";

/** Set by the bundler to kernels.wasm in base 64, so that users' bundlers have no asset to find and serve. */
declare const BUNDLED_WASM: string;

export const hasAddons: boolean = false;
export const processorCount: number = 1;

export function loadAddon(): Addon {
  throw new Error("a browser loads no addon");
}

export async function loadWasm(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(Uint8Array.from(atob(BUNDLED_WASM), (character) => character.charCodeAt(0)));
}
