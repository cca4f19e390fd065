import { readFileSync } from "node:fs";
import type { InlineConfig, Rolldown } from "tsdown";
import { WASM_BINARY } from "./build-kernels.ts";
import { bundling } from "./bundling.ts";
import { fromRoot } from "./paths.ts";

const BROWSER_BINARIES = "packages/kernels/src/browser/binaries.ts";
const STOCK_BACKEND = "@tensorflow/tfjs-backend-cpu";
const FOR_NODE = /[\\/]packages[\\/][^\\/]+[\\/]src[\\/](node|cli)[\\/]/;

/** Its chunk would be above the size at which bundlers warn, in every page that reads a graph. */
const LEFT_OUT = "openchemlib";

const quotedPath = (path: string): string => JSON.stringify(fromRoot(path));

/**
 * Puts browser/binaries.ts in place of Node's. Any other module for Node becomes one that exports nothing and refuses
 * to load, so a static import of it fails the build.
 */
const withoutNode: Rolldown.Plugin = {
  name: "without-node",
  resolveId: { order: "pre", handler: (source) => (source === LEFT_OUT ? source : undefined) },
  load(id) {
    if (id === fromRoot("packages/kernels/src/node/binaries.ts"))
      return `export * from ${quotedPath(BROWSER_BINARIES)};`;
    if (id !== LEFT_OUT && !FOR_NODE.test(id)) return undefined;
    return `import { InputError } from ${quotedPath("packages/core/src/errors.ts")};
      throw new InputError("This part of Graphsure works only in Node.");`;
  },
};

/**
 * Layers need only the class of the stock backend. Its kernels come with browser/binaries.ts, on first use, which keeps
 * a page's first chunk below that size too.
 */
const lateStockKernels: Rolldown.Plugin = {
  name: "late-stock-kernels",
  resolveId: {
    order: "pre",
    handler: (source, importer) =>
      source === STOCK_BACKEND && importer !== fromRoot(BROWSER_BINARIES)
        ? { id: `${STOCK_BACKEND}/dist/backend_cpu.js`, external: true }
        : undefined,
  },
};

/** How the workspace's sources become code for users' bundlers to put in a page. */
export function browserBundling(): InlineConfig {
  return {
    ...bundling(""),
    // The user's bundler loads tfjs-core's gradients itself. Rollup warns of comments in zod, so that comes without them.
    deps: { alwaysBundle: ["zod"] },
    outputOptions: { comments: { jsdoc: false } },
    platform: "browser",
    target: "es2023",
    define: { BUNDLED_WASM: JSON.stringify(readFileSync(WASM_BINARY, "base64")) },
    plugins: [withoutNode, lateStockKernels],
  };
}
