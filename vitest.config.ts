import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig, type ViteUserConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import tsconfig from "./tsconfig.json" with { type: "json" };

const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [target]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(target, import.meta.url)),
}));

/** These take longest, and would leave the other processors idle if they began last. */
const SLOWEST = /\/(docs|install|operations|sanitizers|browser|combinations)\.test\.ts$/;

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(SLOWEST.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

const config: ViteUserConfig = defineConfig({
  resolve: { alias },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // These modules of tfjs-core load only through a bundler; the built package runs as Node runs it.
    server: { deps: { inline: [/tfjs-core\/dist\/(?!tf-core)/], external: [/(?<!node_modules.*)\/dist\//] } },
    // The default leaves a processor idle, which is half of a small machine.
    maxWorkers: Math.min(availableParallelism(), 8),
    // The workers fill the processors already. Tests of several threads ask for them.
    env: { GRAPHSURE_THREADS: "1" },
    sequence: { sequencer: SlowestFirst },
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});

export default config;
