// Builds dist/: the workspace's packages bundled into the one that users install, with the kernels' binaries.
import { cp } from "node:fs/promises";
import { buildKernels, KERNEL_BINARIES } from "./build-kernels.ts";
import { bundling } from "./bundling.ts";
import { PUBLIC_ENTRIES } from "./entries.ts";
import { fromRoot, sourceFolders } from "./paths.ts";
import { whenChanged } from "./when-changed.ts";

async function bundle(): Promise<void> {
  console.error("Bundling…");
  const { build } = await import("tsdown");
  const entry = { ...PUBLIC_ENTRIES, cli: "packages/graphsure/src/cli/main.ts" };
  await build({ ...bundling("./binaries/"), entry, fixedExtension: false, dts: true });
  await cp(KERNEL_BINARIES, fromRoot("dist/binaries"), { recursive: true });
}

await buildKernels();
const sources = await sourceFolders();
const settings = ["package.json", "pnpm-lock.yaml", "tsconfig.json", "scripts"];
await whenChanged([...sources, ...settings, "packages/kernels/build/binaries"], fromRoot("dist/.stamp"), bundle);
