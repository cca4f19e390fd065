import { readFileSync } from "node:fs";
import type { InlineConfig, Rolldown } from "tsdown";
import { WASM_BINARY } from "./build-kernels.ts";
import { bundling } from "./bundling.ts";
import { fromRoot } from "./paths.ts";

const FOR_NODE = /[\\/]packages[\\/][^\\/]+[\\/]src[\\/](node|cli)[\\/]/;
const REFUSAL = "\0only-in-node";

/** Its chunk would be above the size at which bundlers warn, in every page that reads a graph. */
const LEFT_OUT = "openchemlib";

/** Puts browser/binaries.ts in place of Node's. Any other module for Node that is loaded on first use refuses to load. */
const withoutNode: Rolldown.Plugin = {
  name: "without-node",
  async resolveId(source, importer, { kind }) {
    if (source === LEFT_OUT) return REFUSAL;
    if (!/(^|\/)(node|cli)(\/|$)/.test(source)) return undefined;
    const id = (await this.resolve(source, importer))?.id ?? "";
    if (!FOR_NODE.test(id)) return undefined;
    if (id === fromRoot("packages/kernels/src/node/binaries.ts"))
      return fromRoot("packages/kernels/src/browser/binaries.ts");
    return kind === "dynamic-import" ? REFUSAL : this.error(`${importer} imports ${source}, which needs Node.`);
  },
  load(id) {
    if (id !== REFUSAL) return undefined;
    const errors = JSON.stringify(fromRoot("packages/core/src/errors.ts"));
    return `import { InputError } from ${errors}; throw new InputError("This part of Graphsure works only in Node.");`;
  },
};

/** How the workspace's sources become code for users' bundlers to put in a page. */
export function browserBundling(): InlineConfig {
  return {
    ...bundling(""),
    // The user's bundler loads tfjs-core's gradients itself.
    deps: {},
    platform: "browser",
    target: "es2023",
    define: { BUNDLED_WASM: JSON.stringify(readFileSync(WASM_BINARY, "base64")) },
    inputOptions: (options) => ({ ...options, plugins: [withoutNode, options.plugins] }),
  };
}
