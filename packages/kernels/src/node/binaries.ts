import { existsSync, readFileSync } from "node:fs";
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

export const hasAddons: boolean = true;
export const processorCount: number = availableParallelism();

/** Linux maps a library without looking at its length, and kills the process that then reads past the end. */
function isCutOffElf(file: Buffer): boolean {
  if (file.toString("latin1", 0, 4) !== "\x7fELF") return false;
  // The table of sections comes last: e_shoff + e_shentsize * e_shnum.
  return (
    file.length < 64 || Number(file.readBigUInt64LE(40)) + file.readUInt16LE(58) * file.readUInt16LE(60) > file.length
  );
}

let addon: Addon | undefined;

export function loadAddon(): Addon {
  if (addon) return addon;
  const path = fileURLToPath(new URL(`${process.platform}-${process.arch}.node`, folder));
  if (!existsSync(path)) throw new Error(`there is no addon ${path}`);
  if (isCutOffElf(readFileSync(path))) throw new Error(`${path} is cut off; install Graphsure again`);
  addon = createRequire(import.meta.url)(path) as Addon;
  return addon;
}

export async function loadWasm(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL("kernels.wasm", folder)));
}
