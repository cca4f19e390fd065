// Builds dist/: the workspace's packages bundled into the one that users install, with the kernels' binaries.
import { cp } from "node:fs/promises";
import { buildKernels, KERNEL_BINARIES } from "./build-kernels.ts";
import { PUBLIC_ENTRIES } from "./entries.ts";
import { fromRoot, sourceFolders } from "./paths.ts";
import { whenChanged } from "./when-changed.ts";

async function bundle(): Promise<void> {
  console.error("Bundling…");
  const { build } = await import("tsdown");
  await build({
    config: false,
    cwd: fromRoot(""),
    entry: { ...PUBLIC_ENTRIES, cli: "packages/graphsure/src/cli/main.ts" },
    platform: "node",
    target: "node20",
    fixedExtension: false,
    dts: true,
    logLevel: "error",
    define: { BUNDLED_BINARIES: JSON.stringify("./binaries/") },
    // The stock gradients of tfjs-core load only through a bundler. NOTICE credits them.
    deps: { alwaysBundle: [/^@tensorflow\/tfjs-core\/dist\//] },
  });
  await cp(KERNEL_BINARIES, fromRoot("dist/binaries"), { recursive: true });
}

await buildKernels();
const sources = await sourceFolders();
const settings = ["package.json", "pnpm-lock.yaml", "tsconfig.json", "scripts"];
await whenChanged([...sources, ...settings, "packages/kernels/build/binaries"], fromRoot("dist/.stamp"), bundle);
