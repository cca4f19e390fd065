// Builds dist/: the workspace's packages bundled into the one that users install, with the kernels' binaries.
import { cp } from "node:fs/promises";
import { basename } from "node:path";
import { browserBundling } from "./browser-bundling.ts";
import { buildKernels } from "./build-kernels.ts";
import { bundling } from "./bundling.ts";
import { BROWSER_ENTRIES, PUBLIC_ENTRIES } from "./entries.ts";
import { fromRoot, sourceFolders } from "./paths.ts";
import { whenChanged } from "./when-changed.ts";

const binaries = await buildKernels();

async function bundle(): Promise<void> {
  console.error("Bundling…");
  const { build } = await import("tsdown");
  const entry = { ...PUBLIC_ENTRIES, cli: "packages/graphsure/src/cli/main.ts" };
  const script = await (await import("./report-page.ts")).reportPageScript();
  await build({ ...bundling("./binaries/", script), entry, fixedExtension: false, dts: true });
  await build({
    ...browserBundling(),
    entry: BROWSER_ENTRIES,
    outDir: "dist/browser",
    fixedExtension: false,
    dts: false,
  });
  for (const file of binaries) await cp(fromRoot(file), fromRoot(`dist/binaries/${basename(file)}`));
}

const sources = await sourceFolders();
const settings = ["package.json", "pnpm-lock.yaml", "tsconfig.json", "NOTICE", "scripts"];
await whenChanged([...sources, ...settings, ...binaries], fromRoot("dist/.stamp"), bundle);
