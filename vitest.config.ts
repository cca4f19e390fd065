import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig, type ViteUserConfig } from "vitest/config";
import tsconfig from "./tsconfig.json" with { type: "json" };

const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [target]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(target, import.meta.url)),
}));

const config: ViteUserConfig = defineConfig({
  resolve: { alias },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // These modules of tfjs-core load only through a bundler; the built package runs as Node runs it.
    server: { deps: { inline: [/tfjs-core\/dist\/(?!tf-core)/], external: [/(?<!node_modules.*)\/dist\//] } },
    // The default leaves a processor idle, which is half of a small machine.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});

export default config;
